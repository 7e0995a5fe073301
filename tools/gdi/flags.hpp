// How a subcommand declares its flags and arguments. Only parser.cpp sees the library that parses them.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/status.hpp"

namespace gdi::command {

// The code of a Status that makes the command exit with 2. It lies beyond the library's codes.
inline constexpr int kWrongUsage = GDI_ERROR_LASTCODE + 1;

// Each takes the whole text or fails, saying what it expected.
Status parse_value(std::string_view text, std::string& value);
Status parse_value(std::string_view text, uint32_t& value);
Status parse_value(std::string_view text, uint64_t& value);
Status parse_value(std::string_view text, double& value);

template <class T>
Status parse_value(std::string_view text, std::optional<T>& value) {
    return parse_value(text, value.emplace());
}
template <class T>
Status parse_value(std::string_view text, std::vector<T>& values) {
    return parse_value(text, values.emplace_back());
}

// "; did you mean X?" if one of the names is close to the word, and otherwise nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& names);

struct Flag {
    enum class Kind : uint8_t { toggle, option, argument, program };

    Kind kind = Kind::toggle;
    std::string names;
    std::string placeholder;
    std::string help;
    std::function<Status(std::string_view)> store;
    std::string shown_default;
    bool is_required = false;
    bool repeats = false;

    Flag& required(bool yes = true) {
        is_required = yes;
        return *this;
    }
    // For a number.
    Flag& between(double least, double most);
    Flag& one_of(std::vector<std::string> choices);
};

// A target is a string, a uint32_t, a uint64_t or a double, whose present value is the default; an optional of one, for
// no default; or a vector of one, for a flag that may be repeated. It must outlive the parsing.
class Flags {
public:
    // toggle("--undirected", undirected_, "Treat every edge as undirected")
    Flag& toggle(std::string names, bool& target, std::string help);

    // option("-o,--output", "FILE", output_, "Write every vertex's value to FILE")
    template <class T>
    Flag& option(std::string names, std::string placeholder, T& target, std::string help) {
        Flag& flag = add(Flag::Kind::option, std::move(names), std::move(help));
        flag.placeholder = std::move(placeholder);
        return bind(flag, target);
    }

    // argument("GRAPH", graph_, "..."): by position, and required unless required(false). Only the last may repeat.
    template <class T>
    Flag& argument(std::string name, T& target, std::string help) {
        return bind(add(Flag::Kind::argument, std::move(name), std::move(help)), target).required();
    }

    // The first word that is not a flag, and all after it, untouched.
    Flag& program(std::string name, std::vector<std::string>& target, std::string help) {
        return bind(add(Flag::Kind::program, std::move(name), std::move(help)), target).required();
    }

    const std::deque<Flag>& all() const { return flags_; }

private:
    Flag& add(Flag::Kind kind, std::string names, std::string help);

    template <class T>
    static Flag& bind(Flag& flag, T& target) {
        flag.store = [&target](std::string_view text) { return parse_value(text, target); };
        if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
            flag.shown_default = fmt::format("{}", target);
        } else {
            flag.repeats = requires { target.emplace_back(); };
        }
        return flag;
    }

    std::deque<Flag> flags_;
};

}  // namespace gdi::command
