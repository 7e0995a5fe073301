// The words that people put above the columns of a graph file.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace gdi::formats {

enum class Meaning : uint8_t { none, id, source, target };

// In lower case, and without spaces and the punctuation that joins words.
std::string plain_name(std::string_view name);
// Knows "Source", "from_id", "ToNodeId", ":START_ID" and the like.
Meaning meaning_of(std::string_view name);
// Such as "node_1" and "node_2". These could as well be IDs, so they count only above rows that look different.
bool is_numbered_pair(std::string_view first, std::string_view second);
// What spreadsheets put before a row of sums.
bool names_a_total(std::string_view text);
// Whether more than half of these keys have the look of numbers, leaving such words aside.
bool are_mostly_numbers(std::span<const std::string_view> keys);
// Such as "born", "start_date" or "createdAt".
bool names_a_date(std::string_view name);
// The name as advice about a flag may show it: itself if a shell would leave it alone, and otherwise "COLUMN".
std::string_view column_word(std::string_view name);

}  // namespace gdi::formats
