// One input file as a team sees it: opened, unpacked, and its start known to all, so that every rank makes the same
// guesses about it.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "base/status.hpp"
#include "formats/file.hpp"
#include "formats/stream.hpp"
#include "formats/team.hpp"

namespace gdi::formats {

// How to take bytes beyond ASCII. With `either`, the rows themselves show which it is.
enum class Charset : uint8_t { either, utf8, windows_1252 };

struct InputOptions {
    // A name that iconv knows; empty to detect it.
    std::string encoding;
    // For a format whose delimiters and data may be control characters.
    bool allow_control_characters = false;
};

// Offsets count bytes of the unpacked text, in which UTF-16 has become UTF-8 and a byte-order mark is still present.
class Input {
public:
    // Collective, with the same result everywhere.
    Status open(const std::string& path, const InputOptions& options, const Team& team);

    const Team& team() const { return team_; }
    // The file as messages name it.
    const std::string& name() const { return name_; }
    // The first whole lines: over 100 KiB of them and some that are no comments, if the file has as much.
    std::string_view head() const { return head_; }
    bool head_is_all() const { return head_is_all_; }

    Compression compression() const { return compression_; }
    // The encoding that stream() converts from, if any.
    const std::string& converted_from() const { return converted_from_; }
    Charset charset() const { return charset_; }

    // Whether every part can read at any offset. If not, part 0 alone can read, and only from the start.
    bool splittable() const { return splittable_; }
    // As stored, so perhaps compressed; 0 for a pipe.
    uint64_t size() const { return size_; }
    // The input must outlive the stream, and stay where it is.
    std::unique_ptr<Stream> stream(uint64_t offset);
    // Says that the next pass is the last, so that a pipe need not be copied.
    void read_once() { file_.stop_keeping(); }
    // From now on, the team's meter follows the streams. `verb` is such as "reading".
    void begin_pass(std::string_view verb);

private:
    Status examine(const std::string& path, const InputOptions& options);
    Status choose_encoding(std::string_view start, const std::string& named);
    Status read_head();
    Status tell_team(const Status& examined);
    bool everyone_sees_same_file(const std::string& path);

    Team team_;
    std::string name_;
    File file_;
    std::string head_;
    bool head_is_all_ = false;
    Compression compression_ = Compression::none;
    std::string converted_from_;
    Charset charset_ = Charset::either;
    bool splittable_ = false;
    uint64_t size_ = 0;
    Meter meter_;
};

// A path as messages show it.
std::string file_name(const std::string& path);

// Walks through the lines of a head.
class HeadLines {
public:
    explicit HeadLines(std::string_view head);

    bool next(std::string_view& line);
    // Of the line that next() will give.
    uint64_t offset() const { return offset_; }
    uint64_t lines_before() const { return lines_before_; }

private:
    std::string_view head_;
    size_t offset_;
    uint64_t lines_before_ = 0;
};

// Starts with # or %.
bool is_comment(std::string_view line);

}  // namespace gdi::formats
