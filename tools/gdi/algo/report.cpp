#include "algo/report.hpp"

#include <nlohmann/json.hpp>

namespace gdi::command {
namespace {

// In quotes only if it would not be clear without.
std::string shown_name(std::string_view name) {
    const std::string quoted = printable(name);
    const bool plain = quoted.size() == name.size() + 2 && quoted.find(name) == 1 && name.find(' ') == name.npos;
    return plain ? std::string(name) : quoted;
}

std::string shown_value(const AlgorithmResult::Fact::Value& value) {
    if (const std::string* text = std::get_if<std::string>(&value)) return shown_name(*text);
    if (const uint64_t* whole = std::get_if<uint64_t>(&value)) return std::to_string(*whole);
    return fmt::format("{:.6g}", std::get<double>(value));
}

AlgorithmResult::Fact::Value row_value(const AlgorithmResult& result, const analytics::RankedVertex& row) {
    if (std::holds_alternative<analytics::Reals>(result.values)) return row.value;
    return static_cast<uint64_t>(row.value);
}

std::string shown_tags(std::span<const queries::Bi2Row> rows) {
    constexpr std::string_view kRow = "{:<{}}  {:>8}  {:>8}  {:>10}\n";
    size_t width = 3;
    for (const queries::Bi2Row& row : rows) width = std::max(width, shown_name(row.name).size());
    std::string text = fmt::format(kRow, "tag", width, "first", "second", "difference");
    for (const queries::Bi2Row& row : rows) {
        text += fmt::format(kRow, shown_name(row.name), width, row.first_count, row.second_count, row.difference());
    }
    return text;
}

}  // namespace

std::string AlgorithmReport::as_text() const {
    std::string text;
    const auto add_line = [&](std::string_view name, const std::string& value) {
        std::string words(name);
        std::ranges::replace(words, '_', ' ');
        text += fmt::format("{:<18}{}\n", words, value);
    };
    add_line("algorithm", std::string(algorithm->name));
    if (vertices) add_line("vertices", std::to_string(*vertices));
    if (edges) add_line("edges", std::to_string(*edges));
    if (source) add_line("source", shown_name(*source));
    for (const AlgorithmResult::Fact& fact : result.facts) add_line(fact.name, shown_value(fact.value));
    add_line("ranks", fmt::format("{} ({})", ranks, provider));
    add_line("seconds", fmt::format("{:.3f} load, {:.3f} projection, {:.3f} compute", load_seconds, projection_seconds,
                                    compute_seconds));
    if (!tags.empty()) return text + '\n' + shown_tags(tags);
    if (result.top.empty()) return text;

    const bool groups = algorithm->has(Algorithm::kGroups);
    const std::string_view first_heading = groups ? algorithm->heading : "id";
    size_t width = first_heading.size();
    for (const analytics::RankedVertex& row : result.top) width = std::max(width, shown_name(row.name).size());
    text += fmt::format("\n{:<{}}  {}\n", first_heading, width, groups ? "size" : algorithm->heading);
    for (const analytics::RankedVertex& row : result.top) {
        text += fmt::format("{:<{}}  {}\n", shown_name(row.name), width, shown_value(row_value(result, row)));
    }
    return text;
}

std::string AlgorithmReport::as_json() const {
    using Json = nlohmann::ordered_json;
    const auto to_json = [](const auto& value) { return Json(value); };
    Json report{{"algorithm", algorithm->name}, {"graph", graph}};
    if (vertices) report["vertices"] = *vertices;
    if (edges) report["edges"] = *edges;
    if (source) report["source"] = *source;
    for (const AlgorithmResult::Fact& fact : result.facts) report[fact.name] = std::visit(to_json, fact.value);
    report["ranks"] = ranks;
    report["provider"] = provider;
    report["projection_bytes"] = projection_bytes;
    report["load_seconds"] = load_seconds;
    report["projection_seconds"] = projection_seconds;
    report["compute_seconds"] = compute_seconds;
    Json& top = report["top"] = Json::array();
    for (const analytics::RankedVertex& row : result.top) {
        const char* key = algorithm->has(Algorithm::kGroups) ? "size" : "value";
        top.push_back({{"id", row.name}, {key, std::visit(to_json, row_value(result, row))}});
    }
    for (const queries::Bi2Row& row : tags) {
        top.push_back({{"name", row.name},
                       {"first_count", row.first_count},
                       {"second_count", row.second_count},
                       {"difference", row.difference()}});
    }
    return report.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace gdi::command
