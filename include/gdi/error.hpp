// Errors as exceptions, and the C interface's ways of returning strings and arrays.
#pragma once

#include <array>
#include <concepts>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "../gdix.h"

// The library's own classes are in namespace gdi too. The inner namespace keeps their symbols apart from these.
namespace gdi::inline v1 {

// what() is the detailed message.
class Error : public std::runtime_error {
public:
    Error(int code, const std::string& message) : Error(code, code, message) {}
    Error(int code, int cause, const std::string& message) : std::runtime_error(message), code_(code), cause_(cause) {}

    // What the C function returned, and what GDIX_GetLastErrorCause said of it.
    int code() const noexcept { return code_; }
    int cause() const noexcept { return cause_; }
    // Whether another transaction got in the way, so that trying again may succeed.
    bool is_conflict() const noexcept { return cause_ == GDIX_ERROR_CONFLICT; }

private:
    int code_;
    int cause_;
};

namespace detail {

[[noreturn]] inline void throw_last_error(int code) {
    std::array<char, GDI_MAX_ERROR_STRING> message{};
    size_t length = 0;
    int cause = code;
    GDIX_GetLastErrorCause(&cause);
    GDIX_GetLastError(message.data(), message.size(), &length);
    if (length == 0) GDI_GetErrorString(message.data(), message.size(), &length, code);
    throw Error(code, cause, message.data());
}

}  // namespace detail

// Throws if a C function has just returned an error. Success and warnings pass through.
inline int check(int code) {
    if (code > GDI_WARNING_OTHER) [[unlikely]]
        detail::throw_last_error(code);
    return code;
}

namespace detail {

template <std::integral To, std::integral From>
To narrow(From value) {
    if (!std::in_range<To>(+value))
        throw Error(GDI_ERROR_RANGE, std::to_string(value) + " is out of range for its datatype");
    return static_cast<To>(value);
}

inline const char* c_string(const std::string& text) {
    if (text.find('\0') != std::string::npos) throw Error(GDI_ERROR_ARGUMENT, "the text contains a zero byte");
    return text.c_str();
}

// For a C function that takes (string, length, resultlength, object).
template <size_t Room, class Get, class Object>
std::string string_of(Get get, Object object) {
    std::array<char, Room> text{};
    size_t length = 0;
    check(get(text.data(), text.size(), &length, object));
    return {text.data(), length};
}

// For one that takes (array, count, resultcount, arguments...). The answer may grow between two calls.
template <class T, class... Parameters, class... Arguments>
std::vector<T> array_of(int (*get)(T*, size_t, size_t*, Parameters...), Arguments... arguments) {
    constexpr size_t kFirstGuess = 64;
    std::vector<T> items(kFirstGuess);
    for (size_t count = 0;; items.resize(count + count / 8 + 1)) {
        if (const int code = get(items.data(), items.size(), &count, arguments...); code != GDI_ERROR_TRUNCATE) {
            check(code);
            items.resize(count);
            return items;
        }
        check(get(nullptr, 0, &count, arguments...));
    }
}

template <class Wrapper, class Handle>
std::vector<Wrapper> wrap(const std::vector<Handle>& handles) {
    return std::vector<Wrapper>(handles.begin(), handles.end());
}

}  // namespace detail
}  // namespace gdi::inline v1
