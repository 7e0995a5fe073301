// gdi study: checks and measures every provider, or merges such studies.
#include <cstdio>
#include <cstdlib>

#include "fabric/bootstrap.hpp"
#include "fabric/profile.hpp"
#include "study/comparison.hpp"
#include "study/conductor.hpp"
#include "study/json.hpp"
#include "study/lists.hpp"
#include "study/worker.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

class StudyCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"study", "Check and measure each provider, and write a report that compares them",
                "gdi study -o here\nsrun --mpi=pmix -N 2 gdi study --providers verbs,tcp --name cluster -o there\n"
                "gdi study --merge here there -o both"};
    }

    void declare(Flags& flags) override {
        flags.argument("STUDY", inputs_, "With --merge: a study.json, or its folder").required(false);
        flags.option("-o,--output", "DIR", output_, "Write study.json and report.html here").required();
        flags.option("--providers", "A,B,...", providers_, "Study these; by default mapped and all that are usable");
        flags.option("--name", "TEXT", plan_.name, "What the report calls this run; by default the host's name");
        flags.toggle("--emulated", plan_.emulated, "Mark the run as emulated, so that its times are not ranked");
        flags.toggle("--quick", plan_.quick, "Take a few seconds a provider, with a small graph");
        flags.option("--seconds", "S", plan_.seconds, "About how long each provider takes; by default 30")
            .between(0.1, 3600);
        flags.option("--scale", "S", plan_.scale, "Graphs have 2^S vertices; large ones may need a longer --timeout")
            .between(8, 40);
        flags
            .option("--timeout", "S", timeout_,
                    "A provider hangs if a step overruns by this many seconds; by default 30")
            .between(0.1, 86400);
        flags.toggle("--merge", merges_, "Measure nothing, and combine the studies into one comparison");
    }

    Status check() override {
        if (output_.empty()) return error(kWrongUsage, "-o needs the name of a folder");
        if (merges_) return check_merge();
        if (!inputs_.empty()) {
            return error(kWrongUsage, "unexpected argument {}; to combine studies, add --merge", printable(inputs_[0]));
        }
        if (plan_.name && plan_.name->empty()) return error(kWrongUsage, "--name is empty");
        plan_.timeout = timeout_.value_or(plan_.timeout);
        return choose_providers();
    }

    uint32_t least_ranks() const override { return merges_ || study::is_worker() ? 1 : 2; }

    Status run(const CommonFlags& common) override {
        if (study::is_worker()) return study::run_worker();
        const study::OutputFolder folder(output_);
        study::Study study;
        Status status;
        if (!merges_) {
            status = study::conduct(plan_, folder, study);
        } else if (fabric::launched_rank() == Rank{0}) {
            GDI_TRY(study::read_studies(inputs_, study));
            GDI_TRY(folder.prepare());
            GDI_TRY(folder.save(study));
        }
        if (study.runs.empty()) return status;
        std::fputs((common.json ? study::to_json(study) : study::to_text(study)).c_str(), stdout);
        if (status.ok() && !common.json) fmt::print("\nThe report is {}\n", printable(folder.report_path()));
        return status;
    }

private:
    Status check_merge() const {
        if (inputs_.empty()) return error(kWrongUsage, "--merge needs the studies to combine; see gdi study --help");
        if (providers_ || plan_.name || plan_.emulated || plan_.quick || plan_.seconds || plan_.scale || timeout_) {
            return error(kWrongUsage, "--merge takes its runs as they are, so it goes with no flag but -o and --json");
        }
        return {};
    }

    Status choose_providers() {
        const char* one = std::getenv("GDI_PROVIDER");
        if (!providers_ && one != nullptr && *one != '\0' && one != fabric::kAuto) providers_ = one;
        for (const std::string& item : providers_ ? study::split_at_commas(*providers_) : std::vector<std::string>()) {
            if (item.empty()) return error(kWrongUsage, "--providers: {} has an empty name", printable(*providers_));
            const std::string name(fabric::find_profile(item).name);
            if (std::ranges::find(plan_.providers, name) != plan_.providers.end()) {
                return error(kWrongUsage, "--providers: {} is there twice", printable(name));
            }
            plan_.providers.push_back(name);
        }
        return {};
    }

    study::StudyPlan plan_;
    std::string output_;
    std::optional<std::string> providers_;
    std::optional<double> timeout_;
    bool merges_ = false;
    std::vector<std::string> inputs_;
};

}  // namespace

std::unique_ptr<Subcommand> make_study() {
    return std::make_unique<StudyCommand>();
}

}  // namespace gdi::command
