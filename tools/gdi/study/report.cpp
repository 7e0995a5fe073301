#include "study/report.hpp"

#include <array>
#include <set>

#include "study/figures.hpp"
#include "study/sections.hpp"
#include "study/style.hpp"

namespace gdi::study {
namespace {

Html problem(const Entry& entry, const Html& what) {
    return Html::of("<p class=\"problem\">{} {}</p>\n", name_of(entry), what);
}

Html problems(Entries entries) {
    Html html;
    for (const Entry& entry : entries) {
        const ProviderResult& result = *entry.result;
        const Html where = result.step.empty() ? Html() : Html::of(" at “<bdi>{}</bdi>”", result.step);
        const char* kept = result.checks.empty() ? "" : " Its earlier results are shown.";
        if (result.ending == Ending::failed) {
            html += problem(entry, Html::of("failed{}: <bdi>{}</bdi>.{}", where, result.cause, kept));
        } else if (result.ending == Ending::unfinished) {
            html += problem(entry, result.step.empty() ? Html("had not begun when this was written.")
                                                       : Html::of("was still{} when this was written.{}", where, kept));
        }
        for (const Check& check : result.checks) {
            if (check.passed) continue;
            html += problem(
                entry, Html::of("failed the <bdi>{}</bdi> check: <bdi>{}</bdi>.", in_words(check.name), check.detail));
        }
    }
    return html;
}

Html findings(Entries entries) {
    const auto sound = std::ranges::count(entries, "complete", &Entry::state);
    Html items =
        Html::of("<li>{} of {} finished and passed every check.</li>", sound, counted(entries.size(), "provider"));
    const std::array<std::pair<std::string_view, const char*>, 3> claims{
        {{"Get", "Lowest latency"}, {"Bandwidth", "Highest bandwidth"}, {"LinkBench", "Most LinkBench transactions"}}};
    for (const auto& [title, claim] : claims) {
        const Headline& headline = *std::ranges::find(headlines(), title, &Headline::title);
        if (const Entry* best = best_of(entries, headline)) {
            items += Html::of("<li>{} on a fabric: {}, with {} {}.</li>", claim, name_of(*best),
                              figure(headline.value(*best->result)), headline.unit);
        }
    }
    if (std::ranges::any_of(entries, [](const Entry& entry) { return entry.run->emulated; })) {
        items += Html::of(
            "<li>An emulated run shows that a provider works. Its times say nothing about real hardware.</li>");
    }
    return Html::of("<ul class=\"findings\">{}</ul>\n", items);
}

Html summary_table(Entries entries) {
    Table table({}, "Provider");
    table.column("Outcome");
    table.column("Ranks", "on hosts");
    std::vector<const Entry*> best;
    for (const Headline& headline : headlines()) {
        table.column(headline.title, headline.unit);
        best.push_back(best_of(entries, headline));
    }
    std::set<uint64_t> scales;
    for (const Entry& entry : entries) {
        if (!entry.result->mixes.empty()) scales.insert(entry.result->scale);
    }
    for (const Entry& entry : entries) {
        table.row(title_of(entry));
        const bool sound = entry.state() == "complete";
        table.cell(
            Html::of(R"(<span class="{}">{} {}</span>)", sound ? "good" : "bad", sound ? "✓" : "✗", entry.state()));
        table.cell(Html::of("{} on {}", entry.run->ranks, entry.run->hosts));
        for (size_t i = 0; i < best.size(); ++i) {
            const double value = headlines()[i].value(*entry.result);
            Html cell = value > 0 ? figure(value) : "–";
            if (best[i] == &entry) cell = Html::of(R"(<span class="best">{}</span>)", cell);
            if (value > 0 && headlines()[i].needs == Headline::Needs::same_ranks_and_graph && scales.size() > 1) {
                cell += Html::of("<small>scale {}</small>", entry.result->scale);
            }
            table.cell(cell);
        }
    }
    return table.finish();
}

Html summary_section(Entries entries) {
    const char* const note =
        "Get and Swap are the median latencies of an 8-byte get and a compare-swap. Bandwidth and Rate are the most "
        "bytes, and thousands of gets, a second. The best figure in a column is marked where the jobs and graphs are "
        "alike enough. Not ranked are emulated runs, providers that failed a check, and the mapped path, which is "
        "shared memory with no fabric. All charts below have logarithmic axes.";
    return Html::of("{}{}{}<p class=\"note\">{}</p>\n", findings(entries), problems(entries), summary_table(entries),
                    note);
}

template <class Items, class Show>
Html joined(const Items& items, std::string_view between, Show show) {
    Html html;
    for (const auto& item : items) {
        if (!html.empty()) html += between;
        html += show(item);
    }
    return html;
}

Html isolated(const std::string& text) {
    return Html::of("<bdi>{}</bdi>", text);
}

void add_hardware_rows(const Hardware& kind, Table& table) {
    constexpr size_t kMostNames = 8;
    const size_t named = std::min(kind.hosts.size(), kMostNames);
    Html hosts = joined(std::span(kind.hosts).first(named), ", ", isolated);
    if (named < kind.hosts.size()) hosts += fmt::format(" and {} more", kind.hosts.size() - named);
    table.row(kind.hosts.size() == 1 ? "Host" : "Hosts");
    table.cell(Html::of("{}: <bdi>{}</bdi>, {}, {} GiB", hosts, kind.processor, counted(kind.cpus, "CPU"),
                        figure(static_cast<double>(kind.memory_bytes) / (1 << 30))));
    table.row("System");
    table.cell(Html::of("<bdi>{}</bdi>, <bdi>{}</bdi>", kind.system, kind.kernel));
    table.row("RDMA devices");
    table.cell(kind.rdma_devices.empty() ? "none" : joined(kind.rdma_devices, "; ", [](const Device& device) {
        return isolated(device.description.empty() ? device.name
                                                   : fmt::format("{} ({})", device.name, device.description));
    }));
}

Html run_table(const Run& run, const std::string& label) {
    Table table(Html::of("<bdi>{}</bdi>{}", label, emulation_tag(run)), "", Table::Kind::facts);
    table.row("Job");
    table.cell(Html::of("{} on {}, launched by <bdi>{}</bdi>{}", counted(run.ranks, "rank"), counted(run.hosts, "host"),
                        run.launcher,
                        run.interface.empty() ? Html() : Html::of(", over <bdi>{}</bdi>", run.interface)));
    table.row("Started");
    table.cell(Html::of("<bdi>{}</bdi>, with {} s for each provider", run.started, run.seconds_per_provider));
    for (const Hardware& kind : run.hardware) add_hardware_rows(kind, table);

    std::vector<std::string> versions{"GDI-Fabric " + run.versions.gdi};
    const auto loaded =
        std::ranges::find_if(run.providers, [](const ProviderResult& one) { return !one.libfabric.empty(); });
    if (loaded != run.providers.end()) versions.push_back("libfabric " + loaded->libfabric);
    versions.insert(versions.end(), {run.versions.pmix, run.versions.compiler});
    std::erase(versions, "");
    table.row("Versions");
    table.cell(joined(versions, ", ", isolated));

    Html skipped;
    for (const ProviderResult& result : run.providers) {
        if (result.ending == Ending::skipped)
            skipped += Html::of("<div><bdi>{}</bdi>: <bdi>{}</bdi></div>", result.name, result.cause);
    }
    if (!skipped.empty()) {
        table.row("Skipped");
        table.cell(skipped);
    }
    return table.finish();
}

struct Section {
    const char* id;
    const char* title;
    Html body;
};

}  // namespace

std::string to_html(const Study& study) {
    const std::vector<Entry> entries = entries_of(study);
    const std::vector<std::string> labels = run_labels(study);
    Html runs;
    Html machines;
    for (size_t i = 0; i < labels.size(); ++i) {
        runs += Html::of("{}<bdi>{}</bdi>{}", i > 0 ? ", " : "", labels[i], emulation_tag(study.runs[i]));
        machines += run_table(study.runs[i], labels[i]);
    }
    const std::vector<Section> sections = {{"summary", "Summary", summary_section(entries)},
                                           {"conformance", "Conformance", conformance_section(entries)},
                                           {"latency", "Latency", latency_section(entries)},
                                           {"bandwidth", "Bandwidth", bandwidth_section(entries)},
                                           {"message-rate", "Message rate", message_rate_section(entries)},
                                           {"collectives", "Collectives", collectives_section(entries)},
                                           {"transactions", "Transactions", transactions_section(entries)},
                                           {"algorithms", "Algorithms", algorithms_section(entries)},
                                           {"machines", "Hardware and versions", machines}};
    Html links;
    Html body;
    for (const auto& [id, title, content] : sections) {
        if (content.empty()) continue;
        links += Html::of(R"(<a href="#{}">{}</a>)", id, title);
        body += Html::of("<section id=\"{}\"><h2>{}</h2>\n{}</section>\n", id, title, content);
    }
    const Html head = Html::of(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Fabric study: {}</title>
)",
                               labels.size() == 1 ? labels.front() : counted(labels.size(), "run"));
    const Html page =
        Html::of("<header><h1>Fabric study</h1><p>GDI-Fabric, {}: {}</p><nav>{}</nav></header>\n<main>\n{}</main>\n",
                 counted(labels.size(), "run"), runs, links, body);
    return fmt::format("{}<style>{}</style>\n</head>\n<body>\n{}</body>\n</html>\n", head.markup(), kStyleSheet,
                       page.markup());
}

}  // namespace gdi::study
