// Finds the meaning of each column in a table's header.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/column.hpp"

namespace gdi::formats {

enum class Dialect : uint8_t { plain, neo4j, gremlin, ldbc };

struct Header {
    Dialect dialect = Dialect::plain;
    std::vector<Column> columns;

    // The first column with the role, or null.
    const Column* find(Role role) const;
    bool has_keys(Entity entity) const;
};

// Never fails, since it is also tried on rows that are no header. Empty titles give "column1" and so on.
Header read_header(std::span<const std::string> titles, const Source& source);
// Applies the user's types, and refuses what makes no sense. Messages give the cause alone.
Status complete_header(const Source& source, Header& header);

// By its name in any letter case, or by its number from 1.
std::optional<size_t> find_column(std::span<const Column> columns, std::string_view name);

}  // namespace gdi::formats
