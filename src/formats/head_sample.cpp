#include "formats/head_sample.hpp"

#include <array>

#include "formats/encoding.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

constexpr size_t kSampleRows = 256;
constexpr std::string_view kListDelimiters = "\t;,| ";

std::string without_quoted_text(std::string_view line) {
    std::string bare;
    bool quoted = false;
    for (const char c : line) {
        quoted = quoted != (c == '"');
        if (!quoted) bare += c;
    }
    return bare;
}

char suggested_delimiter(std::string_view line) {
    const std::string bare = without_quoted_text(trim(line));
    const std::vector<std::string_view> words = words_of(bare);
    // Whatever follows two plain numbers is a value, which may hold a decimal comma.
    if (words.size() >= 2 && all_digits(words[0]) && all_digits(words[1])) return ' ';
    const bool tab_is_padding = bare.find(",\t") != std::string::npos || bare.find(";\t") != std::string::npos;
    if (has(bare, '\t') && !tab_is_padding) return has(bare, ' ') ? '\t' : ' ';
    for (const char delimiter : {';', '|', ','}) {
        if (has(bare, delimiter)) return delimiter;
    }
    return ' ';
}

}  // namespace

std::vector<std::string_view> words_of(std::string_view text) {
    std::vector<std::string_view> words;
    for (text = trim(text); !text.empty() && words.size() < 64; text = trim(text.substr(words.back().size()))) {
        words.push_back(text.substr(0, text.find_first_of(" \t")));
    }
    return words;
}

HeadSample::HeadSample(const Input& input) : input_(input) {
    HeadLines lines(input.head());
    start_ = {lines.offset(), 0};
    SampleLine line{{}, {}, start_};
    while (rows_.size() < kSampleRows && lines.next(line.text)) {
        line.start = line.next;
        line.next = {lines.offset(), lines.lines_before()};
        if (input.charset() == Charset::windows_1252 || !is_utf8(line.text)) {
            line.text = from_windows_1252(line.text, arena_);
        }
        if (line.number() == 1 && line.text.size() == 5 && lower(line.text).starts_with("sep=") &&
            can_delimit(line.text.back())) {
            declared_delimiter_ = line.text.back();
            start_ = line.next;
        } else if (is_comment(line.text)) {
            if (rows_.empty() && comments_.size() < kSampleRows) comments_.push_back(line);
        } else if (!trim(line.text).empty()) {
            rows_.push_back(line);
        }
    }
}

Status HeadSample::refuse_foreign_format() const {
    if (rows_.empty()) return {};
    const std::string first = lower(trim(rows_[0].text).substr(0, 64));
    const auto starts = [&](std::initializer_list<std::string_view> openings) {
        return std::any_of(openings.begin(), openings.end(), [&](auto opening) { return first.starts_with(opening); });
    };
    std::string_view kind;
    if (starts({"<?xml", "<graphml", "<gexf"})) kind = "XML";
    if (starts({"<!doctype", "<html"})) kind = "a web page";
    if (starts({"{\"", "{ \"", "[{", "[["}) || is_one_of(first, {"{", "["})) kind = "JSON";
    if (starts({"*vertices", "*network"})) kind = "a Pajek file";
    if (starts({"graph [", "creator \""})) kind = "GML";
    if (starts({"graph ", "digraph ", "strict "}) && has(first, '{')) kind = "a Graphviz file";
    if (starts({"version https://git-lfs"})) kind = "a Git LFS pointer";
    if (kind.empty()) return {};
    return error(GDI_ERROR_FILE_FORMAT, "{}:{}: this is {}, not an edge list or a table", input_.name(),
                 rows_[0].number(), kind);
}

char HeadSample::likely_delimiter() const {
    if (declared_delimiter_) return *declared_delimiter_;
    std::array<size_t, kListDelimiters.size()> votes{};
    size_t with_tab = 0;
    for (const SampleLine& row : rows_) {
        ++votes[kListDelimiters.find(suggested_delimiter(row.text))];
        with_tab += has(trim(row.text), '\t') ? 1 : 0;
    }
    // A few names with spaces in them, among tabs throughout, show that only tabs separate.
    if (votes[0] > 0 && with_tab == rows_.size()) return '\t';
    const size_t most = *std::max_element(votes.begin(), votes.end());
    // In a tie the earlier row decides, so that the later one is the bad one.
    for (const SampleLine& row : rows_) {
        const char delimiter = suggested_delimiter(row.text);
        if (votes[kListDelimiters.find(delimiter)] == most) return delimiter;
    }
    return ' ';
}

}  // namespace gdi::formats
