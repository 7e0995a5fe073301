// The first lines of a file, sorted out for the code that makes guesses from them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "formats/arena.hpp"
#include "formats/input.hpp"
#include "formats/window.hpp"

namespace gdi::formats {

struct SampleLine {
    // In UTF-8.
    std::string_view text;
    Body start;
    Body next;

    uint64_t number() const { return start.lines_before + 1; }
};

// The input must outlive it.
class HeadSample {
public:
    explicit HeadSample(const Input& input);

    // The comments above the first row, and the first few hundred lines that are neither comments nor blank.
    const std::vector<SampleLine>& comments() const { return comments_; }
    const std::vector<SampleLine>& rows() const { return rows_; }
    // After a byte-order mark, and after the line "sep=;" by which spreadsheets declare the delimiter.
    Body start() const { return start_; }
    std::optional<char> declared_delimiter() const { return declared_delimiter_; }

    // Fails for text in a format that no reader here knows, such as XML.
    Status refuse_foreign_format() const;
    // The delimiter that most rows suggest. A space stands for any run of spaces and tabs.
    char likely_delimiter() const;

private:
    const Input& input_;
    Arena arena_;
    std::vector<SampleLine> comments_;
    std::vector<SampleLine> rows_;
    Body start_;
    std::optional<char> declared_delimiter_;
};

// The runs of anything but spaces and tabs; at most the first 64.
std::vector<std::string_view> words_of(std::string_view text);

}  // namespace gdi::formats
