#include "formats/spec_csv.hpp"

#include "formats/limits.hpp"
#include "formats/scan.hpp"
#include "formats/text.hpp"

namespace gdi::formats {

class SpecCsvReader::State {
public:
    Status open(const std::string& path, const SpecCsvOptions& options, const Team& team) {
        GDI_TRY(check_spec_delimiters(options.field_delimiter, options.element_delimiter));
        options_ = options;
        const Status status = input_.open(path == "-" ? "./-" : path, {"UTF-8", true}, team);
        if (status.code() == GDI_ERROR_ACCESS || status.code() == GDI_ERROR_BAD_FILE) {
            return {GDI_ERROR_NO_SUCH_FILE, std::string(status.message())};
        }
        GDI_TRY(status);
        HeadLines lines(input_.head());
        if (std::string_view header; options.header) lines.next(header);
        input_.read_once();
        scan_.emplace(input_, Body{lines.offset(), lines.lines_before()}, BadRows::stop);
        return {};
    }

    std::span<const SpecRow> next() {
        rows_.clear();
        fields_.clear();
        elements_.clear();
        element_counts_.clear();
        const Window& window = scan_->window();
        while (rows_.empty() && scan_->start_batch()) {
            while (rows_.size() < kBatchRows && window.at() < window.stop() && !scan_->failed()) take_line();
        }
        link_batch();
        scan_->count_rows(rows_.size());
        return rows_;
    }

    Scan& scan() { return *scan_; }
    Summary& summary() { return summary_; }

private:
    void take_line() {
        const char* const last = find_line_end(scan_->window().at());
        std::string_view line = between(scan_->window().at(), last);
        if (*last == '\r' && last[1] != '\n') {
            scan_->reject("a carriage return stands without a line feed; in data, write it as \\r");
        } else if (!line.empty() && scan_->decode(line)) {
            if (std::string cause = split(line); cause.empty()) {
                rows_.push_back({{}, scan_->position()});
            } else {
                scan_->reject(std::move(cause));
            }
        }
        scan_->count_lines(1);
        scan_->window().advance(after_line_end(last));
    }

    // Copies the line without its escapes. Element delimiters stay, so that elements are pieces of their field's text.
    std::string split(std::string_view line) {
        char* out = scan_->arena().allocate(line.size());
        size_t count = 0;
        for (bool more = true; more; more = take_prefix(line, {&options_.field_delimiter, 1})) {
            if (std::string cause = take_field(line, out); !cause.empty()) return cause;
            if (++count > options_.columns)
                return fmt::format("the line has more than the {} fields expected", options_.columns);
        }
        if (count == options_.columns) return {};
        return fmt::format("the line has {} of the {} fields expected", count, options_.columns);
    }

    std::string take_field(std::string_view& line, char*& out) {
        const char* const field = out;
        const char* element = out;
        const size_t elements_before = elements_.size();
        size_t i = 0;
        for (; i < line.size() && line[i] != options_.field_delimiter; ++i, ++out) {
            if (static_cast<size_t>(out - field) == kMaxFieldSize) {
                return fmt::format("a field is longer than the limit of {} MiB", kMaxFieldSize >> 20);
            }
            *out = line[i];
            if (*out == options_.element_delimiter) {
                elements_.push_back(between(element, out));
                element = out + 1;
            } else if (*out == '\\') {
                ++i;
                if (i < line.size() && unescape(line[i], *out)) continue;
                return fmt::format("{} is no escape sequence; write a backslash as \\\\",
                                   printable(line.substr(i - 1, 2)));
            }
        }
        line.remove_prefix(i);
        if (out != field) elements_.push_back(between(element, out));
        fields_.push_back({between(field, out), {}});
        element_counts_.push_back(elements_.size() - elements_before);
        return {};
    }

    bool unescape(char escaped, char& meant) const {
        const size_t letter = std::string_view("nrt").find(escaped);
        meant = letter == std::string_view::npos ? escaped : "\n\r\t"[letter];
        return meant != escaped || escaped == '\\' || escaped == options_.field_delimiter ||
               escaped == options_.element_delimiter;
    }

    // Only now have the vectors stopped moving.
    void link_batch() {
        size_t first = 0;
        for (size_t i = 0; i < fields_.size(); first += element_counts_[i++]) {
            fields_[i].elements = std::span(elements_).subspan(first, element_counts_[i]);
        }
        for (size_t i = 0; i < rows_.size(); ++i) {
            rows_[i].fields = std::span(fields_).subspan(i * options_.columns, options_.columns);
        }
    }

    SpecCsvOptions options_;
    Input input_;
    std::optional<Scan> scan_;
    Summary summary_;
    std::vector<SpecRow> rows_;
    std::vector<SpecField> fields_;
    std::vector<std::string_view> elements_;
    std::vector<size_t> element_counts_;
};

Status check_spec_delimiters(char field_delimiter, char element_delimiter) {
    for (const char c : {field_delimiter, element_delimiter}) {
        if (static_cast<uint8_t>(c) >= 0x80 || has("\n\r\\nrt", c)) {
            return error(GDI_ERROR_DELIMITER,
                         "{} cannot be a delimiter; use ASCII other than a line end, a backslash, n, r or t",
                         printable({&c, 1}));
        }
    }
    if (field_delimiter != element_delimiter) return {};
    return error(GDI_ERROR_DELIMITER, "the field and element delimiters are both {}", printable({&field_delimiter, 1}));
}

SpecCsvReader::SpecCsvReader() = default;
SpecCsvReader::SpecCsvReader(SpecCsvReader&&) noexcept = default;
SpecCsvReader& SpecCsvReader::operator=(SpecCsvReader&&) noexcept = default;
SpecCsvReader::~SpecCsvReader() = default;

Status SpecCsvReader::open(const std::string& path, const SpecCsvOptions& options, const Team& team) {
    state_ = std::make_unique<State>();
    return state_->open(path, options, team);
}

std::span<const SpecRow> SpecCsvReader::next() {
    return state_->next();
}

void SpecCsvReader::reject(Position position, std::string cause) {
    state_->scan().reject(position, std::move(cause));
}

Status SpecCsvReader::finish() {
    while (!next().empty()) {
    }
    return state_->scan().finish(state_->summary());
}

const Summary& SpecCsvReader::summary() const {
    return state_->summary();
}

}  // namespace gdi::formats
