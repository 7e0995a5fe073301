#include "formats/column_names.hpp"

#include "formats/text.hpp"

namespace gdi::formats {

std::string plain_name(std::string_view name) {
    std::string plain = lower(trim(name));
    std::erase_if(plain, [](char c) { return has(" _-.:~", c); });
    return plain;
}

Meaning meaning_of(std::string_view name) {
    const std::string plain = plain_name(name.substr(0, name.find('(')));
    if (is_one_of(plain, {"id", "node", "vertex", "nodeid", "vertexid"})) return Meaning::id;
    std::string_view core = plain;
    for (const std::string_view filler : {"id", "node", "vertex"}) {
        if (!take_suffix(core, filler)) take_prefix(core, filler);
    }
    if (is_one_of(core, {"source", "src", "from", "start", "origin"})) return Meaning::source;
    if (is_one_of(core, {"target", "tgt", "dst", "dest", "destination", "to", "end"})) return Meaning::target;
    return Meaning::none;
}

bool is_numbered_pair(std::string_view first, std::string_view second) {
    return first.size() > 1 && is_letter(first[0]) && take_suffix(first, "1") && take_suffix(second, "2") &&
           first == second;
}

bool names_a_total(std::string_view text) {
    return is_one_of(plain_name(text.substr(0, text.find('('))),
                     {"total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "totaal", "totale"});
}

bool are_mostly_numbers(std::span<const std::string_view> keys) {
    return 2 * std::ranges::count_if(keys, looks_numeric) >
           std::ssize(keys) - std::ranges::count_if(keys, names_a_total);
}

bool names_a_date(std::string_view name) {
    const std::string plain = plain_name(name);
    std::string_view event = plain;
    if (!take_suffix(event, "at")) take_suffix(event, "on");
    return is_one_of(event, {"born", "died", "birth", "birthday", "birthdate", "dob", "created", "updated", "modified",
                             "joined", "hired", "founded", "since", "until", "deadline", "day", "timestamp"}) ||
           plain.starts_with("date") || plain.ends_with("datum") ||
           (plain.ends_with("date") && !is_one_of(plain, {"update", "candidate", "mandate", "validate"}));
}

std::string_view column_word(std::string_view name) {
    const auto harmless = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
    return std::all_of(name.begin(), name.end(), harmless) && !all_digits(name) ? name : "COLUMN";
}

}  // namespace gdi::formats
