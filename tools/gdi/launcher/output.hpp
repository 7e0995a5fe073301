// Merges many pipes into one stream, whole lines at a time.
//
// It never blocks, so that a reader who has stopped cannot keep the supervisor from its signals. Instead it stops
// reading, and the ranks wait as they would for that reader.
#pragma once

#include <poll.h>

#include <string>
#include <vector>

#include "launcher/posix.hpp"

namespace gdi::launcher {

class Merger {
public:
    // With one writer there is nothing to keep apart, so nothing is held back.
    Merger(int destination, bool one_writer);

    void add(Descriptor pipe);

    // Appends what to poll for. Then pump() takes the same list, with its results.
    void watch(std::vector<pollfd>& watched);
    void pump(const std::vector<pollfd>& watched);
    // When pump() is due even if nothing happens.
    Clock::time_point deadline() const;

    // Takes what is left in the pipes, whose writers have all ended.
    void drain();
    bool all_written() const { return written_ == queue_.size(); }
    // The errno of a failed write. The pipes are then closed, so that the ranks find out as well.
    int write_error() const { return write_error_; }

private:
    struct Source {
        Descriptor pipe;
        std::string unfinished_line;
        Clock::time_point last_read;
    };

    bool read_from(Source& source);
    void close_source(Source& source);
    void release(Source& source, size_t length);
    void write_queue();

    int destination_;
    bool one_writer_;
    bool is_terminal_;
    bool is_file_;
    std::vector<Source> sources_;
    std::vector<size_t> watched_sources_;
    size_t first_watched_ = 0;
    std::string queue_;
    size_t written_ = 0;
    bool ends_with_last_words_ = false;
    int write_error_ = 0;
};

}  // namespace gdi::launcher
