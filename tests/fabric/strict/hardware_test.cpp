// What a user meets on RDMA hardware: the choice of a card, and the failures of the first day.
#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <filesystem>

#include "fabric/strict/jobs.hpp"
#include "fabric/synthetic_host.hpp"

namespace gdi::fabric {
namespace {

void idle(Job& /*job*/) {}

// The domains that this process has open, each followed by a space.
std::string open_domains() {
    std::string domains;
    for (const auto& file : std::filesystem::directory_iterator("/proc/self/fd")) {
        std::error_code ignored;
        const std::string target = std::filesystem::read_symlink(file, ignored);
        if (target.starts_with("/memfd:nic ")) domains += target.substr(11, target.find('(') - 11);
    }
    return domains;
}

void expect_domains(const ForkedJob& setting, const std::vector<std::string>& by_rank) {
    expect_all_succeeded(run_forked(setting, [&](Job& job) {
        const auto window = make_window(job, 8);
        EXPECT_EQ(open_domains(), by_rank[number(job.rank())] + " ");
        barrier(job);
    }));
}

ForkedJob preceded_by(const std::function<void(Rank)>& action, ForkedJob setting) {
    setting.adjust = [action, then = setting.adjust](Rank rank, JobOptions& options) {
        then(rank, options);
        action(rank);
    };
    return setting;
}

TEST(Cards, EachRankOpensOneOfThoseNearItsCoreAndSharesThemWithItsNeighbours) {
    cpu_set_t allowed;
    sched_getaffinity(0, sizeof allowed, &allowed);
    std::vector<int> cpus;
    for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
        if (CPU_ISSET(cpu, &allowed)) cpus.push_back(cpu);
    }
    if (cpus.size() < 2) GTEST_SKIP() << "it takes two cores";
    // Every core is a socket.
    const SyntheticHost host(fmt::format("package:{} [numa] pu:1", cpus[1] + 1).c_str(),
                             {cpus[1], cpus[0], cpus[1], cpus[0]});
    const auto bind_cyclically = [&](Rank rank) {
        cpu_set_t one = {};
        CPU_SET(cpus[number(rank) % 2], &one);
        sched_setaffinity(0, sizeof one, &one);
    };
    expect_domains(preceded_by(bind_cyclically, strict_job("cxi", 4, {.provider = "cxi"})),
                   {"cxi1", "cxi0", "cxi3", "cxi2"});
}

TEST(Cards, OneThatIsDownOrSlowIsPassedOver) {
    const SyntheticHost host("[numa] pu:1", {});
    expect_domains(strict_job("cxi,first_down", 2, {.provider = "cxi"}), {"cxi1", "cxi2"});
    expect_domains(strict_job("efa,first_slow", 2, {.pretend = {.hosts = 2}}), {"efa_1-rdm", "efa_1-rdm"});
}

TEST(Cards, AreChosenByHandByDomainByCardOrByInterface) {
    const SyntheticHost host("[numa] pu:1", {0, 0, 0, 0});
    expect_domains(strict_job("efa,first_slow", 2, {.provider = "efa", .domain = "efa_0,efa_3-rdm"}),
                   {"efa_0-rdm", "efa_3-rdm"});
    expect_domains(strict_job("cxi", 2, {.provider = "cxi", .interface = "hsn2"}), {"cxi2", "cxi2"});
}

TEST(FirstDay, AnUnknownDeviceIsRefusedWithThoseThatExist) {
    expect_all_failed(
        run_forked(strict_job("cxi", 1, {.provider = "cxi", .domain = "cxi1,cxi9"}), idle), GDI_ERROR_ARGUMENT,
        R"(--domain or GDI_DOMAIN names "cxi9", which matches none of its devices: cxi0, cxi1, cxi2, cxi3)");
    expect_all_failed(run_forked(strict_job("cxi", 1, {.provider = "cxi", .interface = "lo"}), idle),
                      GDI_ERROR_ARGUMENT,
                      R"(--interface or GDI_INTERFACE names "lo", which matches none of its devices)");
}

TEST(FirstDay, ALinkThatIsDownIsNamed) {
    expect_all_failed(run_forked(strict_job("cxi,first_down", 1, {.provider = "cxi", .domain = "cxi0"}), idle),
                      GDI_ERROR_ARGUMENT, R"("cxi0", whose link is down; check its cable)");
    expect_all_failed(run_forked(strict_job("cxi,all_down", 2, {.pretend = {.hosts = 2}}), idle), GDI_ERROR_RESOURCE,
                      "the link of every device is down (cxi0, cxi1, cxi2, cxi3)");
}

TEST(FirstDay, AnInterfaceThatReachesNoOtherRankEndsTheStartWithACure) {
    const auto outcomes = run_forked(strict_job("cxi,islands", 2, {.provider = "cxi", .domain = "cxi0,cxi1"}), idle);
    expect_all_failed(outcomes, GDIX_ERROR_RANK_LOST, "cannot reach it through cxi (No route to host)");
    EXPECT_THAT(outcomes[0].message(), HasSubstr("to a network that all ranks share"));
}

TEST(FirstDay, AMissingVniEndsTheJobAndNoOtherProviderIsTried) {
    const auto outcomes = run_forked(strict_job("cxi,no_vni", 2, {.pretend = {.hosts = 2}}), idle);
    expect_all_failed(outcomes, GDI_ERROR_RESOURCE, R"(cannot use provider "cxi": fi_domain failed)");
    EXPECT_THAT(outcomes[0].message(), HasSubstr("the job has no VNI"));
    EXPECT_THAT(outcomes[0].message(), HasSubstr("--network=single_node_vni"));
}

TEST(FirstDay, ADeviceWithoutAtomicsIsToldFromNoDevice) {
    expect_all_failed(run_forked(strict_job("efa,no_atomics", 1, {.provider = "efa"}), idle), GDI_ERROR_RESOURCE,
                      "has a device for it, but offers no reliable endpoint with RMA and atomics");
}

TEST(FirstDay, HostsWithDifferentFabricsAreRefused) {
    const auto second_has_efa = [](Rank rank) { setenv("GDI_TEST_NIC", rank == Rank{1} ? "efa" : "cxi", 1); };
    const ForkedJob mixed = preceded_by(second_has_efa, strict_job("cxi", 2, {.pretend = {.hosts = 2}}));
    expect_all_failed(
        run_forked(mixed, idle), GDI_ERROR_NOT_SAME,
        R"(different providers: "cxi" on rank 0 and "efa" on rank 1; give every rank the same --provider)");
}

ForkedJob with_locked_limit(rlim_t bytes) {
    const auto lower = [bytes](Rank) {
        const rlimit limit = {bytes, bytes};
        setrlimit(RLIMIT_MEMLOCK, &limit);
    };
    return preceded_by(lower, strict_job("efa,locked_limit", 2, {.provider = "efa"}));
}

TEST(FirstDay, TheLockedMemoryLimitIsNamedAtTheStart) {
    expect_all_failed(run_forked(with_locked_limit(64 << 10), idle), GDI_ERROR_NO_MEMORY,
                      "the locked-memory limit is 64 KiB: ask for less, or raise it with `ulimit -l unlimited`");
}

TEST(FirstDay, AWindowPastTheLockedMemoryLimitIsRefusedAndTheJobGoesOn) {
    rlimit limit = {};
    getrlimit(RLIMIT_MEMLOCK, &limit);
    if (limit.rlim_max < 4 << 20) GTEST_SKIP() << "`ulimit -l` is below 4 MiB";
    expect_all_succeeded(run_forked(with_locked_limit(4 << 20), [](Job& job) {
        std::unique_ptr<Window> window;
        const Status refused = Window::create(job, job.bootstrap(), 4 << 20, window);
        EXPECT_EQ(refused.code(), GDI_ERROR_NO_MEMORY);
        EXPECT_THAT(refused.message(), HasSubstr("the locked-memory limit is 4096 KiB"));
        window = make_window(job, 4096);
        EXPECT_EQ(read_word(*window, next_rank(job), 0), 0U);
        barrier(job);
    }));
}

TEST(Hardware, AnEfaThatMayRepeatWritesIsNotGivenAny) {
    expect_all_succeeded(run_forked(strict_job("efa,repeats_writes", 2, {.provider = "efa"}), idle));
}

TEST(Hardware, PinnedMemoryIsKeptFromAForkedChild) {
    expect_all_succeeded(run_forked(strict_job("cxi", 2, {.provider = "cxi"}), [](Job& job) {
        const auto window = make_window(job, 4096);
        const pid_t child = fork();
        if (child == 0) _exit(msync(window->local(), 4096, MS_ASYNC) == 0 ? 1 : 0);
        int status = -1;
        waitpid(child, &status, 0);
        EXPECT_EQ(status, 0);
        barrier(job);
    }));
}

}  // namespace
}  // namespace gdi::fabric
