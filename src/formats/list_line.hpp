// One line of an edge or vertex list, in its most general form.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "formats/arena.hpp"

namespace gdi::formats {

inline constexpr size_t kMaxListColumns = 4;

struct ListFields {
    // The first few.
    std::array<std::string_view, 2 * kMaxListColumns> text;
    // Of all, and of those up to the last that is not empty. Comments and blank lines have none filled.
    size_t count = 0;
    size_t filled = 0;
};

// A space as the delimiter stands for any run of spaces and tabs. Returns what is wrong with the line, if anything.
std::string split_list_line(std::string_view line, char delimiter, Arena& arena, ListFields& fields);

}  // namespace gdi::formats
