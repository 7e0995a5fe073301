#include "formats/list_line.hpp"

#include "base/status.hpp"
#include "formats/input.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

class ListSplitter {
public:
    ListSplitter(std::string_view line, char delimiter, Arena& arena)
        : rest_(delimiter == ' ' ? trim(line) : line), delimiter_(delimiter), arena_(arena) {}

    std::string split(ListFields& fields) {
        for (bool more = true; more; more = take_delimiter()) {
            skip_padding();
            if (delimiter_ == ' ' && fields.count >= 2 && rest_.starts_with('#') && is_comment(rest_)) break;
            std::string_view field;
            std::string cause = rest_.starts_with('"') ? take_quoted(field) : take_plain(field);
            if (!cause.empty()) return cause;
            if (fields.count < fields.text.size()) fields.text[fields.count] = field;
            ++fields.count;
            if (!field.empty()) fields.filled = fields.count;
        }
        return {};
    }

private:
    bool is_delimiter(char c) const { return c == delimiter_ || (delimiter_ == ' ' && c == '\t'); }

    void skip_padding() {
        while (!rest_.empty() && is_blank(rest_[0]) && (delimiter_ == ' ' || rest_[0] != delimiter_)) {
            rest_.remove_prefix(1);
        }
    }

    bool take_delimiter() {
        if (rest_.empty()) return false;
        rest_.remove_prefix(1);
        return true;
    }

    std::string_view take_until_delimiter() {
        size_t size = 0;
        while (size < rest_.size() && !is_delimiter(rest_[size])) ++size;
        const std::string_view taken = rest_.substr(0, size);
        rest_.remove_prefix(size);
        return trim(taken);
    }

    std::string take_plain(std::string_view& field) {
        field = take_until_delimiter();
        if (delimiter_ != ' ' || !(field.ends_with(',') || field.ends_with(';'))) return {};
        return fmt::format("{} ends in a delimiter, but the file's fields are separated by spaces", printable(field));
    }

    std::string take_quoted(std::string_view& field) {
        size_t close = rest_.find('"', 1);
        while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\"")) {
            close = rest_.find('"', close + 2);
        }
        if (close == std::string_view::npos) return "a quote is not closed on its line";
        field = undouble(rest_.substr(1, close - 1), '"', arena_);
        rest_.remove_prefix(close + 1);
        const std::string_view after = take_until_delimiter();
        return after.empty() ? std::string() : fmt::format("{} follows a closing quote", printable(after));
    }

    std::string_view rest_;
    char delimiter_;
    Arena& arena_;
};

}  // namespace

std::string split_list_line(std::string_view line, char delimiter, Arena& arena, ListFields& fields) {
    fields = {};
    // Files that were joined have marks in the middle, and old Windows tools end a file with Ctrl-Z.
    take_prefix(line, kByteOrderMark);
    if (is_comment(line) || line == "\x1A") return {};
    for (const char c : line) {
        if (static_cast<uint8_t>(c) < ' ' && c != '\t' && c != delimiter) {
            return fmt::format("the line holds the control character {}", printable({&c, 1}));
        }
    }
    return ListSplitter(line, delimiter, arena).split(fields);
}

}  // namespace gdi::formats
