// Flags whose value is a list.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace gdi::study {

// The items between the commas, without spaces round them. An item may be empty.
inline std::vector<std::string> split_at_commas(std::string_view text) {
    std::vector<std::string> items;
    for (size_t start = 0; start <= text.size();) {
        const size_t end = std::min(text.find(',', start), text.size());
        std::string& item = items.emplace_back(text.substr(start, end - start));
        item.erase(0, item.find_first_not_of(' '));
        item.erase(item.find_last_not_of(' ') + 1);
        start = end + 1;
    }
    return items;
}

}  // namespace gdi::study
