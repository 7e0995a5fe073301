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
    return is_one_of(plain_name(text), {"total", "totals", "grandtotal", "subtotal", "sum"});
}

}  // namespace gdi::formats
