// The child answers through a pipe: each rank's variables, every one ended by a zero byte, and one more zero after each
// rank. On failure it sends only a message, which has no zero.
#include "launcher/pmix_server.hpp"

#include <fcntl.h>
#include <pmix_server.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>

#include "base/status.hpp"
#include "fabric/pmix_info.hpp"
#include "launcher/posix.hpp"

namespace gdi::launcher {
namespace {

using fabric::pmix_count;
using fabric::pmix_text;

void check_pmix(pmix_status_t result, std::string_view step) {
    if (result == PMIX_SUCCESS || result == PMIX_OPERATION_SUCCEEDED) return;
    throw Failure(error(GDI_ERROR_OTHER, "{}: {}", step, PMIx_Error_string(result)));
}

// All ranks are here, so what they contributed is already the result. Newer servers see that without asking.
pmix_status_t finish_fence(const pmix_proc_t* /*processes*/, size_t /*count*/, const pmix_info_t* /*info*/,
                           size_t /*info_count*/, char* data, size_t size, pmix_modex_cbfunc_t done, void* context) {
    done(PMIX_SUCCESS, data, size, context, std::free, data);
    return PMIX_SUCCESS;
}

void initialise_server(pmix_server_module_t& callbacks, const Cores& cores) {
    // The other stores keep files, and the other security module calls a daemon.
    setenv("PMIX_MCA_gds", "hash", 1);
    setenv("PMIX_MCA_psec", "native", 1);
    // Given no topology, PMIx would discover one itself, devices included.
    std::string source = "hwloc";
    pmix_topology_t topology{source.data(), cores.topology()};
    std::array settings{pmix_text(PMIX_TCP_IF_INCLUDE, "lo"), fabric::pmix_attribute(PMIX_TOPOLOGY2, PMIX_TOPO)};
    settings.back().value.data.topo = &topology;
    callbacks.fence_nb = finish_fence;
    check_pmix(PMIx_server_init(&callbacks, settings.data(), settings.size()), "listening on the loopback interface");
}

void register_job(const std::string& job, uint32_t ranks) {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    std::string peers = "0";
    for (uint32_t rank = 1; rank < ranks; ++rank) peers += fmt::format(",{}", rank);
    std::array facts{pmix_count(PMIX_JOB_SIZE, ranks),      pmix_count(PMIX_UNIV_SIZE, ranks),
                     pmix_count(PMIX_MAX_PROCS, ranks),     pmix_count(PMIX_LOCAL_SIZE, ranks),
                     pmix_text(PMIX_NODE_MAP, host.data()), pmix_text(PMIX_PROC_MAP, peers.c_str())};
    check_pmix(PMIx_server_register_nspace(fabric::pmix_process(job, 0).nspace, static_cast<int>(ranks), facts.data(),
                                           facts.size(), nullptr, nullptr),
               "registering the job");
}

std::string register_rank(const std::string& job, uint32_t rank) {
    const pmix_proc_t process = fabric::pmix_process(job, rank);
    check_pmix(PMIx_server_register_client(&process, geteuid(), getegid(), nullptr, nullptr, nullptr),
               "registering a rank");
    char** variables = nullptr;
    check_pmix(PMIx_server_setup_fork(&process, &variables), "preparing a rank");
    std::string answer;
    for (char** variable = variables; *variable != nullptr; ++variable) {
        answer.append(*variable).push_back('\0');
        std::free(*variable);
    }
    std::free(static_cast<void*>(variables));
    return answer + '\0';
}

[[noreturn]] void serve(const std::string& job, uint32_t ranks, const Cores& cores, Descriptor& answers) {
    // PMIx logs its own view of every lost client, which would bury the one message that matters.
    const Descriptor nowhere(open("/dev/null", O_RDWR));
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream) dup2(nowhere.get(), stream);
    pmix_server_module_t callbacks{};
    try {
        initialise_server(callbacks, cores);
        register_job(job, ranks);
        std::string answer;
        for (uint32_t rank = 0; rank < ranks; ++rank) answer += register_rank(job, rank);
        write_all(answers.get(), answer);
    } catch (const std::exception& failure) {
        write_all(answers.get(), failure.what());
        _exit(1);
    }
    answers.close();
    for (;;) pause();
}

std::vector<Environment> parse_environments(std::string_view answer) {
    std::vector<Environment> environments;
    Environment current;
    for (size_t end = 0; (end = answer.find('\0')) != std::string_view::npos; answer.remove_prefix(end + 1)) {
        if (end == 0) {
            environments.push_back(std::exchange(current, {}));
        } else {
            current.emplace_back(answer.substr(0, end));
        }
    }
    return environments;
}

}  // namespace

void forget_outer_job() {
    std::vector<std::string> names;
    for (char** variable = environ; *variable != nullptr; ++variable) {
        const std::string_view entry = *variable;
        const bool locates_library = entry.starts_with("PMIX_INSTALL_PREFIX=") || entry.starts_with("PMIX_MCA_mca_");
        if (entry.starts_with("PMIX_") && !locates_library) names.emplace_back(entry.substr(0, entry.find('=')));
    }
    for (const std::string& name : names) unsetenv(name.c_str());
}

PmixServer start_pmix_server(const std::string& job, uint32_t ranks, const Cores& cores) {
    Pipe answers = make_pipe();
    PmixServer server;
    server.process = fork_tied(SIGKILL);
    if (server.process == 0) serve(job, ranks, cores, answers.writer);
    answers.writer.close();
    const std::string answer = read_all(answers.reader.get());
    server.environments = parse_environments(answer);
    if (server.environments.size() == ranks) return server;
    const bool explained = !answer.empty() && answer.find('\0') == std::string::npos;
    throw Failure(error(GDI_ERROR_OTHER, "cannot start the PMIx server: {}", explained ? answer : "it crashed"));
}

}  // namespace gdi::launcher
