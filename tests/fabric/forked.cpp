#include "fabric/forked.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "fabric/board.hpp"
#include "fabric/fixtures.hpp"
#include "support/thread_sanitizer.hpp"

namespace gdi::fabric {
namespace {

constexpr uint32_t kMostForkedRanks = 16;
constexpr int kExpectationsFailed = 99;

struct Nursery {
    struct Post {
        size_t size;
        std::array<std::byte, 2048> bytes;
    };
    std::atomic<uint32_t> arrivals;
    // Two sets, since a rank can be one exchange ahead of another.
    std::array<std::array<Post, kMostForkedRanks>, 2> posts;
    std::array<bool, kMostForkedRanks> succeeded;
    std::array<Verdict, kMostForkedRanks> failures;
};

class ForkedBootstrap final : public Bootstrap {
public:
    ForkedBootstrap(Nursery& nursery, Rank rank, uint32_t size) : nursery_(nursery), rank_(rank), size_(size) {}
    Rank rank() const override { return rank_; }
    uint32_t size() const override { return size_; }

    std::vector<Buffer> exchange(Bytes mine) override {
        return exchange_unless(mine, [] { return Status(); });
    }

    std::vector<Buffer> exchange_unless(Bytes mine, const std::function<Status()>& doomed) override {
        auto& posts = nursery_.posts[++exchanges_ % 2];
        Nursery::Post& post = posts[number(rank_)];
        if (mine.size() > post.bytes.size()) std::abort();
        post.size = mine.size();
        copy_bytes(post.bytes.data(), mine);
        ++nursery_.arrivals;
        while (nursery_.arrivals < exchanges_ * size_) {
            if (Status status = doomed(); !status.ok()) throw Failure(status);
            std::this_thread::sleep_for(milliseconds(1));
        }
        std::vector<Buffer> all(size_);
        for (uint32_t i = 0; i < size_; ++i)
            all[i].assign(posts[i].bytes.data(), posts[i].bytes.data() + posts[i].size);
        return all;
    }

private:
    Nursery& nursery_;
    Rank rank_;
    uint32_t size_;
    uint32_t exchanges_ = 0;
};

[[noreturn]] void run_child(Nursery& nursery, Rank rank, ForkedJob setting, const std::function<void(Job&)>& body) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (setting.adjust) setting.adjust(rank, setting.options);
    const Status outcome = failure_of([&] {
        body(*Job::start(setting.options, std::make_unique<ForkedBootstrap>(nursery, rank, setting.ranks),
                         setting.platform()));
    });
    nursery.succeeded[number(rank)] = outcome.ok();
    nursery.failures[number(rank)] = Verdict::of(outcome);
    std::fflush(stdout);
    _exit(::testing::Test::HasFailure() ? kExpectationsFailed : 0);
}

bool is_stopped(pid_t child) {
    siginfo_t info = {};
    return waitid(P_PID, child, &info, WSTOPPED | WNOHANG | WNOWAIT) == 0 && info.si_pid == child;
}

void reap(std::vector<pid_t> children) {
    while (!children.empty()) {
        std::this_thread::sleep_for(milliseconds(5));
        if (std::all_of(children.begin(), children.end(), is_stopped)) kill(children[0], SIGKILL);
        std::erase_if(children, [](pid_t child) {
            int status = 0;
            if (waitpid(child, &status, WNOHANG) != child) return false;
            EXPECT_TRUE(status == 0 || (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL))
                << "wait status " << status;
            return true;
        });
    }
}

}  // namespace

std::vector<Status> run_forked(const ForkedJob& setting, const std::function<void(Job&)>& body) {
    std::unique_ptr<Segment> segment;
    if (Status made = native_platform()->create_segment(sizeof(Nursery), Sharing::host, segment); !made.ok())
        throw Failure(made);
    Nursery& nursery = *reinterpret_cast<Nursery*>(segment->data());

    std::fflush(stdout);
    std::vector<pid_t> children;
    for (uint32_t rank = 0; rank < setting.ranks; ++rank) {
        const pid_t child = fork();
        if (child < 0) std::abort();
        if (child == 0) run_child(nursery, Rank{rank}, setting, body);
        children.push_back(child);
    }
    reap(children);

    std::vector<Status> outcomes(setting.ranks);
    for (uint32_t rank = 0; rank < setting.ranks; ++rank) {
        if (nursery.succeeded[rank]) continue;
        const Verdict& failure = nursery.failures[rank];
        outcomes[rank] = failure.whole() ? failure.status() : error(GDI_ERROR_UNKNOWN, "it ended early");
    }
    return outcomes;
}

void expect_all_failed(const std::vector<Status>& outcomes, int code, std::string_view text, int except) {
    for (int rank = 0; rank < std::ssize(outcomes); ++rank) {
        if (rank == except) continue;
        EXPECT_EQ(outcomes[rank].code(), code) << "on rank " << rank;
        EXPECT_THAT(outcomes[rank].message(), HasSubstr(std::string(text))) << "on rank " << rank;
    }
}

void expect_all_succeeded(const std::vector<Status>& outcomes) {
    expect_all_failed(outcomes, GDI_SUCCESS, "");
}

}  // namespace gdi::fabric
