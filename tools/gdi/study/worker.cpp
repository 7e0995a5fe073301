#include "study/worker.hpp"

#include <fcntl.h>

#include <csignal>
#include <cstdlib>

#include "fabric/bootstrap.hpp"
#include "fabric/platform.hpp"
#include "fabric/wire.hpp"
#include "flags.hpp"
#include "study/channel.hpp"
#include "study/checks.hpp"
#include "study/json.hpp"
#include "study/lists.hpp"
#include "study/machine.hpp"
#include "study/workloads.hpp"

namespace gdi::study {
namespace {

// Of a provider's time. The rest is for starting, and for choosing the scale.
constexpr double kChecksShare = 0.08;
constexpr double kFabricShare = 0.40;
constexpr double kMixesShare = 0.34;
constexpr double kAlgorithmsShare = 0.10;
// The most that generating one graph may take.
constexpr double kGraphShare = 0.06;

Buffer ask(const Channel& channel, const fabric::RecordWriter& message) {
    std::optional<Buffer> answer = channel.send(message.record()) ? channel.receive() : std::nullopt;
    if (!answer) throw Failure(error(GDIX_ERROR_RANK_LOST, "the study that started this worker is gone"));
    return std::move(*answer);
}

class RelayedBootstrap final : public fabric::Bootstrap {
public:
    RelayedBootstrap(const Channel& channel, const Assignment& assignment)
        : channel_(channel), assignment_(assignment) {}

    Rank rank() const override { return Rank{assignment_.rank}; }
    uint32_t size() const override { return assignment_.ranks; }
    std::vector<Buffer> exchange(Bytes mine) override {
        const Buffer answer = ask(channel_, fabric::RecordWriter().value(Topic::exchange).bytes(mine));
        fabric::RecordReader reader(answer);
        std::vector<Buffer> all(size());
        for (Buffer& theirs : all) append(theirs, reader.bytes());
        return all;
    }

private:
    const Channel& channel_;
    Assignment assignment_;
};

class Worker {
public:
    Worker(const Channel& channel, const Assignment& assignment, std::string_view provider)
        : channel_(channel), assignment_(assignment) {
        result_.name = provider;
    }

    void run() {
        Status status;
        try {
            if (!assignment_.only_look) status = study();
        } catch (const Failure& failure) {
            status = failure.status();
        } catch (const std::bad_alloc&) {
            status = error(GDI_ERROR_NO_MEMORY, "rank {} ran out of memory", assignment_.rank);
        }
        // Not before the job: libfabric reads its settings once, and a look would make them those of one rank.
        const bool absent = !started_ && result_.name != fabric::kMapped &&
                            !fabric::native_platform()->offers(fabric::find_profile(result_.name));
        fabric::RecordWriter message;
        ask(channel_,
            message.value(Topic::end).value(status.code()).text(status.message()).value(absent).text(results()));
    }

private:
    Status study() {
        fabric::JobOptions options = fabric::JobOptions::from_environment();
        options.provider = result_.name;
        begin_step("start");
        const auto job = fabric::Job::start(options, std::make_unique<RelayedBootstrap>(channel_, assignment_),
                                            fabric::native_platform());
        started_ = true;
        result_.name = job->provider();
        result_.libfabric = loaded_libfabric_version();
        collectives::Communicator communicator(*job);
        const StepListener listener = [this](std::string_view step) { begin_step(step); };

        check_fabric(communicator, kChecksShare * assignment_.seconds, result_.checks, listener);
        BenchPlan plan;
        plan.seconds_each = kFabricShare * assignment_.seconds / static_cast<double>(plan.count());
        measure_fabric(communicator, plan, result_.fabric, listener);
        GDI_TRY(run_database(communicator, listener));
        begin_step("end");
        return {};
    }

    Status run_database(collectives::Communicator& communicator, const StepListener& listener) {
        const double seconds = assignment_.seconds;
        begin_step("choosing a scale");
        result_.scale = assignment_.scale;
        if (!assignment_.exact_scale) {
            GDI_TRY(choose_scale(communicator, assignment_.scale, kGraphShare * seconds, result_.scale));
        }
        GDI_TRY(measure_mixes(communicator, result_.scale, kMixesShare * seconds, result_.mixes, listener));
        return measure_algorithms(communicator, result_.scale, kAlgorithmsShare * seconds, result_.algorithms,
                                  listener);
    }

    // The answer comes when the results have been saved, so that saving does not disturb a measurement.
    void begin_step(std::string_view step) {
        ask(channel_, fabric::RecordWriter().value(Topic::step).text(step).text(results()));
        inject_fault(step);
    }

    // For tests: GDI_TEST_STUDY_FAULT=PROVIDER,STEP,SIGNAL has the last rank raise that signal as the step begins.
    void inject_fault(std::string_view step) const {
        const char* setting = std::getenv("GDI_TEST_STUDY_FAULT");
        if (setting == nullptr || assignment_.rank + 1 != assignment_.ranks) return;
        const std::vector<std::string> fault = split_at_commas(setting);
        uint32_t signal = 0;
        if (fault.size() == 3 && fault[0] == result_.name && fault[1] == step &&
            command::parse_value(fault[2], signal).ok()) {
            raise(static_cast<int>(signal));
        }
    }

    std::string results() const { return assignment_.rank == 0 ? to_json(result_) : ""; }

    const Channel& channel_;
    Assignment assignment_;
    ProviderResult result_;
    bool started_ = false;
};

}  // namespace

bool is_worker() {
    return std::getenv(kWorkerVariable) != nullptr;
}

Status run_worker() {
    uint32_t socket = 0;
    std::optional<Channel> channel;
    if (command::parse_value(std::getenv(kWorkerVariable), socket).ok()) {
        channel.emplace(launcher::Descriptor(static_cast<int>(socket)));
    }
    const std::optional<Buffer> order = channel ? channel->receive() : std::nullopt;
    if (!order)
        return error(GDI_ERROR_STATE, "{} is set, but no study started this process; unset it", kWorkerVariable);
    // The socket's closing tells of this process's end, so no program that a provider starts may keep it open.
    fcntl(channel->descriptor(), F_SETFD, FD_CLOEXEC);
    fabric::RecordReader reader(*order);
    const auto assignment = reader.value<Assignment>();
    Worker(*channel, assignment, reader.text()).run();
    return {};
}

}  // namespace gdi::study
