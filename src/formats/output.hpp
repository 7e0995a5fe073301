// One file that a team writes together. All ranks must see its folder. Every call is collective, with the same result
// everywhere, and the file gets its name only when it is whole.
#pragma once

#include <string>
#include <string_view>

#include "formats/file.hpp"
#include "formats/team.hpp"

namespace gdi::formats {

class Output {
public:
    Output() = default;
    Output(const Output&) = delete;
    Output& operator=(const Output&) = delete;
    // Local. Removes an unfinished file.
    ~Output();

    Status open(const std::string& path, const Team& team);
    // Appends everyone's text in the order of the parts, and says whether there was any.
    Status write(std::string_view mine, bool& anyone_wrote);
    // Replaces any older file of the name.
    Status close();

private:
    // Takes an errno value, or 0.
    Status agree(int problem) const;

    Team team_;
    std::string path_;
    // Set on part 0 while it is unfinished.
    std::string draft_;
    Descriptor descriptor_;
    uint64_t size_ = 0;
};

}  // namespace gdi::formats
