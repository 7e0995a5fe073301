// What all ranks know about a file once they have read it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace gdi::formats {

// Where a row starts. No rank knows its line numbers until those before it have finished, so a position holds the
// part and the line within it. Positions of one file compare in the order of the file, and may travel between ranks.
enum class Position : uint64_t {};

inline constexpr unsigned kPositionLineBits = 44;

constexpr Position position_of(uint32_t part, uint64_t lines) {
    return Position{uint64_t{part} << kPositionLineBits | lines};
}
constexpr uint32_t part_of(Position position) {
    return static_cast<uint32_t>(static_cast<uint64_t>(position) >> kPositionLineBits);
}
constexpr uint64_t lines_before(Position position) {
    return static_cast<uint64_t>(position) & ((uint64_t{1} << kPositionLineBits) - 1);
}

struct Summary {
    // The file as messages name it.
    std::string name;
    uint64_t rows = 0;
    uint64_t skipped = 0;
    // "FILE:LINE: cause" for the first kMaxListedRows skipped rows.
    std::vector<std::string> skipped_rows;
    // Guesses that the user should hear of, such as a header that was passed over; each starts with the file's name.
    std::vector<std::string> notices;
    // The number of each part's first line.
    std::vector<uint64_t> first_lines;

    // Counts from 1. Takes constant time, on any rank, for any rank's position.
    uint64_t line(Position position) const { return first_lines[part_of(position)] + lines_before(position); }
    // "FILE:LINE".
    std::string where(Position position) const { return name + ':' + std::to_string(line(position)); }
};

}  // namespace gdi::formats
