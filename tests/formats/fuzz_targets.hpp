// A target for each parser. libFuzzer runs them for long through fuzz.sh, and a seeded test runs them briefly.
#pragma once

#include <vector>

#include "formats/support.hpp"

namespace gdi::formats {

struct FuzzTarget {
    std::string_view name;
    // An input's first byte chooses options, and the rest is the text. A fault fails a gtest expectation.
    void (*check)(uint8_t choice, std::string_view text);
    Texts seeds;

    void run(std::string_view input) const {
        if (!input.empty()) check(static_cast<uint8_t>(input[0]), input.substr(1));
    }
};

const std::vector<FuzzTarget>& fuzz_targets();

}  // namespace gdi::formats
