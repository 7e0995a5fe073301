#include "formats/list_plan.hpp"

#include <charconv>

#include "formats/column_names.hpp"
#include "formats/head_sample.hpp"
#include "formats/list_line.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

// How far down a header may stand, below a title.
constexpr size_t kTitleRows = 8;

std::optional<uint64_t> whole_number(std::string_view text) {
    uint64_t value = 0;
    if (!all_digits(text) || std::from_chars(text.begin(), text.end(), value).ec != std::errc()) return {};
    return value;
}

// The first comment if it starts with percent signs: in lower case, and without them.
std::string banner_of(const HeadSample& sample) {
    std::string_view text = sample.comments().empty() ? "" : trim(sample.comments()[0].text);
    if (!text.starts_with('%')) return {};
    while (take_prefix(text, "%")) {
    }
    return lower(trim(text));
}

std::string_view first_word(std::string_view text) {
    return text.substr(0, std::min(text.find_first_of(" \t"), text.find(kNoBreakSpace)));
}

class ListPlanner {
public:
    ListPlanner(const Input& input, Entity entity, const ReadOptions& options, ListPlan& plan)
        : input_(input), options_(options), plan_(plan), sample_(input), ids_(entity == Entity::edge ? 2 : 1) {}

    Status run() {
        plan_.body = sample_.start();
        GDI_TRY(sample_.refuse_foreign_format());
        GDI_TRY(read_banner());
        if (plan_.matrix) return {};
        split_rows();
        GDI_TRY(find_header());
        count_columns();
        note_numeric_keys();
        note_possible_sizes();
        return {};
    }

private:
    struct Row {
        SampleLine line;
        ListFields fields;
    };
    using Rows = std::span<const Row>;

    Status refuse(const SampleLine& line, std::string_view cause) const {
        return error(GDI_ERROR_FILE_FORMAT, "{}:{}: {}", input_.name(), line.number(), cause);
    }

    Status read_banner() {
        if (sample_.comments().empty()) return {};
        const std::string banner = banner_of(sample_);
        if (first_word(banner) == "matrixmarket") return read_matrix(banner);
        plan_.bipartite = first_word(banner) == "bip";
        plan_.layout.undirected =
            first_word(banner) == "sym" || lower(sample_.comments()[0].text).starts_with("# undirected graph");
        return {};
    }

    Status read_matrix(std::string_view banner) {
        const SampleLine& top = sample_.comments()[0];
        if (ids_ == 1) return refuse(top, "this is a Matrix Market file, not a vertex list");
        Matrix& matrix = plan_.matrix.emplace();
        if (const Status status = read_matrix_banner(banner, matrix); !status.ok())
            return refuse(top, status.message());
        if (sample_.rows().empty()) return refuse(top, "the Matrix Market file has no size line");
        const SampleLine& sizes = sample_.rows()[0];
        if (const Status status = read_matrix_sizes(sizes.text, matrix); !status.ok())
            return refuse(sizes, status.message());
        plan_.layout = {' ', matrix.has_values ? 3U : 2U, matrix.symmetric};
        plan_.bipartite = matrix.rows != matrix.columns;
        plan_.body = sizes.next;
        return {};
    }

    void split_rows() {
        plan_.layout.delimiter = options_.delimiter.value_or(sample_.likely_delimiter());
        for (const SampleLine& line : sample_.rows()) {
            Row row{line, {}};
            const bool good = split_list_line(line.text, plan_.layout.delimiter, arena_, row.fields).empty();
            if (good && row.fields.filled > 0) rows_.push_back(row);
        }
    }

    static bool is_numeric_column(Rows rows, size_t column) {
        const auto numeric = [&](const Row& row) { return looks_numeric(row.fields.text[column]); };
        const auto numeric_or_absent = [&](const Row& row) { return row.fields.text[column].empty() || numeric(row); };
        return std::any_of(rows.begin(), rows.end(), numeric) &&
               std::all_of(rows.begin(), rows.end(), numeric_or_absent);
    }

    // Words above columns of numbers.
    bool stands_out(const Row& row, Rows below) const {
        const auto word_over_numbers = [&](size_t column) {
            const std::string_view text = row.fields.text[column];
            return !text.empty() && !looks_numeric(text) && is_numeric_column(below, column);
        };
        if (looks_numeric(row.fields.text[0]) || looks_numeric(row.fields.text[ids_ - 1])) return false;
        if (meaning_of(row.fields.text[0]) != Meaning::none && word_over_numbers(ids_ - 1)) return true;
        return (word_over_numbers(0) && word_over_numbers(ids_ - 1)) || (ids_ == 2 && word_over_numbers(2));
    }

    static bool names(const Row& row, Meaning meaning) {
        return std::any_of(row.fields.text.begin(), row.fields.text.end(),
                           [&](std::string_view text) { return meaning_of(text) == meaning; });
    }
    bool names_ids(const Row& row) const {
        return ids_ == 1 ? meaning_of(row.fields.text[0]) == Meaning::id
                         : names(row, Meaning::source) && names(row, Meaning::target);
    }

    // A graph of words may well have an edge from "start" to "end".
    bool recurs_as_id(const Row& row, Rows below) const {
        const auto& words = row.fields.text;
        return ids_ == 2 && std::any_of(below.begin(), below.end(), [&](const Row& other) {
                   const auto& ids = other.fields.text;
                   return ids != words &&
                          (is_one_of(ids[0], {words[0], words[1]}) || is_one_of(ids[1], {words[0], words[1]}));
               });
    }

    // Rows above a header are a title only if they cannot be taken for data.
    bool is_title(Rows above, const Row& header, Rows below) const {
        return std::all_of(above.begin(), above.end(), [&](const Row& row) {
            return !looks_numeric(row.fields.text[0]) &&
                   (row.fields.filled != header.fields.filled || is_numeric_column(below, 0));
        });
    }

    Status find_header() {
        if (rows_.empty() || options_.header == false) return {};
        const Rows rows = rows_;
        for (size_t i = 0; i < std::min(rows.size(), kTitleRows); ++i) {
            const Rows below = rows.subspan(i + 1);
            if (!names_ids(rows[i]) || !is_title(rows.first(i), rows[i], below)) continue;
            return !options_.header && recurs_as_id(rows[i], below) ? refuse_to_guess(rows[i]) : take_header(i);
        }
        if (options_.header) return take_header(0);
        if (stands_out(rows[0], rows.subspan(1))) {
            const auto& names = rows[0].fields.text;
            return is_numbered_pair(names[0], names[1]) ? take_header(0) : refuse_to_guess(rows[0]);
        }
        if (!looks_numeric(rows[0].fields.text[0]) && !recurs_as_id(rows[0], rows.subspan(1))) {
            notice(rows[0], "is read as data; pass --header if it names the columns");
        }
        return {};
    }

    Status refuse_to_guess(const Row& row) const {
        return refuse(row.line,
                      fmt::format("{} may be a header or data; pass --header or --no-header, or start the line "
                                  "with # to leave it out",
                                  printable(row.line.text)));
    }

    void notice(const Row& row, std::string_view what) {
        plan_.notices.push_back(
            fmt::format("{}:{}: {} {}", input_.name(), row.line.number(), printable(row.line.text), what));
    }

    Status take_header(size_t index) {
        const Row& header = rows_[index];
        const auto& names = header.fields.text;
        const bool in_order = meaning_of(names[0]) == Meaning::source && meaning_of(names[1]) == Meaning::target;
        if (ids_ == 2 && names_ids(header) && !in_order) {
            return refuse(header.line,
                          "an edge list must have the source in its first column and the target in its second");
        }
        notice(header, index == 0 ? "is read as a header" : "is read as a header, and what is above it as a title");
        plan_.names.assign(names.begin(), names.end());
        plan_.body = header.line.next;
        rows_.erase(rows_.begin(), rows_.begin() + static_cast<ptrdiff_t>(index) + 1);
        return {};
    }

    // The commonest count, so that an odd first row is the one that gets the blame.
    void count_columns() {
        const size_t widest = ids_ == 1 ? 1 : kMaxListColumns;
        const auto width = [&](const Row& row) {
            return std::min(row.fields.count, std::max(widest, row.fields.filled));
        };
        std::array<size_t, kMaxListColumns + 1> counts{};
        for (const Row& row : rows_) {
            if (width(row) >= ids_ && width(row) <= widest) ++counts[width(row)];
        }
        const size_t most = *std::max_element(counts.begin(), counts.end());
        const auto first = std::find_if(rows_.begin(), rows_.end(), [&](const Row& row) {
            return most > 0 && width(row) <= widest && counts[width(row)] == most;
        });
        const size_t otherwise = rows_.empty() && input_.head_is_all() ? 0 : ids_;
        plan_.layout.columns = static_cast<uint32_t>(first == rows_.end() ? otherwise : width(*first));
    }

    void note_numeric_keys() {
        std::vector<std::string_view> keys;
        for (const Row& row : rows_) keys.insert(keys.end(), row.fields.text.begin(), row.fields.text.begin() + ids_);
        plan_.numeric_keys = are_mostly_numbers(keys);
    }

    // "VERTICES EDGES" or "ROWS COLUMNS ENTRIES", with no ID below it larger than the first number.
    void note_possible_sizes() {
        if (ids_ == 1 || rows_.size() < 4 || options_.header || !plan_.names.empty()) return;
        const ListFields& first = rows_[0].fields;
        const auto vertices = whole_number(first.text[0]);
        if (!vertices || !(first.count == 2 || (first.count == 3 && first.text[0] == first.text[1]))) return;
        const bool bounded = std::all_of(rows_.begin() + 1, rows_.end(), [&](const Row& row) {
            return whole_number(row.fields.text[0]).value_or(UINT64_MAX) <= *vertices &&
                   whole_number(row.fields.text[1]).value_or(UINT64_MAX) <= *vertices;
        });
        if (bounded) plan_.announced_rows = whole_number(first.text[first.count - 1]);
        plan_.first_row_line = rows_[0].line.number();
    }

    const Input& input_;
    const ReadOptions& options_;
    ListPlan& plan_;
    HeadSample sample_;
    // The number of ID columns.
    size_t ids_;
    Arena arena_;
    std::vector<Row> rows_;
};

}  // namespace

bool has_list_banner(const Input& input) {
    return is_one_of(first_word(banner_of(HeadSample(input))), {"matrixmarket", "sym", "asym", "bip"});
}

Status plan_list(const Input& input, Entity entity, const ReadOptions& options, ListPlan& plan) {
    return ListPlanner(input, entity, options, plan).run();
}

}  // namespace gdi::formats
