// Numbers names in the order of their arrival.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gdi::formats {

class Names {
public:
    const std::vector<std::string>& all() const { return names_; }

    std::optional<uint32_t> find(std::string_view name) const {
        const auto found = numbers_.find(name);
        return found == numbers_.end() ? std::nullopt : std::optional(found->second);
    }

    // The name may be there already.
    uint32_t add(std::string_view name) {
        if (const auto number = find(name)) return *number;
        const auto number = static_cast<uint32_t>(names_.size());
        numbers_.emplace(name, number);
        names_.emplace_back(name);
        return number;
    }

private:
    std::map<std::string, uint32_t, std::less<>> numbers_;
    std::vector<std::string> names_;
};

}  // namespace gdi::formats
