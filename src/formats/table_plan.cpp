#include "formats/table_plan.hpp"

#include "formats/column_names.hpp"
#include "formats/encoding.hpp"
#include "formats/head_sample.hpp"
#include "formats/limits.hpp"
#include "formats/list_line.hpp"

namespace gdi::formats {
namespace {

constexpr size_t kRecordsOfTitle = 16;
constexpr size_t kSampleRecords = 200;

struct HeadRecord {
    std::vector<std::string> cells;
    size_t filled = 0;
    size_t quoted = 0;
    Body start;
    Body next;
};

// Parses records anywhere in the head of a file.
class HeadRecords {
public:
    explicit HeadRecords(const Input& input) : charset_(input.charset()), text_(input.head()) {
        if (text_.empty() || !is_line_end(text_.back())) text_ += '\n';
        size_ = input.head().size();
        end_ = text_.size();
        text_.append(Window::kPadding, '\0');
    }

    // Nothing if it is malformed or incomplete.
    std::optional<HeadRecord> at(Body start, CsvSyntax syntax) const {
        if (start.offset >= size_) return {};
        Arena arena;
        const auto parse = [&](std::span<Cell> cells) {
            return parse_record(&text_[start.offset], &text_[end_], syntax, arena, cells);
        };
        const Record record = parse({});
        if (record.next == nullptr || record.text_after_quote || record.count > kMaxColumns) return {};
        std::vector<Cell> cells(record.count);
        parse(cells);
        const size_t next = std::min(static_cast<size_t>(record.next - text_.data()), size_);
        HeadRecord result{{}, 0, 0, start, {next, start.lines_before + record.lines}};
        for (const Cell& cell : cells) {
            const bool utf8 = charset_ != Charset::windows_1252 && is_utf8(cell.text);
            result.cells.emplace_back(utf8 ? cell.text : from_windows_1252(cell.text, arena));
            result.filled += trim(cell.text).empty() ? 0 : 1;
            result.quoted += cell.quoted ? 1 : 0;
        }
        return result;
    }

    // The first few that are not blank.
    std::vector<HeadRecord> from(Body start, CsvSyntax syntax, size_t most) const {
        std::vector<HeadRecord> records;
        for (auto record = at(start, syntax); record && records.size() < most; record = at(record->next, syntax)) {
            if (record->filled > 0) records.push_back(*record);
        }
        return records;
    }

private:
    Charset charset_;
    std::string text_;
    size_t size_;
    size_t end_;
};

// The trimmed cells of the columns that `chosen` accepts, without the empty ones.
template <class Chosen>
std::vector<std::string_view> cells_of(const std::vector<HeadRecord>& records, const Header& header, Chosen chosen) {
    std::vector<std::string_view> cells;
    for (const HeadRecord& record : records) {
        for (size_t i = 0; i < std::min(record.cells.size(), header.columns.size()); ++i) {
            if (chosen(header.columns[i]) && !trim(record.cells[i]).empty()) cells.push_back(trim(record.cells[i]));
        }
    }
    return cells;
}

template <class Chosen, class Test>
bool any_cell(const std::vector<HeadRecord>& records, const Header& header, Chosen chosen, Test test) {
    return std::ranges::any_of(cells_of(records, header, chosen), test);
}

class TablePlanner {
public:
    TablePlanner(const Input& input, const Source& source, FilePlan& plan)
        : input_(input), source_(source), options_(source.options), plan_(plan), sample_(input), records_(input) {}

    Status run(bool& found) {
        GDI_TRY(sample_.refuse_foreign_format());
        if (sample_.rows().empty() && sample_.comments().empty()) return {};
        const bool picked =
            !(source_.entity == Entity::vertex ? options_.id_column : options_.source_column + options_.target_column)
                 .empty();
        std::optional<Candidate> best = options_.header == false ? std::nullopt : find_header(source_);
        if (!best && picked) best = first_row_as_table();
        if (!best || !best->header.has_keys(source_.entity)) return refuse_unless_list(picked);
        found = true;
        if (picked) GDI_TRY(doubt_header(*best));
        return adopt(std::move(*best));
    }

private:
    struct Candidate {
        CsvSyntax syntax;
        HeadRecord record;
        Header header;
        bool is_header = true;
        bool below_title = false;
    };

    std::vector<CsvSyntax> syntaxes(std::string_view delimiters) const {
        const std::optional<char> known = options_.delimiter ? options_.delimiter : sample_.declared_delimiter();
        const char quote = options_.quote.value_or(options_.format == Format::ldbc ? '\0' : '"');
        if (known) return {{*known, quote}};
        std::vector<CsvSyntax> all;
        for (const char delimiter : delimiters) all.push_back({delimiter, quote});
        return all;
    }

    // The header that names the keys, under the delimiter that gives it the most columns.
    std::optional<Candidate> find_header(const Source& source) const {
        std::optional<Candidate> best;
        for (const CsvSyntax syntax : syntaxes(",;\t|")) {
            // An edge list's runs of spaces are beyond CSV.
            if (syntax.delimiter == ' ' && source.options.source_column.empty() && !source.options.format) continue;
            std::optional<Candidate> found = find_header(source, syntax);
            if (!found) found = find_header_in_comment(source, syntax);
            if (found && (!best || found->record.filled > best->record.filled)) best = std::move(found);
        }
        return best;
    }

    std::optional<Candidate> find_header(const Source& source, CsvSyntax syntax) const {
        size_t widest_title = 0;
        for (const SampleLine& line :
             std::span(sample_.rows()).first(std::min(sample_.rows().size(), kRecordsOfTitle))) {
            const std::optional<HeadRecord> record = records_.at(line.start, syntax);
            if (!record || record->filled == 0) continue;
            Header header = read_header(record->cells, source);
            const bool alone_and_plain =
                record->cells.size() == 1 && header.dialect == Dialect::plain && !picks_by_name(source);
            if (header.has_keys(source.entity) && record->filled > widest_title && !alone_and_plain) {
                return Candidate{syntax, *record, std::move(header), true, widest_title > 0};
            }
            // What could be data is no title.
            if (looks_numeric(trim(record->cells[0]))) break;
            widest_title = std::max(widest_title, record->filled);
        }
        return {};
    }

    static bool picks_by_name(const Source& source) {
        return !source.options.id_column.empty() && !all_digits(source.options.id_column);
    }

    // As in "# id,name". An edge list's own columns need no such help.
    std::optional<Candidate> find_header_in_comment(const Source& source, CsvSyntax syntax) const {
        if (sample_.comments().empty()) return {};
        std::optional<HeadRecord> record = records_.at(sample_.comments().back().start, syntax);
        if (!record || !record->cells[0].starts_with('#')) return {};
        if (record->cells[0] != "#") record->cells[0].erase(0, 1);
        Header header = read_header(record->cells, source);
        const bool list_fits = source.entity == Entity::vertex ? record->cells.size() == 1
                                                               : record->cells.size() <= kMaxListColumns &&
                                                                     header.find(Role::source) == header.columns.data();
        if (list_fits || !header.has_keys(source.entity)) return {};
        return Candidate{syntax, *record, std::move(header), true, false};
    }

    // For columns that are picked by number in a file without a header, or that spaces separate.
    std::optional<Candidate> first_row_as_table() const {
        std::optional<Candidate> best;
        for (const CsvSyntax syntax : sample_.rows().empty() ? std::vector<CsvSyntax>() : syntaxes(",;\t| ")) {
            const std::optional<HeadRecord> record = records_.at(sample_.rows()[0].start, syntax);
            if (!record || (best && (record->cells.size() <= best->record.cells.size() ||
                                     (syntax.delimiter == ' ' && best->record.cells.size() > 1))))
                continue;
            best = Candidate{syntax, *record, read_header(record->cells, source_), true, false};
        }
        if (best && options_.header == false) treat_as_data(*best);
        return best;
    }

    void treat_as_data(Candidate& candidate) const {
        candidate.is_header = false;
        candidate.header = read_header(std::vector<std::string>(candidate.record.cells.size()), source_);
    }

    // Numbers fit any row, so they do not show whether the first is a header.
    Status doubt_header(Candidate& candidate) const {
        const auto by_name = [](const std::string& name) { return !name.empty() && !all_digits(name); };
        const bool named = source_.entity == Entity::vertex
                               ? by_name(options_.id_column)
                               : by_name(options_.source_column) || by_name(options_.target_column);
        if (named || options_.header || candidate.header.dialect != Dialect::plain) return {};
        const std::vector<std::string>& first = candidate.record.cells;
        const std::vector<HeadRecord> below = records_.from(candidate.record.next, candidate.syntax, kSampleRecords);
        bool word_over_numbers = false;
        for (size_t i = 0; i < first.size(); ++i) {
            word_over_numbers =
                word_over_numbers || (!below.empty() && !trim(first[i]).empty() && !looks_numeric(trim(first[i])) &&
                                      std::all_of(below.begin(), below.end(), [&](const HeadRecord& row) {
                                          return i < row.cells.size() && looks_numeric(trim(row.cells[i]));
                                      }));
        }
        const bool has_number =
            std::any_of(first.begin(), first.end(), [](const std::string& cell) { return looks_numeric(trim(cell)); });
        if (has_number == word_over_numbers) {
            return refuse(candidate.record.start, "the row may be a header or data; pass --header or --no-header");
        }
        if (has_number) treat_as_data(candidate);
        return {};
    }

    Status refuse(Body at, std::string_view cause, int code = GDI_ERROR_FILE_FORMAT) const {
        return error(code, "{}:{}: {}", input_.name(), at.lines_before + 1, cause);
    }

    Status refuse_unless_list(bool picked) const {
        if (sample_.rows().empty()) return {};
        const bool vertices = source_.entity == Entity::vertex;
        Source other;
        other.entity = vertices ? Entity::edge : Entity::vertex;
        const std::optional<Candidate> mistaken =
            options_.header == false || picked ? std::nullopt : find_header(other);
        if (mistaken && (vertices || !options_.header)) {
            return refuse(mistaken->record.start, vertices ? "this is the header of a file of edges, not of vertices"
                                                           : "this is the header of a file of vertices; if it holds "
                                                             "edges, pass --source-column and --target-column");
        }
        const std::optional<Candidate> first = first_row_as_table();
        const size_t width = first && first->syntax.delimiter != ' ' ? first->record.filled : 1;
        if (!picked && !options_.format && width <= (vertices ? 1 : kMaxListColumns)) return {};
        return refuse(sample_.rows()[0].start,
                      fmt::format("{} lacks {}; name or number {}", printable(sample_.rows()[0].text),
                                  picked ? "a column that was asked for"
                                         : (vertices ? "an ID column" : "source and target columns"),
                                  vertices ? "it with --id-column" : "them with --source-column and --target-column"));
    }

    Status adopt(Candidate chosen) {
        TableLayout layout{chosen.syntax,
                           chosen.is_header ? chosen.record.next : chosen.record.start,
                           chosen.record.cells.size(),
                           {},
                           chosen.record.quoted >= chosen.record.filled};
        if (chosen.is_header) layout.header = chosen.record.cells;
        plan_.header = std::move(chosen.header);
        if (const Status status = complete_header(source_, plan_.header); !status.ok()) {
            return refuse(chosen.record.start, status.message(), status.code());
        }
        if (chosen.below_title) {
            plan_.notices.push_back(fmt::format("{}:{}: this is read as the header, and what is above it as a title",
                                                input_.name(), chosen.record.start.lines_before + 1));
        }
        if (!options_.quote && plan_.header.dialect == Dialect::neo4j && uses_single_quotes(layout))
            layout.syntax.quote = '\'';
        const std::vector<HeadRecord> rows = records_.from(layout.body, layout.syntax, kSampleRecords);
        choose_list_delimiter(layout, rows);
        find_gephi_direction(rows);
        note_numeric_keys(rows);
        plan_.decimal_commas = layout.syntax.delimiter == ';';
        plan_.layout = std::move(layout);
        return {};
    }

    bool uses_single_quotes(const TableLayout& layout) const {
        const auto all = [](const Column&) { return true; };
        const auto bare = records_.from(layout.body, {layout.syntax.delimiter, '\0'}, kSampleRecords);
        if (any_cell(bare, plan_.header, all, [](std::string_view text) { return text.starts_with('"'); }))
            return false;
        const auto rows = records_.from(layout.body, {layout.syntax.delimiter, '\''}, kSampleRecords);
        const bool guarded = std::any_of(plan_.header.columns.begin(), plan_.header.columns.end(),
                                         [](const Column& c) { return c.guarded; });
        return !guarded && rows.size() == bare.size() &&
               std::any_of(rows.begin(), rows.end(), [](const HeadRecord& row) { return row.quoted > 0; });
    }

    // Semicolons, unless they separate the fields and no list shows one.
    void choose_list_delimiter(const TableLayout& layout, const std::vector<HeadRecord>& rows) {
        const bool semicolons =
            layout.syntax.delimiter != ';' ||
            any_cell(
                rows, plan_.header, [](const Column& column) { return column.list || column.multiple; },
                [](std::string_view text) { return has(text, ';'); });
        plan_.list_delimiter = options_.list_delimiter.value_or(semicolons ? ';' : '|');
    }

    void note_numeric_keys(const std::vector<HeadRecord>& rows) {
        const auto key = [](const Column& column) { return is_key_role(column.role); };
        const bool numeric = are_mostly_numbers(cells_of(rows, plan_.header, key));
        for (Column& column : plan_.header.columns) column.numeric_keys = numeric && key(column);
    }

    void find_gephi_direction(const std::vector<HeadRecord>& rows) {
        const auto index = find_column(plan_.header.columns, "type");
        if (!index || source_.entity != Entity::edge) return;
        Column& column = plan_.header.columns[*index];
        const auto it = [&](const Column& other) { return &other == &column; };
        const auto direction = [](std::string_view text) { return is_one_of(lower(text), {"directed", "undirected"}); };
        // A few other words among them are mistakes, which must not make every edge directed.
        const std::vector<std::string_view> words = cells_of(rows, plan_.header, it);
        if (column.role == Role::property && !column.declared && !words.empty() &&
            2 * std::ranges::count_if(words, direction) >= std::ssize(words)) {
            column.role = Role::undirected;
        }
    }

    const Input& input_;
    const Source& source_;
    const ReadOptions& options_;
    FilePlan& plan_;
    HeadSample sample_;
    HeadRecords records_;
};

}  // namespace

Status plan_table(const Input& input, const Source& source, FilePlan& plan, bool& found) {
    return TablePlanner(input, source, plan).run(found);
}

Status plan_table_part(const Input& input, const Source& source, const FilePlan& first, FilePlan& plan) {
    plan = first;
    plan.notices.clear();
    auto& layout = std::get<TableLayout>(plan.layout);
    layout.body = HeadSample(input).start();
    const HeadRecords records(input);
    const std::vector<HeadRecord> top = records.from(layout.body, layout.syntax, 1);
    if (!top.empty() && !layout.header.empty()) {
        Source unpicked;
        unpicked.entity = source.entity;
        if (top[0].cells == layout.header) {
            layout.body = top[0].next;
        } else if (read_header(top[0].cells, unpicked).has_keys(source.entity)) {
            return error(GDI_ERROR_FILE_FORMAT, "{}:{}: the header differs from that of {}; give the files separately",
                         input.name(), top[0].start.lines_before + 1, file_name(source.paths[0]));
        }
    }
    return {};
}

}  // namespace gdi::formats
