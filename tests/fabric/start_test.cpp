#include <arpa/inet.h>
#include <dlfcn.h>
#include <glob.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>

#include "fabric/fixtures.hpp"
#include "fabric/forked.hpp"
#include "fabric/survey.hpp"

namespace gdi::fabric {
namespace {

void do_nothing(Job& /*job*/) {}

// The address of each listening IP socket of this process.
std::vector<std::string> listening_addresses() {
    std::vector<std::string> addresses;
    for (int fd = 0; fd < 1024; ++fd) {
        int listening = 0;
        socklen_t length = sizeof listening;
        if (getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, &listening, &length) != 0 || listening == 0) continue;
        sockaddr_in address = {};
        length = sizeof address;
        getsockname(fd, reinterpret_cast<sockaddr*>(&address), &length);
        if (address.sin_family == AF_INET) addresses.emplace_back(inet_ntoa(address.sin_addr));
        if (address.sin_family == AF_INET6) addresses.emplace_back("an IPv6 address");
    }
    return addresses;
}

TEST(Start, AnUnknownProviderGivesOneMessageThatListsThoseThatWork) {
    for (const uint32_t ranks : {1U, 3U}) {
        const auto outcomes = run_forked({ranks, {.provider = "pigeon"}}, do_nothing);
        expect_all_failed(outcomes, GDI_ERROR_RESOURCE, outcomes[0].message());
        EXPECT_THAT(std::string(outcomes[0].message()),
                    ::testing::MatchesRegex(
                        "cannot use provider \"pigeon\": .*; these work here: mapped, .*shm, tcp, sockets"));
    }
}

TEST(Start, RanksThatChoseDifferentProvidersAreRefused) {
    const auto second_differs = [](Rank rank, JobOptions& options) {
        options.provider = rank == Rank{1} ? "tcp" : "shm";
    };
    expect_all_failed(run_forked({3, {}, second_differs}, do_nothing), GDI_ERROR_NOT_SAME,
                      R"(different providers: "shm" on rank 0 and "tcp" on rank 1)");
}

TEST(Start, BothNamesOfTcpAreOneProvider) {
    const auto either = [](Rank rank, JobOptions& options) {
        options.provider = rank == Rank{0} ? "tcp;ofi_rxm" : "tcp";
    };
    expect_all_succeeded(run_forked({2, {}, either}, [](Job& job) { EXPECT_EQ(job.provider(), "tcp"); }));
}

TEST(Start, AutoOnOneHostIsMappedAndNeverLoadsLibfabric) {
    expect_all_succeeded(run_forked({2}, [](Job& job) {
        EXPECT_EQ(job.provider(), "mapped");
        EXPECT_EQ(dlopen("libfabric.so.1", RTLD_NOW | RTLD_NOLOAD), nullptr);
    }));
}

TEST(Start, AutoAcrossHostsNeverFallsBackToTcp) {
    const auto outcomes = run_forked({2, {.pretend = {.hosts = 2}}},
                                     [](Job& job) { EXPECT_EQ(find_profile(job.provider()).medium, Medium::rdma); });
    if (outcomes[0].ok()) return;
    expect_all_failed(outcomes, GDI_ERROR_RESOURCE, "has no RDMA provider");
    EXPECT_THAT(outcomes[0].message(), HasSubstr("these work here: tcp, sockets"));
}

TEST(Start, WhatWorksWithinAHostIsRefusedAcrossHosts) {
    for (const char* provider : {"mapped", "shm"}) {
        expect_all_failed(run_forked({2, {.provider = provider, .pretend = {.hosts = 2}}}, do_nothing),
                          GDI_ERROR_ARGUMENT, "it works within one host");
    }
}

TEST(Start, AnUnknownInterfaceIsRefusedWithThoseThatExist) {
    expect_all_failed(
        run_forked({2, {.provider = "tcp", .interface = "nowhere0"}}, do_nothing), GDI_ERROR_ARGUMENT,
        R"(--interface or GDI_INTERFACE names "nowhere0", which is no usable interface; choose among: lo)");
    expect_all_failed(run_forked({1, {.provider = "tcp", .domain = "lo,"}}, do_nothing), GDI_ERROR_ARGUMENT,
                      R"(--domain or GDI_DOMAIN names "", which is no usable interface)");
}

TEST(Start, AnInterfaceThatIsDownIsToldFromAnUnknownOne) {
    // In a new network namespace loopback is down.
    const auto unplug = [](Rank, JobOptions& options) {
        if (unshare(CLONE_NEWUSER | CLONE_NEWNET) != 0) options.provider = kMapped;
    };
    const auto outcomes = run_forked({1, {.provider = "tcp", .interface = "lo"}, unplug}, do_nothing);
    if (outcomes[0].ok()) GTEST_SKIP() << "this user cannot make namespaces";
    expect_all_failed(outcomes, GDI_ERROR_ARGUMENT, R"(names "lo", which is down or has no address)");
}

TEST(Start, AJobOnOneHostListensOnLoopbackOnly) {
    const auto one_names_it = [](Rank rank, JobOptions& options) { options.interface = rank == Rank{0} ? "" : "lo"; };
    for (const char* provider : {"tcp", "sockets"}) {
        expect_all_succeeded(run_forked({2, {.provider = provider}, one_names_it}, [](Job&) {
            EXPECT_THAT(listening_addresses(), ::testing::Not(::testing::IsEmpty()));
            EXPECT_THAT(listening_addresses(), ::testing::Each("127.0.0.1"));
        }));
    }
}

TEST(Start, ShmLeavesNoFileNoSignalHandlerAndNoVariable) {
    const auto plain_signals = [](Rank, JobOptions&) {
        std::signal(SIGINT, SIG_DFL);
        std::signal(SIGTERM, SIG_DFL);
        unsetenv("FI_UNIVERSE_SIZE");
    };
    expect_all_succeeded(run_forked({2, {.provider = "shm"}, plain_signals}, [](Job&) {
        glob_t files = {};
        EXPECT_EQ(glob(fmt::format("/dev/shm/{}:*", getpid()).c_str(), 0, nullptr, &files), GLOB_NOMATCH);
        globfree(&files);
        EXPECT_EQ(std::signal(SIGINT, SIG_DFL), SIG_DFL);
        EXPECT_EQ(std::signal(SIGTERM, SIG_DFL), SIG_DFL);
        EXPECT_EQ(std::getenv("FI_UNIVERSE_SIZE"), nullptr);
    }));
}

TEST(Start, AFileSizeLimitGivesAnErrorAndNotASignal) {
    const auto outcomes = run_forked({2}, [](Job& job) {
        rlimit limit = {};
        getrlimit(RLIMIT_FSIZE, &limit);
        limit.rlim_cur = 1U << 30;
        setrlimit(RLIMIT_FSIZE, &limit);
        std::unique_ptr<Window> window;
        EXPECT_THAT(Window::create(job, job.bootstrap(), 1U << 31, window).message(), HasSubstr("`ulimit -f`"));
    });
    expect_all_succeeded(outcomes);
}

TEST(Survey, SaysWhatWorksAndWhyTheRestDoesNot) {
    // In a child, so that this process never loads libfabric.
    expect_all_succeeded(run_forked({}, [](Job&) {
        std::vector<std::string> usable;
        const std::vector<ProviderReport> reports = survey_providers();
        for (const ProviderReport& report : reports) {
            if (report.usable()) usable.push_back(report.name);
            if (report.name != "tcp") continue;
            EXPECT_THAT(report.devices, ::testing::Contains("lo"));
        }
        EXPECT_EQ(reports.size(), known_profiles().size() + 1);
        EXPECT_THAT(usable, ::testing::IsSupersetOf({"mapped", "shm", "tcp", "sockets"}));
    }));
}

TEST(Options, ComeFromTheEnvironmentAndBadOnesAreRefused) {
    setenv("GDI_TIMEOUT", "2.5", 1);
    setenv("GDI_INTERFACE", "ib0", 1);
    setenv("GDI_DOMAIN", "cxi0,cxi1", 1);
    EXPECT_EQ(JobOptions::from_environment().domain, "cxi0,cxi1");
    EXPECT_EQ(JobOptions::from_environment().timeout, milliseconds(2500));
    EXPECT_EQ(JobOptions::from_environment().interface, "ib0");
    for (const char* bad : {"soon", "5s", "0", "-1", "nan", "1e99"}) {
        setenv("GDI_TIMEOUT", bad, 1);
        EXPECT_THAT(failure_of(JobOptions::from_environment).message(),
                    HasSubstr(fmt::format("GDI_TIMEOUT is \"{}\"; set it to a number of seconds", bad)));
    }
    unsetenv("GDI_TIMEOUT");
    unsetenv("GDI_INTERFACE");
    unsetenv("GDI_DOMAIN");
}

}  // namespace
}  // namespace gdi::fabric
