// One pass over one part of a file, as rows of text cells. Tables and lists look alike from here on.
#pragma once

#include <span>
#include <string_view>

#include "formats/scan.hpp"

namespace gdi::formats {

struct Cell {
    std::string_view text;
    bool quoted = false;
};

struct CellBatch {
    // Row after row, each with the file's number of columns. The text is UTF-8.
    std::span<const Cell> cells;
    std::span<const Position> positions;
};

class CellScan {
public:
    virtual ~CellScan() = default;

    // Local. Valid until the next call; without rows at the end of the part.
    virtual CellBatch next() = 0;
    virtual Scan& scan() = 0;
    // Collective.
    virtual Status finish(Summary& summary) = 0;
};

}  // namespace gdi::formats
