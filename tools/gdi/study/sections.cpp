#include "study/sections.hpp"

#include <array>
#include <set>

#include "study/charts.hpp"
#include "study/figures.hpp"

namespace gdi::study {
namespace {

// A merged file could have any number of sizes.
constexpr size_t kMostColumns = 24;
const std::vector<std::string> kOneSided = {"get", "put", "fetch_add", "compare_swap"};

Look look_of(const Entry& entry) {
    return {entry.series, entry.run->emulated,
            entry.result->name + (entry.run_label.empty() ? "" : " · " + entry.run_label) +
                (entry.run->emulated ? " (emulated)" : "")};
}

// Those that have rows in a list.
template <class List>
std::vector<Entry> having(Entries entries, List list) {
    std::vector<Entry> found;
    std::ranges::copy_if(entries, std::back_inserter(found),
                         [&](const Entry& entry) { return !list(*entry.result).empty(); });
    return found;
}

// The names of a list's rows, in the order in which they first appear.
template <class Row>
std::vector<std::string> names_in(Entries entries, std::vector<Row> ProviderResult::* list) {
    std::vector<std::string> names;
    for (const Entry& entry : entries) {
        for (const Row& row : entry.result->*list) {
            if (names.size() < kMostColumns && std::ranges::find(names, row.name) == names.end())
                names.push_back(row.name);
        }
    }
    return names;
}

Html paragraph(std::string_view text) {
    return Html::of("<p>{}</p>\n", text);
}

Html legend(Entries entries) {
    Html items;
    for (const Entry& entry : entries) items += Html::of("<span>{}</span>", title_of(entry));
    return Html::of("<p class=\"legend\">{}</p>\n", items);
}

Html side_by_side(const Html& charts) {
    return Html::of("<div class=\"charts\">{}</div>\n", charts);
}

std::string vertices_of(const ProviderResult& result) {
    return result.scale < 64 ? grouped(uint64_t{1} << result.scale) : "?";
}

// A chart and a table for each operation, of one value over the sizes.
template <class Row>
struct SizeSweep {
    std::vector<Row> Measurements::* list;
    double Row::* member;
    double factor;
    std::string_view unit;

    Html show(Entries entries, const std::vector<std::string>& operations) const {
        Html charts;
        Html tables;
        for (const std::string& operation : operations) add(entries, operation, charts, tables);
        return Html::of("{}{}{}", legend(entries), side_by_side(charts), tables);
    }

    void add(Entries entries, const std::string& operation, Html& charts, Html& tables) const {
        std::set<uint64_t> sizes;
        for (const Entry& entry : entries) {
            for (const Row& row : entry.result->fabric.*list) {
                if (row.operation == operation && sizes.size() < kMostColumns) sizes.insert(row.bytes);
            }
        }
        if (sizes.empty()) return;
        Table table(fmt::format("{}, {}", operation, unit), "Provider");
        for (const uint64_t size : sizes) table.column(size_text(size));
        std::vector<Series> all;
        for (const Entry& entry : entries) {
            table.row(title_of(entry));
            all.push_back({look_of(entry), {}});
            for (const uint64_t size : sizes) {
                const double value = factor * value_of(find_row(entry.result->fabric.*list, operation, size), member);
                table.number(value);
                all.back().points.push_back({static_cast<double>(size), value});
            }
        }
        charts += curve_chart(operation, unit, all);
        tables += table.finish();
    }
};

// value(result, category) for each entry and category.
template <class Value>
std::vector<Series> by_category(Entries entries, const std::vector<std::string>& categories, Value value) {
    std::vector<Series> all;
    for (const Entry& entry : entries) {
        all.push_back({look_of(entry), {}});
        for (size_t i = 0; i < categories.size(); ++i) {
            all.back().points.push_back({static_cast<double>(i), value(*entry.result, categories[i])});
        }
    }
    return all;
}

Html latency_table(Entries entries) {
    Table table("Median and 99th percentile, µs", "Provider");
    const std::array<std::pair<const char*, uint64_t>, 6> columns{
        {{"get", 8}, {"get", 512}, {"put", 8}, {"put", 512}, {"fetch_add", 8}, {"compare_swap", 8}}};
    for (const auto& [operation, bytes] : columns) table.column(in_words(operation), size_text(bytes));
    for (const Entry& entry : entries) {
        table.row(title_of(entry));
        for (const auto& [operation, bytes] : columns) {
            const Latency* row = find_row(entry.result->fabric.latency, operation, bytes);
            if (row == nullptr) {
                table.cell("–");
                continue;
            }
            // Too few samples have no 99th percentile.
            const std::string tail = row->samples >= 100 ? "p99 " + figure(row->p99) : counted(row->samples, "sample");
            table.cell(Html::of("{}<small>{}</small>", figure(row->p50), tail));
        }
    }
    return table.finish();
}

}  // namespace

std::string in_words(std::string_view key) {
    std::string words(key);
    std::ranges::replace(words, '_', std::ranges::find(kOneSided, key) != kOneSided.end() ? '-' : ' ');
    return words;
}

Html emulation_tag(const Run& run) {
    return run.emulated ? Html::of(R"( <span class="tag">emulated</span>)") : Html();
}

Html name_of(const Entry& entry) {
    const Html provider = Html::of("<b><bdi>{}</bdi></b>", entry.result->name);
    return entry.run_label.empty() ? provider : Html::of("{} · <bdi>{}</bdi>", provider, entry.run_label);
}

Html title_of(const Entry& entry) {
    const Html key = entry.has_measurements() ? swatch(look_of(entry))
                                              : Html::of(R"(<svg class="swatch" aria-hidden="true"></svg>)");
    return Html::of("{}{}{}", key, name_of(entry), emulation_tag(*entry.run));
}

Html conformance_section(Entries entries) {
    const std::vector<Entry> shown = having(entries, [](const ProviderResult& r) -> auto& { return r.checks; });
    if (shown.empty()) return {};
    const std::vector<std::string> names = names_in(shown, &ProviderResult::checks);
    Table table({}, "Provider", Table::Kind::words);
    for (const std::string& name : names) table.column(in_words(name));
    for (const Entry& entry : shown) {
        table.row(title_of(entry));
        for (const std::string& name : names) {
            const Check* check = find_row(entry.result->checks, name);
            if (check == nullptr) {
                table.cell("–");
                continue;
            }
            table.cell(Html::of(R"(<span class="{}">{}</span><small>{}</small>)", check->passed ? "good" : "bad",
                                check->passed ? "✓ passed" : "✗ failed", check->detail));
        }
    }
    const char* const method =
        "Transactions rely on four promises. Atomics from all ranks exclude each other. An awaited put has arrived. "
        "A read that races with a put may be torn, but never within an 8-byte word. A rank that computes still "
        "answers.";
    return Html::of("{}{}", paragraph(method), table.finish());
}

Html latency_section(Entries entries) {
    const std::vector<Entry> shown = having(entries, [](const ProviderResult& r) -> auto& { return r.fabric.latency; });
    if (shown.empty()) return {};
    Html charts;
    for (const std::string& operation : kOneSided) {
        std::vector<Distribution> all;
        for (const Entry& entry : shown) {
            if (const Latency* row = find_row(entry.result->fabric.latency, operation, 8))
                all.push_back({look_of(entry), row});
        }
        charts += histogram_chart(in_words(operation) + ", 8 B", all);
    }
    const char* const method =
        "One operation at a time, posted and awaited, while its target polls. Each histogram is scaled to its own "
        "peak and ends at the 99.9th percentile. On the mapped path a sample is the mean of 64 accesses to cached "
        "memory.";
    return Html::of("{}{}{}", paragraph(method), side_by_side(charts), latency_table(shown));
}

Html bandwidth_section(Entries entries) {
    const std::vector<Entry> shown =
        having(entries, [](const ProviderResult& r) -> auto& { return r.fabric.bandwidth; });
    if (shown.empty()) return {};
    const SizeSweep<Throughput> sweep{&Measurements::bandwidth, &Throughput::bytes_per_second, 1e-6, "MB/s"};
    const char* const method = "Between two ranks, with up to 64 operations or 2 MiB in flight. Higher is better.";
    return Html::of("{}{}", paragraph(method), sweep.show(shown, {"get", "put"}));
}

Html message_rate_section(Entries entries) {
    const std::vector<Entry> shown =
        having(entries, [](const ProviderResult& r) -> auto& { return r.fabric.message_rate; });
    if (shown.empty()) return {};
    const auto rate = [](const ProviderResult& result, std::string_view operation) {
        return value_of(find_row(result.fabric.message_rate, operation, 8), &Throughput::operations_per_second);
    };
    Table table("Operations a second", "Provider");
    for (const std::string& operation : kOneSided) table.column(in_words(operation));
    for (const Entry& entry : shown) {
        table.row(title_of(entry));
        for (const std::string& operation : kOneSided) table.number(rate(*entry.result, operation));
    }
    const char* const method = "Between two ranks, with 64 operations of 8 bytes in flight. Higher is better.";
    return Html::of("{}{}", paragraph(method), table.finish());
}

Html collectives_section(Entries entries) {
    const std::vector<Entry> shown =
        having(entries, [](const ProviderResult& r) -> auto& { return r.fabric.collectives; });
    if (shown.empty()) return {};
    const SizeSweep<CollectiveTime> sweep{&Measurements::collectives, &CollectiveTime::mean, 1, "µs"};
    const auto smallest = [](const ProviderResult& result, std::string_view operation) {
        return value_of(find_row(result.fabric.collectives, operation, operation == "barrier" ? 0 : 8),
                        &CollectiveTime::mean);
    };
    const std::vector<std::string> names = {"barrier", "broadcast", "allreduce", "alltoall"};
    Html charts = dot_chart("barrier, and the others at 8 B", "µs", names, by_category(shown, names, smallest));
    Html tables;
    for (const std::string& name : std::span(names).subspan(1)) sweep.add(shown, name, charts, tables);
    const char* const method =
        "The mean time of a call, over all ranks of the run. An alltoall's size is what each rank sends to each "
        "other. Lower is better.";
    return Html::of("{}{}{}{}", paragraph(method), legend(shown), side_by_side(charts), tables);
}

Html transactions_section(Entries entries) {
    const std::vector<Entry> shown = having(entries, [](const ProviderResult& r) -> auto& { return r.mixes; });
    if (shown.empty()) return {};
    const std::vector<std::string> names = names_in(shown, &ProviderResult::mixes);
    Table table("Commits a second, and the share that failed in a conflict", "Provider");
    table.column("Vertices");
    for (const std::string& name : names) table.column(name);
    for (const Entry& entry : shown) {
        table.row(title_of(entry));
        table.cell(vertices_of(*entry.result));
        for (const std::string& name : names) {
            const MixRate* mix = find_row(entry.result->mixes, name);
            if (mix == nullptr) {
                table.cell("–");
                continue;
            }
            const auto failed = static_cast<double>(mix->failed);
            table.cell(Html::of("{}<small>{:.2f}% failed</small>", figure(mix->committed_per_second),
                                100 * failed / std::max(1.0, failed + static_cast<double>(mix->committed))));
        }
    }
    const auto chart = [&](std::string_view title, std::string_view unit, double MixRate::* member) {
        return dot_chart(title, unit, names,
                         by_category(shown, names, [&](const ProviderResult& result, std::string_view name) {
                             return value_of(find_row(result.mixes, name), member);
                         }));
    };
    Html charts = chart("Throughput", "commits/s", &MixRate::committed_per_second);
    charts += chart("Latency, 99th percentile", "µs", &MixRate::p99);
    const char* const method = "The four mixes of the GDI paper, run by all ranks on a Kronecker graph in memory.";
    return Html::of("{}{}{}{}", paragraph(method), legend(shown), side_by_side(charts), table.finish());
}

Html algorithms_section(Entries entries) {
    const std::vector<Entry> shown = having(entries, [](const ProviderResult& r) -> auto& { return r.algorithms; });
    if (shown.empty()) return {};
    const std::vector<std::string> names = names_in(shown, &ProviderResult::algorithms);
    Table table("Milliseconds", "Provider");
    table.column("Vertices");
    table.column("projection");
    for (const std::string& name : names) table.column(name);
    for (const Entry& entry : shown) {
        table.row(title_of(entry));
        table.cell(vertices_of(*entry.result));
        table.number(1e3 * entry.result->algorithms.front().projection_seconds);
        for (const std::string& name : names) {
            table.number(1e3 * value_of(find_row(entry.result->algorithms, name), &AlgorithmTime::compute_seconds));
        }
    }
    const char* const method =
        "Breadth-first search and 10 iterations of PageRank on an undirected Kronecker graph, as the median of "
        "their repeats. Both work on a projection that is built once. Lower is better.";
    return Html::of("{}{}", paragraph(method), table.finish());
}

}  // namespace gdi::study
