#include "formats/window.hpp"

#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

// Small enough to stay in a core's cache between the copy and the parse.
constexpr size_t kWindowSize = size_t{256} << 10;
// A row of the greatest size with its CRLF.
constexpr size_t kLargestWindow = kMaxRowSize + 2;

// Moves `offset` to the first line start at or after it, or to somewhere at or after `limit`.
Status find_line_start(Input& input, uint64_t& offset, uint64_t limit) {
    const auto stream = input.stream(--offset);
    std::vector<char> block(4096);
    char previous = '\0';
    for (size_t got = block.size(); got == block.size() && offset < limit;) {
        GDI_TRY(stream->read(block, got));
        for (size_t i = 0; i < got; ++i, ++offset) {
            if (previous == '\n' || (previous == '\r' && block[i] != '\n')) return {};
            previous = block[i];
        }
    }
    return {};
}

Status discard(Stream& stream, uint64_t count, std::span<char> scratch) {
    for (size_t got = 1; count > 0 && got > 0; count -= got) {
        GDI_TRY(stream.read(scratch.first(std::min<uint64_t>(count, scratch.size())), got));
    }
    return {};
}

}  // namespace

Window::Window(Input& input, uint64_t body_offset) {
    const size_t size = input.head_is_all() ? std::min(input.head().size() + 1, kWindowSize) : kWindowSize;
    text_.resize(size + kPadding + 1);
    at_ = stop_ = end_ = text_.data();
    failure_ = seek(input, body_offset);
}

Status Window::seek(Input& input, uint64_t body_offset) {
    const Team& team = input.team();
    offset_ = body_offset;
    if (!input.splittable()) {
        if (team.part != 0) return {};
        range_end_ = UINT64_MAX;
        stream_ = input.stream(0);
        return discard(*stream_, body_offset, text_);
    }
    const uint64_t size = input.size() - body_offset;
    offset_ = body_offset + share_before(size, team.part, team.parts);
    range_end_ = body_offset + share_before(size, team.part + 1, team.parts);
    if (offset_ > body_offset) GDI_TRY(find_line_start(input, offset_, range_end_ + 1));
    stream_ = input.stream(offset_);
    return {};
}

bool Window::more() {
    if (at_ < stop_) return true;
    return offset_ + static_cast<size_t>(at_ - text_.data()) < range_end_ && extend();
}

bool Window::extend() {
    const auto had = static_cast<size_t>(end_ - at_);
    while (failure_.ok() && !stream_ended_ && make_room()) {
        fill();
        if (static_cast<size_t>(end_ - at_) > had) return true;
    }
    if (failure_.ok()) failure_ = read_failure_;
    return false;
}

bool Window::make_room() {
    const auto used = static_cast<size_t>(at_ - text_.data());
    const size_t capacity = text_.size() - kPadding - 1;
    if (filled_ - used == kLargestWindow) {
        failure_ = error(GDI_ERROR_FILE_FORMAT, "the row is longer than the limit of {} MiB", kMaxRowSize >> 20);
        return false;
    }
    filled_ -= used;
    offset_ += used;
    std::memmove(text_.data(), at_, filled_);
    // Doubling keeps the cost linear for a parser that starts a long row again after each extension.
    if (filled_ > capacity / 2) text_.resize(std::min(2 * capacity, kLargestWindow) + kPadding + 1);
    return true;
}

void Window::fill() {
    const std::span<char> room = std::span(text_).subspan(filled_, text_.size() - kPadding - 1 - filled_);
    size_t got = 0;
    read_failure_ = stream_->read(room, got);
    filled_ += got;
    stream_ended_ = got < room.size() || !read_failure_.ok();
    if (stream_ended_ && read_failure_.ok() && filled_ > 0 && !is_line_end(text_[filled_ - 1])) text_[filled_++] = '\n';
    text_[filled_] = '\0';

    size_t whole = filled_;
    // A CR at the very end may be half of a CRLF.
    if (!stream_ended_ && text_[whole - 1] == '\r') --whole;
    while (whole > 0 && !is_line_end(text_[whole - 1])) --whole;
    at_ = text_.data();
    end_ = at_ + whole;
    stop_ = at_ + (range_end_ > offset_ ? std::min<uint64_t>(whole, range_end_ - offset_) : 0);
}

}  // namespace gdi::formats
