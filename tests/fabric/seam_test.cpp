// The layer above a platform that misbehaves, or watches.
#include <csignal>
#include <utility>

#include "fabric/fixtures.hpp"
#include "fabric/forked.hpp"

namespace gdi::fabric {
namespace {

// Passes everything on to a real endpoint, after `meddle` has had its way. False from that refuses the post.
class MeddledEndpoint final : public Endpoint {
public:
    using Meddle = std::function<bool(Operation&)>;
    MeddledEndpoint(std::unique_ptr<Endpoint> real, Meddle meddle)
        : real_(std::move(real)), meddle_(std::move(meddle)) {}

    EndpointLimits limits() const override { return real_->limits(); }
    Buffer address() const override { return real_->address(); }
    Status connect(std::span<const Buffer> addresses) override { return real_->connect(addresses); }
    Status register_memory(MutableBytes memory, Access access, std::unique_ptr<Registration>& registration) override {
        return real_->register_memory(memory, access, registration);
    }
    bool post(const Operation& operation) override {
        Operation changed = operation;
        return meddle_(changed) && real_->post(changed);
    }
    size_t poll(std::span<Completion> completions) override { return real_->poll(completions); }
    bool prepare_to_block() override { return real_->prepare_to_block(); }
    void block(Duration limit) override { real_->block(limit); }

private:
    std::unique_ptr<Endpoint> real_;
    Meddle meddle_;
};

class MeddledPlatform final : public Platform {
public:
    MeddledPlatform(MeddledEndpoint::Meddle meddle, Tap* tap) : meddle_(std::move(meddle)), tap_(tap) {}

    Duration now() override { return real_->now(); }
    uint64_t entropy() override { return real_->entropy(); }
    void relax() override { real_->relax(); }
    void yield() override { real_->yield(); }
    void sleep(Duration duration) override { real_->sleep(duration); }
    Host host() override { return real_->host(); }
    Status create_segment(uint64_t size, Sharing sharing, std::unique_ptr<Segment>& segment) override {
        return real_->create_segment(size, sharing, segment);
    }
    Status attach_segment(Bytes handle, uint64_t size, std::unique_ptr<Segment>& segment) override {
        return real_->attach_segment(handle, size, segment);
    }
    Buffer process_handle() override { return real_->process_handle(); }
    std::unique_ptr<Process> watch_process(Bytes handle) override { return real_->watch_process(handle); }
    std::unique_ptr<Background> start_background(std::function<void(Background&)> body) override {
        return real_->start_background(std::move(body));
    }
    void abandon(const Status& reason) override { real_->abandon(reason); }
    Status open_endpoint(const EndpointRequest& request, std::unique_ptr<Endpoint>& endpoint) override {
        GDI_TRY(real_->open_endpoint(request, endpoint));
        endpoint = std::make_unique<MeddledEndpoint>(std::move(endpoint), meddle_);
        return {};
    }
    bool offers(const Profile& profile) override { return real_->offers(profile); }
    Tap* tap() override { return tap_; }

private:
    std::unique_ptr<Platform> real_ = native_platform();
    MeddledEndpoint::Meddle meddle_;
    Tap* tap_;
};

ForkedJob meddled_job(const char* provider, const MeddledEndpoint::Meddle& meddle, Tap* tap = nullptr) {
    return {2, {.provider = provider}, {}, [=] { return std::make_unique<MeddledPlatform>(meddle, tap); }};
}

class LoggingTap final : public Tap {
public:
    void get(const std::byte* /*from*/, MutableBytes /*into*/) override { log += "get "; }
    void put(std::byte* /*to*/, Bytes /*from*/) override { log += "put "; }
    uint64_t fetch_add(uint64_t* /*word*/, uint64_t addend) override {
        log += "add ";
        return addend;
    }
    uint64_t compare_swap(uint64_t* /*word*/, uint64_t /*expected*/, uint64_t desired) override {
        log += "swap ";
        return desired;
    }

    std::string log;
};

TEST(Seam, ATapGetsEveryMappedAccess) {
    LoggingTap tap;
    expect_all_succeeded(run_forked(meddled_job("mapped", {}, &tap), [&](Job& job) {
        const auto window = make_window(job, 64);
        for (const Rank rank : {job.rank(), next_rank(job)}) {
            uint64_t word = 0;
            window->get(rank, 1, mutable_bytes_of(word));
            window->put(rank, 1, bytes_of(word));
            window->get_word(rank, 0, word);
            window->put_word(rank, 0, 1);
            window->fetch_add(rank, 0, 1, word);
            window->compare_swap(rank, 0, 1, 2, word);
            window->add_detached(rank, 0, 1);
            EXPECT_EQ(std::exchange(tap.log, ""), "get put get put add swap add ");
        }
        barrier(job);
    }));
}

TEST(Seam, TheStartUpTestCatchesACompareSwapThatIsWrong) {
    const auto adds_instead = [](Operation& operation) {
        if (operation.kind == Operation::Kind::compare_swap) operation.kind = Operation::Kind::fetch_add;
        return true;
    };
    expect_all_failed(run_forked(meddled_job("tcp", adds_instead), [](Job&) {}), GDI_ERROR_IO,
                      "provider \"tcp\" gave wrong results in the start-up test");
}

TEST(Seam, AProviderThatNeverAnswersEndsTheStartWithACure) {
    ForkedJob setting = meddled_job("tcp", [](Operation&) { return false; });
    setting.options.timeout = milliseconds(500);
    expect_all_failed(run_forked(setting, [](Job&) {}), GDIX_ERROR_RANK_LOST,
                      "this was the start-up test: set GDI_INTERFACE");
}

TEST(Seam, ARankKilledDuringTheStartUpTestIsNamed) {
    bool doomed = false;
    ForkedJob setting = meddled_job("tcp", [&](Operation&) { return !doomed || raise(SIGKILL) == 0; });
    setting.ranks = 3;
    setting.adjust = [&](Rank rank, JobOptions&) { doomed = rank == Rank{2}; };
    expect_all_failed(run_forked(setting, [](Job&) {}), GDIX_ERROR_RANK_LOST, "rank 2 was lost: its process", 2);
}

TEST(Seam, KeysAreRandomAndAddressesAreOffsetsUnlessTheProviderDemandsOtherwise) {
    for (const bool basic : {false, true}) {
        RemoteAddress latest;
        ForkedJob setting = meddled_job("tcp", [&](Operation& operation) {
            latest = operation.remote;
            return true;
        });
        setting.options.pretend.basic_registration = basic;
        expect_all_succeeded(run_forked(setting, [&](Job& job) {
            const auto window = make_window(job, 64);
            EXPECT_EQ(read_word(*window, next_rank(job), 24), 0U);
            EXPECT_EQ(latest.address == 24, !basic);
            EXPECT_EQ(latest.key > 1000, !basic);
            barrier(job);
        }));
    }
}

TEST(Seam, ARefusedPostIsRetriedAndHappensOnce) {
    const auto mostly_refuses = [calls = 0](Operation&) mutable { return ++calls % 5 == 0; };
    expect_all_succeeded(run_forked(meddled_job("tcp", mostly_refuses), [](Job& job) {
        const auto window = make_window(job, 8);
        for (int i = 0; i < 20; ++i) window->add_detached(next_rank(job), 0, 1);
        EXPECT_EQ(read_word(*window, next_rank(job), 0), 20U);
        EXPECT_EQ(job.counters().operations, 21U);
        barrier(job);
    }));
}

TEST(Seam, AnAccessOutsideTheWindowNeverReachesTheProvider) {
    const auto outcomes = run_forked({2, {.provider = "tcp"}}, [](Job& job) {
        const auto window = make_window(job, 64);
        if (job.rank() == Rank{0}) window->put(Rank{1}, 60, Buffer(5));
        for (Waiter waiter(job);;) waiter.pause();
    });
    expect_all_failed(outcomes, GDI_ERROR_INTERN, "rank 0 tried to reach 5 bytes at offset 60 of rank 1");
}

}  // namespace
}  // namespace gdi::fabric
