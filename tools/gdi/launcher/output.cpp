#include "launcher/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>

namespace gdi::launcher {
namespace {

// A longer line is passed on in parts.
constexpr size_t kLongestLine = size_t{16} << 20;
// How long a prompt or a progress bar waits for its line to end, on a terminal.
constexpr std::chrono::milliseconds kPromptDelay{100};

bool never_blocks(int descriptor) {
    struct stat file{};
    return fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode);
}

bool has_room(int descriptor) {
    pollfd room{descriptor, POLLOUT, 0};
    return poll(&room, 1, 0) > 0;
}

}  // namespace

Merger::Merger(int destination, bool one_writer)
    : destination_(destination),
      one_writer_(one_writer),
      is_terminal_(isatty(destination) != 0),
      is_file_(never_blocks(destination)) {}

void Merger::add(Descriptor pipe) {
    fcntl(pipe.get(), F_SETFL, O_NONBLOCK);
    sources_.push_back({std::move(pipe), {}, {}});
}

void Merger::watch(std::vector<pollfd>& watched) {
    first_watched_ = watched.size();
    watched_sources_.clear();
    if (!all_written()) {
        watched.push_back({destination_, POLLOUT, 0});
        return;
    }
    for (size_t source = 0; source < sources_.size(); ++source) {
        if (!sources_[source].pipe.is_open()) continue;
        watched.push_back({sources_[source].pipe.get(), POLLIN, 0});
        watched_sources_.push_back(source);
    }
}

void Merger::pump(const std::vector<pollfd>& watched) {
    for (size_t i = 0; i < watched_sources_.size(); ++i) {
        Source& source = sources_[watched_sources_[i]];
        if (watched[first_watched_ + i].revents != 0) {
            read_from(source);
        } else if (is_terminal_ && Clock::now() >= source.last_read + kPromptDelay) {
            release(source, source.unfinished_line.size());
        }
    }
    write_queue();
}

Clock::time_point Merger::deadline() const {
    Clock::time_point earliest = Clock::time_point::max();
    if (!is_terminal_ || !all_written()) return earliest;
    for (const Source& source : sources_) {
        if (!source.unfinished_line.empty()) earliest = std::min(earliest, source.last_read + kPromptDelay);
    }
    return earliest;
}

void Merger::drain() {
    for (Source& source : sources_) {
        while (source.pipe.is_open() && read_from(source)) continue;
        close_source(source);
    }
}

bool Merger::read_from(Source& source) {
    std::array<char, 65536> buffer;
    const ssize_t length = read(source.pipe.get(), buffer.data(), buffer.size());
    if (length <= 0) {
        if (length == 0 || (errno != EAGAIN && errno != EINTR)) close_source(source);
        return false;
    }
    const std::string_view piece(buffer.data(), static_cast<size_t>(length));
    const size_t held = source.unfinished_line.size();
    source.unfinished_line += piece;
    source.last_read = Clock::now();
    if (const size_t line_end = piece.rfind('\n'); line_end != std::string_view::npos) {
        release(source, held + line_end + 1);
    }
    if (one_writer_ || source.unfinished_line.size() > kLongestLine) release(source, source.unfinished_line.size());
    return true;
}

void Merger::close_source(Source& source) {
    source.pipe.close();
    if (source.unfinished_line.empty()) return;
    release(source, source.unfinished_line.size());
    ends_with_last_words_ = true;
}

void Merger::release(Source& source, size_t length) {
    if (length == 0) return;
    // A rank's last line may lack its end. It gets one only if more follows, so that a lone writer's bytes stay exact.
    if (std::exchange(ends_with_last_words_, false)) queue_ += '\n';
    queue_.append(source.unfinished_line, 0, length);
    source.unfinished_line.erase(0, length);
}

void Merger::write_queue() {
    // The destination is shared with other processes, so it cannot be made non-blocking. But a pipe that has any room
    // takes PIPE_BUF bytes at once.
    while (!all_written() && has_room(destination_)) {
        const size_t left = queue_.size() - written_;
        const ssize_t length =
            write(destination_, queue_.data() + written_, is_file_ ? left : std::min<size_t>(left, PIPE_BUF));
        if (length >= 0) {
            written_ += static_cast<size_t>(length);
        } else if (errno != EAGAIN && errno != EINTR) {
            write_error_ = errno;
            written_ = queue_.size();
            sources_.clear();
        }
    }
    if (all_written()) {
        queue_.clear();
        written_ = 0;
    }
}

}  // namespace gdi::launcher
