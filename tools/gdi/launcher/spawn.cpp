#include "launcher/spawn.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "base/bytes.hpp"
#include "launcher/terminal.hpp"

namespace gdi::launcher {
namespace {

std::vector<char*> null_terminated(const std::vector<std::string>& words) {
    std::vector<char*> pointers;
    pointers.reserve(words.size() + 1);
    for (const std::string& word : words) pointers.push_back(const_cast<char*>(word.c_str()));
    pointers.push_back(nullptr);
    return pointers;
}

}  // namespace

Inheritance Inheritance::capture() {
    forget_outer_job();
    Inheritance inherited;
    for (char** variable = environ; *variable != nullptr; ++variable) inherited.environment.emplace_back(*variable);
    std::erase_if(inherited.environment,
                  [](const std::string& entry) { return entry.starts_with(kTerminalAssignment); });
    sigprocmask(SIG_BLOCK, nullptr, &inherited.blocked_signals);
    getrlimit(RLIMIT_NOFILE, &inherited.open_files);
    inherited.process_group = getpgrp();
    return inherited;
}

RankProcess spawn_rank(const Plan& plan, Rank rank, const Inheritance& inherited, const Environment& added,
                       const Cores& cores) {
    Pipe output = make_pipe();
    Pipe errors = make_pipe();
    Pipe exec_result = make_pipe();
    Environment environment = added;
    if (std::string told = terminal_assignment(errors.writer); !told.empty()) environment.push_back(std::move(told));
    environment.insert(environment.end(), inherited.environment.begin(), inherited.environment.end());
    const std::vector<char*> arguments = null_terminated(plan.command);
    const std::vector<char*> variables = null_terminated(environment);
    const Descriptor no_input(checked(open("/dev/null", O_RDONLY | O_CLOEXEC), "open /dev/null"));

    const pid_t process = fork_tied(SIGKILL);
    if (process == 0) {
        if (rank != Rank{0}) dup2(no_input.get(), STDIN_FILENO);
        dup2(output.writer.get(), STDOUT_FILENO);
        dup2(errors.writer.get(), STDERR_FILENO);
        setpgid(0, inherited.process_group);
        cores.bind(rank, plan.ranks);
        setrlimit(RLIMIT_NOFILE, &inherited.open_files);
        sigprocmask(SIG_SETMASK, &inherited.blocked_signals, nullptr);
        execvpe(arguments[0], arguments.data(), variables.data());
        const int cause = errno;
        write_all(exec_result.writer.get(), as_text(bytes_of(cause)));
        _exit(1);
    }
    exec_result.writer.close();
    const std::string cause = read_all(exec_result.reader.get());
    return {process, std::move(output.reader), std::move(errors.reader),
            cause.size() == sizeof(int) ? load<int>(text_bytes(cause).data()) : 0};
}

}  // namespace gdi::launcher
