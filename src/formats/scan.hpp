// One rank's pass over its part of a file: the text, the count of lines, and all that went wrong.
//
// A part stops at its own first error and at no other. So every part before the first failing one has counted all its
// lines, and the error that finish() picks is the file's first, with its true line number, for any number of parts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/arena.hpp"
#include "formats/summary.hpp"
#include "formats/window.hpp"

namespace gdi::formats {

enum class BadRows : uint8_t {
    // For callers that have no way to skip, and no flags for a message to name.
    stop,
    stop_and_advise,
    skip,
};

constexpr BadRows bad_rows_for(bool skip) {
    return skip ? BadRows::skip : BadRows::stop_and_advise;
}

// Rows in one batch.
inline constexpr size_t kBatchRows = 1024;

class Scan {
public:
    // Local. The input must outlive the scan.
    Scan(Input& input, Body body, BadRows bad_rows);

    Window& window() { return window_; }
    // For the text of the current batch.
    Arena& arena() { return arena_; }
    bool failed() const { return failure_.has_value(); }
    // Starts a batch, which ends the life of the last one's text. False at the end of the part.
    bool start_batch();

    // Of the row at window().at().
    Position position() const { return position_of(input_.team().part, lines_); }
    void count_lines(uint64_t lines) { lines_ += lines; }
    void count_rows(uint64_t rows) { rows_ += rows; }

    // Makes the current row's text UTF-8, or rejects the row and returns false.
    bool decode(std::string_view& text);
    // Skips the row or ends the part, as the caller chose.
    void reject(std::string cause) { reject(position(), std::move(cause)); }
    // For an earlier row of the current batch. Its error replaces one that was met further down.
    void reject(Position position, std::string cause);
    // Rejects a row that was counted, and says whether to go on.
    bool take_back(Position position, std::string cause) {
        --rows_;
        reject(position, std::move(cause));
        return bad_rows_ == BadRows::skip;
    }
    // The last good row so far, and whether it starts as a spreadsheet's row of sums does.
    void note_last_row(Position position, bool like_sums) { sums_line_ = like_sums ? lines_before(position) : kNever; }
    // A good row with a key that is no whole number, among keys that are.
    void note_odd_key(Position position, std::string_view key) {
        if (odd_key_.line == kNever) odd_key_ = {lines_before(position), printable(key)};
    }
    // Ends the part at the current row.
    void fail(int code, std::string cause);

    // Collective, with the same result everywhere. Adds to the summary's notices, and sets the rest of it.
    Status finish(Summary& summary);

private:
    static constexpr uint64_t kNever = UINT64_MAX;

    struct Trouble {
        uint64_t line;
        Status status;
    };
    struct OddKey {
        uint64_t line = kNever;
        std::string shown;
    };
    // The first lines that show each encoding.
    struct Evidence {
        uint64_t utf8 = kNever;
        uint64_t windows_1252 = kNever;
    };

    Buffer report() const;
    static void point_out(const OddKey& odd_key, uint64_t sums_line, Summary& summary);
    Status judge_encoding(const Evidence& evidence, uint64_t first_error, Summary& summary) const;

    Input& input_;
    Body body_;
    BadRows bad_rows_;
    Window window_;
    Arena arena_;
    uint64_t lines_ = 0;
    uint64_t rows_ = 0;
    uint64_t skipped_ = 0;
    uint64_t sums_line_ = kNever;
    OddKey odd_key_;
    std::vector<Trouble> listed_;
    std::optional<Trouble> failure_;
    Evidence evidence_;
};

}  // namespace gdi::formats
