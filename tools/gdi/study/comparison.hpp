// A study as one list of results, and the few figures by which they are compared.
#pragma once

#include <algorithm>
#include <span>

#include "study/record.hpp"

namespace gdi::study {

// One provider in one run.
struct Entry {
    const Run* run = nullptr;
    const ProviderResult* result = nullptr;
    // Empty if the study has one run.
    std::string run_label;
    // Counts the entries that have measurements, so that each can have a look of its own.
    size_t series = 0;

    bool has_measurements() const { return !result->fabric.latency.empty(); }
    size_t failed_checks() const;
    // "complete", "failed", "unfinished", or "1 check failed".
    std::string state() const;
};

// The runs' names, of which repeats get a number.
std::vector<std::string> run_labels(const Study& study);
// All but the skipped providers.
std::vector<Entry> entries_of(const Study& study);

struct Headline {
    // What two results must share to be compared.
    enum class Needs : uint8_t { nothing, same_ranks, same_ranks_and_graph };

    std::string_view title;
    std::string_view unit;
    bool more_is_better;
    Needs needs;
    // 0 if it was not measured.
    double (*value)(const ProviderResult&);
};
std::span<const Headline> headlines();

// The mapped path is no fabric, an emulated run has no speed, and a provider that failed a check is no choice.
bool is_ranked(const Entry& entry);
// Of the ranked entries. Null unless at least two can be compared.
const Entry* best_of(std::span<const Entry> entries, const Headline& headline);

// The row of that operation and size, or null.
template <class Row>
const Row* find_row(const std::vector<Row>& rows, std::string_view operation, uint64_t bytes) {
    const auto found =
        std::ranges::find_if(rows, [&](const Row& row) { return row.operation == operation && row.bytes == bytes; });
    return found != rows.end() ? &*found : nullptr;
}
template <class Row>
const Row* find_row(const std::vector<Row>& rows, std::string_view name) {
    const auto found = std::ranges::find(rows, name, &Row::name);
    return found != rows.end() ? &*found : nullptr;
}
// 0 if there is no row.
template <class Row>
double value_of(const Row* row, double Row::* member) {
    return row != nullptr ? row->*member : 0;
}

// The summary for a terminal.
std::string to_text(const Study& study);

}  // namespace gdi::study
