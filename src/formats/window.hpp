// A sliding view of whole lines over one part of a file.
//
// 1. The body of a file is cut into equal byte ranges, and a row belongs to the range in which it starts. The view
//    reaches past the range's end for as long as the last row needs.
// 2. [at(), end()) holds whole lines only, each with its line end; the file's last line is given one if it has none.
// 3. kPadding bytes after end() can be read, so that parsers need not test for the end inside a line.
#pragma once

#include <memory>
#include <vector>

#include "base/status.hpp"
#include "formats/input.hpp"

namespace gdi::formats {

// Where the rows begin, below any comments and header.
struct Body {
    uint64_t offset = 0;
    uint64_t lines_before = 0;
};

class Window {
public:
    static constexpr size_t kPadding = 16;

    // Local.
    Window(Input& input, uint64_t body_offset);

    const char* at() const { return at_; }
    // Rows that start at or after this belong to the next part, or to the next view.
    const char* stop() const { return stop_; }
    const char* end() const { return end_; }
    void advance(const char* to) { at_ = to; }

    // Whether a row of this part starts at at(). May move the text.
    bool more();
    // Moves the text, and adds lines after end(). False if there are none.
    bool extend();
    // Why more() or extend() said no, if it was not the end. The cause alone.
    const Status& failure() const { return failure_; }

private:
    Status seek(Input& input, uint64_t body_offset);
    bool make_room();
    void fill();

    std::unique_ptr<Stream> stream_;
    std::vector<char> text_;
    // Offsets in the file, of text_[0] and of the end of this part's range.
    uint64_t offset_ = 0;
    uint64_t range_end_ = 0;
    size_t filled_ = 0;
    bool stream_ended_ = false;
    const char* at_ = nullptr;
    const char* stop_ = nullptr;
    const char* end_ = nullptr;
    Status read_failure_;
    Status failure_;
};

}  // namespace gdi::formats
