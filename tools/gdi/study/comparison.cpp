#include "study/comparison.hpp"

#include <array>
#include <set>

#include "base/status.hpp"
#include "fabric/profile.hpp"
#include "study/figures.hpp"

namespace gdi::study {
namespace {

double peak_get_bandwidth(const ProviderResult& result) {
    double peak = 0;
    for (const Throughput& row : result.fabric.bandwidth) {
        if (row.operation == "get") peak = std::max(peak, row.bytes_per_second);
    }
    return peak / 1e6;
}

using enum Headline::Needs;
using Result = const ProviderResult&;
constexpr std::array<Headline, 7> kHeadlines{{
    {"Get", "µs", false, nothing,
     [](Result r) { return value_of(find_row(r.fabric.latency, "get", 8), &Latency::p50); }},
    {"Swap", "µs", false, nothing,
     [](Result r) { return value_of(find_row(r.fabric.latency, "compare_swap", 8), &Latency::p50); }},
    {"Bandwidth", "MB/s", true, nothing, peak_get_bandwidth},
    {"Rate", "k/s", true, nothing,
     [](Result r) {
         return value_of(find_row(r.fabric.message_rate, "get", 8), &Throughput::operations_per_second) / 1e3;
     }},
    {"Barrier", "µs", false, same_ranks,
     [](Result r) { return value_of(find_row(r.fabric.collectives, "barrier", 0), &CollectiveTime::mean); }},
    {"LinkBench", "commits/s", true, same_ranks_and_graph,
     [](Result r) { return value_of(find_row(r.mixes, "linkbench"), &MixRate::committed_per_second); }},
    {"PageRank", "ms", false, same_ranks_and_graph,
     [](Result r) { return 1e3 * value_of(find_row(r.algorithms, "pagerank"), &AlgorithmTime::compute_seconds); }},
}};

// Escaped for a terminal, and without the quotes.
std::string bare(std::string_view text) {
    std::string shown = printable(text).substr(1);
    return shown.erase(shown.rfind('"'), 1);
}

std::string row_as_text(const Entry& entry) {
    std::string text = fmt::format("  {:<10}", bare(entry.result->name));
    for (const Headline& headline : kHeadlines) {
        const double value = headline.value(*entry.result);
        text += fmt::format("{:>11}", value > 0 ? figure(value) : "-");
    }
    return fmt::format("{}  {}\n", text, entry.state());
}

}  // namespace

size_t Entry::failed_checks() const {
    return static_cast<size_t>(std::ranges::count(result->checks, false, &Check::passed));
}

std::string Entry::state() const {
    if (result->ending == Ending::failed) return "failed";
    if (failed_checks() > 0) return counted(failed_checks(), "check") + " failed";
    return result->ending == Ending::complete ? "complete" : "unfinished";
}

std::vector<std::string> run_labels(const Study& study) {
    std::vector<std::string> labels;
    std::set<std::string> taken;
    for (const Run& run : study.runs) {
        const std::string name = run.name.empty() ? "unnamed" : run.name;
        std::string& label = labels.emplace_back(name);
        for (int number = 2; !taken.insert(label).second; ++number) label = fmt::format("{} ({})", name, number);
    }
    return labels;
}

std::vector<Entry> entries_of(const Study& study) {
    const std::vector<std::string> labels = run_labels(study);
    std::vector<Entry> entries;
    size_t series = 0;
    for (size_t i = 0; i < labels.size(); ++i) {
        for (const ProviderResult& result : study.runs[i].providers) {
            if (result.ending == Ending::skipped) continue;
            entries.push_back({&study.runs[i], &result, labels.size() > 1 ? labels[i] : "", series});
            if (entries.back().has_measurements()) ++series;
        }
    }
    return entries;
}

std::span<const Headline> headlines() {
    return kHeadlines;
}

bool is_ranked(const Entry& entry) {
    return entry.result->name != fabric::kMapped && !entry.run->emulated && entry.failed_checks() == 0;
}

const Entry* best_of(std::span<const Entry> entries, const Headline& headline) {
    const Entry* best = nullptr;
    size_t rivals = 0;
    for (const Entry& entry : entries) {
        const double value = headline.value(*entry.result);
        if (!is_ranked(entry) || value == 0) continue;
        if (++rivals == 1) best = &entry;
        if (headline.needs != nothing && entry.run->ranks != best->run->ranks) return nullptr;
        if (headline.needs == same_ranks_and_graph && entry.result->scale != best->result->scale) return nullptr;
        const double record = headline.value(*best->result);
        if (headline.more_is_better ? value > record : value < record) best = &entry;
    }
    return rivals >= 2 ? best : nullptr;
}

std::string to_text(const Study& study) {
    std::string titles = fmt::format("  {:<10}", "Provider");
    std::string units = fmt::format("  {:<10}", "");
    for (const Headline& headline : kHeadlines) {
        titles += fmt::format("{:>11}", headline.title);
        units += fmt::format("{:>11}", headline.unit);
    }
    const std::vector<Entry> entries = entries_of(study);
    std::string text;
    for (const Run& run : study.runs) {
        text += fmt::format("{}{}: {} on {}{}\n{}\n{}\n", text.empty() ? "" : "\n", bare(run.name),
                            counted(run.ranks, "rank"), counted(run.hosts, "host"), run.emulated ? ", emulated" : "",
                            titles, units);
        for (const Entry& entry : entries) text += entry.run == &run ? row_as_text(entry) : "";
        for (const ProviderResult& result : run.providers) {
            if (result.ending != Ending::skipped) continue;
            text += fmt::format("  {:<10} skipped: {}\n", bare(result.name), bare(result.cause));
        }
    }
    return text;
}

}  // namespace gdi::study
