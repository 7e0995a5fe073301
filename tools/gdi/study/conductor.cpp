#include "study/conductor.hpp"

#include <bit>
#include <cstdio>
#include <set>

#include "fabric/platform.hpp"
#include "fabric/wire.hpp"
#include "study/isolation.hpp"
#include "study/json.hpp"
#include "study/machine.hpp"
#include "study/pairing.hpp"

namespace gdi::study {
namespace {

constexpr double kUsualSeconds = 30;
constexpr double kQuickSeconds = 1.5;
constexpr uint64_t kQuickScale = 10;
// The usual graph has up to 2^15 vertices a rank.
constexpr uint64_t kScalePerRank = 15;
// No step is given more of a provider's time than this.
constexpr double kLongestStepShare = 0.1;

class Conductor {
public:
    Conductor(const StudyPlan& plan, const OutputFolder& folder, Study& study)
        : plan_(plan), folder_(folder), study_(study), ranks_(fabric::join_launcher()) {}

    Status conduct() {
        GDI_TRY(require_two_ranks(ranks_->size()));
        describe_run();
        // A rank whose worker hangs comes only when it has given up on that.
        ranks_->allow_delay(std::chrono::ceil<std::chrono::milliseconds>(
            duration_of(plan_.timeout + kLongestStepShare * run_.seconds_per_provider)));
        GDI_TRY(fabric::agree_on(*ranks_, leads() ? begin_saving() : Status()));
        for (ProviderResult& result : run_.providers) study(result);
        return fabric::agree_on(*ranks_, leads() ? outcome() : Status());
    }

private:
    using Clock = launcher::Clock;

    bool leads() const { return ranks_->rank() == Rank{0}; }

    void describe_run() {
        const fabric::JobOptions options = fabric::JobOptions::from_environment();
        const uint64_t pretended_host = uint64_t{number(ranks_->rank())} * options.pretend.hosts / ranks_->size();
        fabric::RecordWriter mine;
        mine.text(fmt::format("{}/{}", fabric::native_platform()->host().identity, pretended_host));
        std::set<std::string> hosts;
        for (const Buffer& record : ranks_->exchange(mine.text(to_json(describe_hardware())).record())) {
            fabric::RecordReader reader(record);
            Hardware hardware;
            if (!hosts.emplace(reader.text()).second || !from_json(reader.text(), hardware).ok()) continue;
            add_hardware(run_.hardware, hardware);
        }
        run_.name = plan_.name.value_or(describe_hardware().hosts.front());
        run_.started = utc_now();
        run_.emulated = plan_.emulated || options.pretend.hosts > 1;
        run_.launcher = launcher_name();
        run_.interface = options.domain.empty() ? options.interface : options.domain;
        run_.ranks = ranks_->size();
        run_.hosts = hosts.size();
        run_.seconds_per_provider = plan_.seconds.value_or(plan_.quick ? kQuickSeconds : kUsualSeconds);
        run_.versions = describe_versions();
        for (const std::string& name : plan_.providers) run_.providers.emplace_back().name = name;
        if (!plan_.providers.empty()) return;
        run_.providers.emplace_back().name = fabric::kMapped;
        for (const fabric::Profile& profile : fabric::known_profiles())
            run_.providers.emplace_back().name = profile.name;
    }

    void study(ProviderResult& result) {
        const bool chosen = !plan_.providers.empty();
        const fabric::Medium medium = fabric::find_profile(result.name).medium;
        if (!chosen && run_.hosts > 1 && (result.name == fabric::kMapped || medium == fabric::Medium::host)) {
            return conclude(result, Ending::skipped, "it works within one host, and this run spans several");
        }
        Assignment assignment = assignment_for_this_rank();
        assignment.only_look = !chosen && run_.hosts == 1 && medium == fabric::Medium::rdma;
        const Conclusion conclusion = supervise(assignment, result);
        if (!chosen && conclusion.absent) {
            conclude(result, Ending::skipped,
                     assignment.only_look ? "libfabric lacks it, or it has no device here" : conclusion.trouble);
        } else if (!conclusion.trouble.empty()) {
            conclude(result, Ending::failed, conclusion.trouble);
        } else if (assignment.only_look) {
            conclude(
                result, Ending::skipped,
                "it has a device, but would listen beyond loopback; to study it on one host, name it in --providers");
        } else {
            conclude(result, Ending::complete, "");
        }
    }

    Assignment assignment_for_this_rank() const {
        const uint64_t usual_scale = kScalePerRank + std::bit_width(ranks_->size()) - 1;
        return {number(ranks_->rank()), ranks_->size(), run_.seconds_per_provider,
                plan_.scale ? *plan_.scale : (plan_.quick ? kQuickScale : usual_scale), plan_.scale.has_value()};
    }

    Conclusion supervise(const Assignment& assignment, ProviderResult& result) {
        const auto start = Clock::now();
        std::string step;
        std::string unread;
        const auto catch_up = [&] {
            if (ProviderResult latest; !unread.empty() && from_json(unread, latest).ok()) result = std::move(latest);
            result.step = step;
            result.seconds = seconds_in(Clock::now() - start);
            if (!result.libfabric.empty()) note_emulation(result.name);
        };
        const ProgressListener listener = [&](std::string_view now_at, std::string_view results) {
            if (leads() && step.starts_with("start") && now_at != step) {
                fmt::print(stderr, "studying {}, for about {} s\n", result.name, assignment.seconds);
            }
            step = now_at;
            unread = results;
            if (!leads() || Clock::now() < next_save_) return;
            catch_up();
            save();
        };
        const auto patience = duration_of(plan_.timeout + kLongestStepShare * assignment.seconds);
        try {
            Conclusion conclusion = study_apart(*ranks_, assignment, std::string(result.name),
                                                std::chrono::round<std::chrono::milliseconds>(patience), listener);
            catch_up();
            return conclusion;
        } catch (const Failure& failure) {
            catch_up();
            conclude(result, Ending::failed, fmt::format("the study itself ended: {}", failure.what()));
            throw;
        }
    }

    void note_emulation(std::string_view provider) {
        if (provider == "verbs" && verbs_is_emulated(run_.hardware, run_.interface)) run_.emulated = true;
    }

    void conclude(ProviderResult& result, Ending ending, std::string cause) {
        result.ending = ending;
        result.cause = std::move(cause);
        if (ending != Ending::failed) result.step.clear();
        if (leads()) save();
    }

    Status begin_saving() {
        GDI_TRY(folder_.prepare());
        save();
        if (!saved_.ok()) study_.runs.clear();
        return saved_;
    }

    // A failure is tried again at the next occasion, and counts only if it lasts.
    void save() {
        const auto start = Clock::now();
        study_.runs = {run_};
        saved_ = folder_.save(study_);
        const auto end = Clock::now();
        next_save_ = end + std::max<Clock::duration>(std::chrono::seconds(1), 30 * (end - start));
    }

    Status outcome() const {
        GDI_TRY(saved_);
        std::string troubles;
        bool measured = false;
        for (const ProviderResult& result : run_.providers) {
            measured = measured || result.ending == Ending::complete;
            if (result.ending == Ending::failed)
                troubles += fmt::format("{} failed: {}; ", printable(result.name), result.cause);
            for (const Check& check : result.checks) {
                if (!check.passed)
                    troubles += fmt::format("{} failed the {} check; ", printable(result.name), check.name);
            }
        }
        if (troubles.empty() && measured) return {};
        return error(GDI_ERROR_OTHER, "{}see {}", troubles.empty() ? "no provider suits this job; " : troubles,
                     printable(folder_.report_path()));
    }

    const StudyPlan& plan_;
    const OutputFolder& folder_;
    Study& study_;
    std::unique_ptr<fabric::Bootstrap> ranks_;
    Run run_;
    Status saved_;
    Clock::time_point next_save_;
};

}  // namespace

Status conduct(const StudyPlan& plan, const OutputFolder& folder, Study& study) {
    return Conductor(plan, folder, study).conduct();
}

}  // namespace gdi::study
