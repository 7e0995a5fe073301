// What the user says about the files to read. All that is left unset is detected; the flag that messages name for an
// option stands beside it.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/status.hpp"
#include "formats/row.hpp"
#include "formats/team.hpp"

namespace gdi::formats {

enum class Format : uint8_t {
    // An edge list, a vertex list or a Matrix Market file.
    list,
    // CSV or TSV with a plain, Gephi, neo4j-admin or Gremlin header, or with picked columns.
    table,
    // One file of an LDBC SNB folder.
    ldbc,
};

enum class DecimalMark : uint8_t { point, comma };
enum class DateOrder : uint8_t { day_first, month_first };

struct ReadOptions {
    std::optional<Format> format;             // --format list|table
    std::string encoding;                     // --encoding
    std::optional<bool> header;               // --header, --no-header
    std::optional<char> delimiter;            // --delimiter
    std::optional<char> list_delimiter;       // --list-delimiter
    std::optional<char> quote;                // --quote; '\0' for none
    std::optional<DecimalMark> decimal_mark;  // --decimal-mark point|comma
    std::optional<DateOrder> date_order;      // --date-order dmy|mdy
    std::optional<bool> undirected;           // --undirected, --directed
    // A column's name, or its number from 1.
    std::string id_column;      // --id-column
    std::string source_column;  // --source-column
    std::string target_column;  // --target-column
    // --type COLUMN=TYPE, where TYPE is what may follow the colon in a header, such as "int[]", "label" or "ignore".
    std::vector<std::pair<std::string, std::string>> types;
    bool skip_bad_rows = false;  // --skip-bad-rows
};

struct Source {
    Entity entity = Entity::edge;
    // Of a table, the first file holds the header, and may hold nothing else.
    std::vector<std::string> paths;
    // For every row, before any that it names itself.
    std::vector<std::string> labels;
    // For files that name no ID spaces themselves. Of an edge, `space` is its source's.
    std::string space;
    std::string target_space;
    ReadOptions options;
};

}  // namespace gdi::formats
