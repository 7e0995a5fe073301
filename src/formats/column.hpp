// What a column of a file means, and how its cells are written.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/status.hpp"
#include "formats/numbers.hpp"
#include "formats/row.hpp"
#include "formats/source.hpp"

namespace gdi::formats {

enum class Role : uint8_t {
    property,
    ignored,
    key,
    source,
    target,
    // An edge's ID, or a vertex's where it is not the key.
    id,
    labels,
    // True or false, or Gephi's "Undirected" or "Directed".
    undirected,
};

constexpr bool is_key_role(Role role) {
    return role == Role::key || role == Role::source || role == Role::target;
}

struct Column {
    // The header's cell, for messages.
    std::string title;
    // Of the property. A key column with a name is a property too.
    std::string name;
    Role role = Role::property;
    // Of the keys in it.
    std::string space;

    // Unset if the values must show it.
    std::optional<Type> declared;
    // A cell holds a list of elements, several values or labels, or both: lists with spaces in them, between
    // delimiters.
    bool list = false;
    bool multiple = false;
    // See escape.hpp. Dates in such a column are also taken as they are, whatever the calendar says.
    bool escaped = false;
    // A cell may start with an apostrophe that keeps spreadsheets from running it.
    bool guarded = false;
    // The header has spaces after its delimiters, so those around cells are layout too.
    bool padded = false;
    // Most of the first keys are numbers, so one such as "Total", "NaN" or "7.0" is suspect.
    bool numeric_keys = false;
    // Gremlin's "\;" is a semicolon inside a value.
    bool backslash_escapes = false;
    // LDBC's dates may be numbers.
    bool epoch_milliseconds = false;
    // Dates are a spreadsheet's counts of days.
    bool serial_days = false;
    // It is declared as fractions in a file with semicolons, so its values must show what 1.234 means.
    bool mark_in_doubt = false;
    // A NaN or an infinity makes the row bad.
    bool finite = false;
    // Keys are the numbers from 1 to this.
    std::optional<uint64_t> greatest_index;

    // Settled once all files have been surveyed. A column without a property gives no values.
    std::optional<uint32_t> property;
    Type type = Type::text;
    NumberStyle number_style;
    DateOrder date_order = DateOrder::day_first;

    bool gives_values() const { return role == Role::property || (role == Role::key && !name.empty()); }
};

// Applies what may follow the colon in a header: "int[]", "ID(Person)", "string{gdi:decimal}", "String(set)". Changes
// nothing if it is none of these.
[[nodiscard]] bool apply_type(std::string_view text, Entity entity, Column& column);

// Reads one cell of a plain, neo4j-admin or Gremlin header. A suffix that is no known type stays part of the name.
Column parse_title(std::string_view title, Entity entity);

}  // namespace gdi::formats
