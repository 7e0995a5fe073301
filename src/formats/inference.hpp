// Finds the narrowest type that holds every value of a column.
//
// An observation is a few sets that only shrink and flags that only rise, so the result does not depend on the order of
// the values, nor on how they are shared among ranks.
#pragma once

#include <array>
#include <span>
#include <string>

#include "formats/file_plan.hpp"
#include "formats/wire.hpp"

namespace gdi::formats {

// The first value of some kind, for messages.
struct Example {
    bool found = false;
    Position position{};
    std::string text;
};

struct Observation {
    // Each pair is indexed by DecimalMark or by DateOrder.
    struct Facts {
        std::array<TypeSet, 2> numbers = {kAnyType, kAnyType};
        std::array<TypeSet, 2> dates = {kAnyType, kAnyType};
        std::array<bool, 2> uses_mark{};
        std::array<bool, 2> grouped{};
        bool undotted_dates = false;
        bool zoneless_times = false;
        bool quoted_empty = false;
        // Some value is not a number that a spreadsheet would give for a date between 1900 and 2118.
        bool beyond_serials = false;
        uint64_t values = 0;
        // Those that are something other than text, NaN or an infinity.
        uint64_t typed_values = 0;
    };

    Facts facts;
    Example plain_text;
    Example with_separator;
    Example order_dependent;
    // One of five digits, so not a year.
    Example serial;

    // The text is trimmed and not empty.
    void add(std::string_view text, Position position);
    // After add(), in a column whose name promises dates.
    void add_possible_serial(std::string_view text, Position position);
    void pack(Packer& out) const;
    // Parts must be added in their order.
    void add_part(Unpacker& in);

private:
    bool add_simple_number(std::string_view text, Position position);
};

// Settles the decimal mark and the order of dates for each column of a file, and gives the types that would hold it:
// none for a column without values. Refuses what stays ambiguous.
Status settle_columns(std::span<const Observation> observations, const ReadOptions& options, const Summary& summary,
                      FilePlan& plan, std::vector<TypeSet>& types);

}  // namespace gdi::formats
