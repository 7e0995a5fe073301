// Vertices and edges as every reader gives them and every writer takes them, whatever the file's format.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "formats/summary.hpp"

namespace gdi::formats {

enum class Entity : uint8_t { vertex, edge };

// One for each datatype of GDI. Where several fit, the earliest is the narrowest.
enum class Type : uint8_t {
    boolean,
    int8,
    int16,
    int32,
    int64,
    uint8,
    uint16,
    uint32,
    uint64,
    float32,
    float64,
    date,
    time,
    datetime,
    decimal,
    bytes,
    text,
};

// None of these has padding, so equal values have equal bytes.
struct Date {
    uint16_t year = 0;
    uint8_t month = 0;
    uint8_t day = 0;
};
struct Time {
    uint16_t hour = 0;
    uint8_t minute = 0;
    uint8_t second = 0;
    uint16_t millisecond = 0;
};
struct DateTime {
    Date date;
    Time time;
    // East of UTC.
    int16_t zone_minutes = 0;
};
// As GDI_SetDecimal takes it, and filled up with zero bytes.
struct Decimal {
    std::array<char, 68> text{};
};

struct Property {
    std::string name;
    Type type = Type::text;
    // A value may have any number of elements, not just one. Not set for text and bytes, where that goes without
    // saying.
    bool list = false;
    // A row may have several values. A list of texts is given in this way.
    bool multiple = false;

    bool operator==(const Property&) const = default;
};

// A set of vertex keys. Keys are unique within a space only.
struct Space {
    // Empty for the default space.
    std::string name;
    // Whether its vertices come as rows, so that an edge to any other key dangles. If not, the edges imply them.
    bool listed = false;
    // For the vertices that edges imply.
    std::optional<uint32_t> label;
};

// Rows refer to these by number.
struct Schema {
    std::vector<std::string> labels;
    std::vector<Property> properties;
    std::vector<Space> spaces;
};

struct Value {
    uint32_t property = 0;
    // The elements one after the other and not aligned: bool, int8_t to double, char, or the structures above.
    Bytes data;

    template <class T>
    size_t count() const {
        return data.size() / sizeof(T);
    }
    template <class T>
    T element(size_t index = 0) const {
        return load<T>(data.data() + index * sizeof(T));
    }
};

struct Row {
    // What edges call the vertex; of an edge, the key of its source. Never empty.
    std::string_view key;
    // Of an edge.
    std::string_view target_key;
    // The ID to store; empty if there is none. A vertex's is its key, except in an export of a graph whose IDs cannot
    // serve as keys.
    std::string_view id;
    // Without repeats.
    std::span<const uint32_t> labels;
    // A missing value is left out.
    std::span<const Value> values;
    Position position{};
    bool undirected = false;
};

}  // namespace gdi::formats
