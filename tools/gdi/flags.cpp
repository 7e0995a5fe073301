#include "flags.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <limits>

namespace gdi::command {
namespace {

template <class T>
bool parse_number(std::string_view text, T& value) {
    const auto [stop, trouble] = std::from_chars(text.data(), text.data() + text.size(), value);
    return trouble == std::errc() && stop == text.data() + text.size();
}

template <class T>
Status parse_whole_number(std::string_view text, T& value) {
    if (parse_number(text, value)) return {};
    const bool digits = !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
    return error(kWrongUsage, "{} is {}", printable(text), digits ? "too large" : "not a whole number of 0 or more");
}

// Counts insertions, deletions, changes, and swaps of neighbours. Letter case is free.
size_t edit_distance(std::string_view a, std::string_view b) {
    const auto same = [&](size_t i, size_t j) {
        return std::tolower(static_cast<unsigned char>(a[i - 1])) == std::tolower(static_cast<unsigned char>(b[j - 1]));
    };
    std::vector<std::vector<size_t>> cost(a.size() + 1, std::vector<size_t>(b.size() + 1));
    for (size_t i = 0; i <= a.size(); ++i) {
        for (size_t j = 0; j <= b.size(); ++j) {
            size_t& best = cost[i][j] = i + j;
            if (i == 0 || j == 0) continue;
            best = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) best = std::min(best, cost[i - 2][j - 2] + 1);
        }
    }
    return cost.back().back();
}

std::string_view without_dashes(std::string_view name) {
    return name.substr(std::min(name.find_first_not_of('-'), name.size()));
}

}  // namespace

Status parse_value(std::string_view text, std::string& value) {
    value = text;
    return {};
}

Status parse_value(std::string_view text, uint32_t& value) {
    return parse_whole_number(text, value);
}

Status parse_value(std::string_view text, uint64_t& value) {
    return parse_whole_number(text, value);
}

Status parse_value(std::string_view text, double& value) {
    if (parse_number(text, value) && std::isfinite(value)) return {};
    return error(kWrongUsage, "{} is not a number", printable(text));
}

std::string suggestion(std::string_view word, const std::vector<std::string>& names) {
    const std::string_view typed = without_dashes(word);
    const std::string* closest = nullptr;
    size_t least = std::min<size_t>(typed.size() / 3, 2) + 1;
    for (const std::string& name : names) {
        const std::string_view meant = without_dashes(name);
        const size_t distance = typed.size() >= 3 && meant.starts_with(typed) ? 1 : edit_distance(typed, meant);
        if (distance < least) {
            least = distance;
            closest = &name;
        }
    }
    return closest != nullptr ? fmt::format("; did you mean {}?", *closest) : "";
}

Flag& Flag::between(double least, double most) {
    store = [least, most, next = std::move(store)](std::string_view text) {
        if (double value = 0; parse_number(text, value) && (value < least || value > most)) {
            return error(kWrongUsage, "{} is not between {} and {}", printable(text), least, most);
        }
        return next(text);
    };
    return *this;
}

Flag& Flag::one_of(std::vector<std::string> choices) {
    std::string list;
    for (const std::string& choice : choices) list += (list.empty() ? "" : ", ") + choice;
    help += ": " + list;
    store = [list, choices = std::move(choices), next = std::move(store)](std::string_view text) {
        if (std::ranges::find(choices, text) != choices.end()) return next(text);
        return error(kWrongUsage, "{} is not one of {}{}", printable(text), list, suggestion(text, choices));
    };
    return *this;
}

Flag& Flags::toggle(std::string names, bool& target, std::string help) {
    Flag& flag = add(Flag::Kind::toggle, std::move(names), std::move(help));
    flag.repeats = true;
    flag.store = [&target](std::string_view /*text*/) {
        target = true;
        return Status();
    };
    return flag;
}

Flag& Flags::add(Flag::Kind kind, std::string names, std::string help) {
    Flag& flag = flags_.emplace_back();
    flag.kind = kind;
    flag.names = std::move(names);
    flag.help = std::move(help);
    return flag;
}

}  // namespace gdi::command
