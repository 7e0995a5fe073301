#include "formats/csv_scan.hpp"

#include "formats/limits.hpp"
#include "formats/wire.hpp"

namespace gdi::formats {
namespace {

// Keeps a batch of very wide rows small.
constexpr size_t kBatchCells = 16 * kBatchRows;

}  // namespace

// A failure to read is left to the pass over the rows, which meets it no later.
bool starts_inside_quotes(Input& input, const TableLayout& layout) {
    const Team& team = input.team();
    if (team.parts == 1 || !input.splittable() || layout.syntax.quote == '\0') return false;
    // Indexed by whether the part starts inside quotes.
    std::array<bool, 2> ends_inside = {false, true};
    for (Window window(input, layout.body.offset); team.part + 1 < team.parts && window.more();) {
        const std::string_view lines = between(window.at(), after_line_end(find_line_end(window.stop() - 1)));
        const bool merged = ends_inside[0] == ends_inside[1];
        ends_inside[0] = ends_inside_quotes(lines, ends_inside[0], layout.syntax);
        ends_inside[1] = merged ? ends_inside[0] : ends_inside_quotes(lines, ends_inside[1], layout.syntax);
        window.advance(lines.end());
    }
    const std::vector<Buffer> all = team.share(bytes_of(ends_inside));
    bool inside = false;
    for (uint32_t part = 0; part < team.part; ++part)
        inside = Unpacker(all[part]).get<std::array<bool, 2>>()[inside ? 1 : 0];
    return inside;
}

CsvScan::CsvScan(Input& input, const TableLayout& layout, bool inside_quotes, BadRows bad_rows)
    : layout_(layout),
      scan_(input, layout.body, bad_rows),
      positions_(std::clamp<size_t>(kBatchCells / layout.columns, 1, kBatchRows)),
      cells_(positions_.size() * layout.columns) {
    // These lines end a record of an earlier part, which also counts them.
    for (Window& window = scan_.window(); inside_quotes && window.more();) {
        const std::string_view line = between(window.at(), after_line_end(find_line_end(window.at())));
        inside_quotes = ends_inside_quotes(line, true, layout.syntax);
        window.advance(line.end());
    }
}

CellBatch CsvScan::next() {
    count_ = 0;
    while (count_ == 0 && scan_.start_batch()) take_records();
    scan_.count_rows(count_);
    return {std::span(cells_).first(count_ * layout_.columns), std::span(positions_).first(count_)};
}

void CsvScan::take_records() {
    Window& window = scan_.window();
    const CsvSyntax syntax = layout_.syntax;
    const size_t columns = layout_.columns;
    const std::string_view first_name = layout_.header.empty() ? std::string_view() : layout_.header[0];
    while (count_ < positions_.size() && window.at() < window.stop()) {
        const std::span<Cell> cells(&cells_[count_ * columns], columns);
        const Record record = parse_record(window.at(), window.end(), syntax, scan_.arena(), cells);
        if (record.next == nullptr) {
            // Extending moves the text, so a batch that has rows goes out first.
            if (count_ == 0) extend_for_open_quote();
            return;
        }
        const bool usual = record.count == columns && !record.unusual && !record.text_after_quote &&
                           !cells[0].text.empty() && cells[0].text != first_name &&
                           static_cast<size_t>(record.next - window.at()) <= kMaxFieldSize;
        if (usual || accept_odd(record, cells)) positions_[count_++] = scan_.position();
        scan_.count_lines(record.lines);
        window.advance(record.next);
        if (!usual && scan_.failed()) return;
    }
}

void CsvScan::extend_for_open_quote() {
    if (scan_.window().extend()) return;
    const Status& failure = scan_.window().failure();
    if (failure.ok()) {
        scan_.fail(GDI_ERROR_FILE_FORMAT,
                   "a quote in this row is never closed; if quotes are ordinary text in this file, pass --quote none");
    } else {
        scan_.fail(failure.code(), fmt::format("inside quotes that open in this row: {}", failure.message()));
    }
}

bool CsvScan::accept_odd(const Record& record, std::span<Cell> cells) {
    cells = cells.first(std::min(record.count, cells.size()));
    if (!cells[0].quoted) take_prefix(cells[0].text, kByteOrderMark);
    const bool comment = !cells[0].quoted && record.count == 1 && layout_.columns > 1 &&
                         (is_one_of(cells[0].text, {"#", "\x1A"}) || cells[0].text.starts_with("# "));
    if (comment || !decode(cells)) return false;
    const bool blank = std::all_of(cells.begin(), cells.end(), [](const Cell& cell) {
        return (cell.quoted ? cell.text : trim(cell.text)).empty();
    });
    if (blank && !record.overflows && !record.text_after_quote) return false;
    std::string cause = fault_of(record, cells);
    if (cause.empty()) return true;
    if (record.lines > 1) cause += fmt::format(" (its quotes make the row {} lines long)", record.lines);
    scan_.reject(std::move(cause));
    return false;
}

bool CsvScan::decode(std::span<Cell> cells) {
    return std::all_of(cells.begin(), cells.end(), [&](Cell& cell) { return scan_.decode(cell.text); });
}

std::string CsvScan::fault_of(const Record& record, std::span<const Cell> cells) const {
    if (record.text_after_quote) return "text follows a closing quote; write a quote inside quotes twice";
    if (record.count < layout_.columns || record.overflows) {
        return fmt::format("the row has {} field{}, but the {} has {}", record.count, record.count == 1 ? "" : "s",
                           layout_.header.empty() ? "first row" : "header", layout_.columns);
    }
    for (const Cell& cell : cells) {
        if (has(cell.text, '\0')) return "the row holds a zero byte";
        if (cell.text.size() > kMaxFieldSize)
            return fmt::format("a field is longer than the limit of {} MiB", kMaxFieldSize >> 20);
    }
    const bool repeats_header = std::equal(cells.begin(), cells.end(), layout_.header.begin(), layout_.header.end(),
                                           [&](const Cell& cell, const std::string& name) {
                                               return cell.text == name && (!cell.quoted || layout_.quotes_everything);
                                           });
    return repeats_header ? "the header appears again" : "";
}

}  // namespace gdi::formats
