#include "formats/list_scan.hpp"

#include "formats/limits.hpp"
#include "formats/text.hpp"

namespace gdi::formats {

ListScan::ListScan(Input& input, const ListPlan& plan, Entity entity, BadRows bad_rows)
    : plan_(plan), ids_(entity == Entity::edge ? 2 : 1), scan_(input, plan.body, bad_rows), rows_(kBatchRows) {}

std::span<const ListRow> ListScan::next() {
    const Window& window = scan_.window();
    const auto room = [&] { return count_ < rows_.size() && window.at() < window.stop() && !scan_.failed(); };
    count_ = 0;
    while (count_ == 0 && scan_.start_batch()) {
        while (room()) {
            if (plan_.layout.columns == 1) take_plain_lines<1>();
            if (plan_.layout.columns == 2) take_plain_lines<2>();
            if (plan_.layout.columns == 3) take_plain_lines<3>();
            if (plan_.layout.columns == 4) take_plain_lines<4>();
            if (room()) take_any_line();
        }
    }
    scan_.count_rows(count_);
    return std::span(rows_).first(count_);
}

// The fast path: fields of ASCII letters, digits and harmless punctuation with one delimiter between them. It stops at
// the first line that is anything else, and accepts only what take_any_line() would read in the same way.
template <size_t kColumns>
void ListScan::take_plain_lines() {
    const char delimiter = plan_.layout.delimiter;
    const char also_delimiter = delimiter == ' ' ? '\t' : delimiter;
    const auto ends_field = [filled = word::filled_with(delimiter)](uint64_t bytes) {
        return word::below_or_not_ascii(bytes, '-') | word::equal(bytes, word::filled_with(';')) |
               word::equal(bytes, filled);
    };
    const std::string_view header = plan_.names.empty() ? std::string_view() : plan_.names[0];
    const char* const stop = scan_.window().stop();
    const char* at = scan_.window().at();
    const auto first_position = static_cast<uint64_t>(scan_.position());
    ListRow* const rows = rows_.data() + count_;
    const size_t room = rows_.size() - count_;
    size_t taken = 0;
    for (; taken < room && at < stop; ++taken) {
        std::array<std::string_view, kMaxListColumns> fields;
        const char* next = at;
        bool plain = true;
#pragma GCC unroll 4
        for (size_t column = 0; column < kColumns; ++column) {
            const char* const last = word::find(next, ends_field);
            fields[column] = between(next, last);
            plain = last != next &&
                    (column + 1 < kColumns ? *last == delimiter || *last == also_delimiter : is_line_end(*last));
            if (!plain) break;
            next = column + 1 < kColumns ? last + 1 : after_line_end(last);
        }
        if (!plain || static_cast<size_t>(next - at) > kMaxIdSize || fields[0] == header) break;
        rows[taken] = {fields[0], fields[1], fields[2], fields[3], Position{first_position + taken}};
        at = next;
    }
    count_ += taken;
    scan_.count_lines(taken);
    scan_.window().advance(at);
}

void ListScan::take_any_line() {
    const char* const last = find_line_end(scan_.window().at());
    std::string_view line = between(scan_.window().at(), last);
    take_prefix(line, kByteOrderMark);
    if (!is_comment(line) && scan_.decode(line)) {
        ListFields fields;
        std::string cause = split_list_line(line, plan_.layout.delimiter, scan_.arena(), fields);
        if (cause.empty() && fields.filled > 0) cause = fault_of(fields);
        if (!cause.empty()) {
            scan_.reject(fmt::format("{}: {}", printable(line), cause));
        } else if (fields.filled > 0) {
            rows_[count_++] = {fields.text[0], fields.text[1], fields.text[2], fields.text[3], scan_.position()};
        }
    }
    scan_.count_lines(1);
    scan_.window().advance(after_line_end(last));
}

std::string ListScan::fault_of(const ListFields& fields) const {
    const size_t columns = plan_.layout.columns;
    if (fields.count < ids_) {
        return fmt::format("an edge needs two IDs, separated by {}", delimiter_name(plan_.layout.delimiter));
    }
    if (ids_ == 1 && fields.filled > 1)
        return fmt::format("{} fields, but a vertex list has one ID a line", fields.filled);
    if (fields.filled > kMaxListColumns) {
        return fmt::format("{} fields, but an edge list has at most source, target, weight and time", fields.filled);
    }
    if (fields.count < columns || fields.filled > columns) {
        return fmt::format("{} fields, but {} {}", fields.count,
                           plan_.matrix ? "the banner calls for" : "other rows have", columns);
    }
    for (size_t column = 0; column < columns; ++column) {
        const size_t size = fields.text[column].size();
        if (column < ids_ && size == 0) return "an ID is empty";
        if (column < ids_ && starts_with_formula_error(fields.text[column])) return "an ID is a spreadsheet's error";
        if (column < ids_ && size > kMaxIdSize)
            return fmt::format("an ID is longer than the limit of {} KiB", kMaxIdSize >> 10);
        if (size > kMaxFieldSize) return fmt::format("a field is longer than the limit of {} MiB", kMaxFieldSize >> 20);
    }
    const bool repeats_header =
        !plan_.names.empty() && fields.text[0] == plan_.names[0] && fields.text[1] == plan_.names[1];
    return repeats_header ? "the header appears again" : "";
}

Status ListScan::finish(Summary& summary) {
    while (!next().empty()) {
    }
    summary.notices = plan_.notices;
    GDI_TRY(scan_.finish(summary));
    if (plan_.matrix && plan_.matrix->entries != summary.rows + summary.skipped) {
        return error(GDI_ERROR_FILE_FORMAT, "{}:{}: the size line promises {} entries, but the file has {}",
                     summary.name, plan_.body.lines_before, plan_.matrix->entries, summary.rows + summary.skipped);
    }
    return judge_first_row(summary);
}

Status ListScan::judge_first_row(Summary& summary) const {
    if (plan_.announced_rows != summary.rows + summary.skipped - 1) return {};
    std::string doubt = fmt::format("{}:{}: the line may give the graph's size, since {} rows follow it", summary.name,
                                    plan_.first_row_line, *plan_.announced_rows);
    // Two numbers fit by chance now and then. Three, as in a Matrix Market file without its banner, hardly do.
    if (plan_.layout.columns == 3) {
        return error(GDI_ERROR_FILE_FORMAT, "{}; pass --header to leave it out, or --no-header if it is an edge",
                     doubt);
    }
    summary.notices.push_back(doubt + "; --header leaves it out");
    return {};
}

}  // namespace gdi::formats
