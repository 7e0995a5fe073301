#include "formats/row_scan.hpp"

#include <cmath>

#include "formats/column_names.hpp"
#include "formats/escape.hpp"
#include "formats/limits.hpp"

namespace gdi::formats {
namespace {

bool quotes_mark_empty(const FilePlan& plan) {
    const auto* table = std::get_if<TableLayout>(&plan.layout);
    return table != nullptr && !table->quotes_everything;
}

// Every key of most large files comes through here, so the usual lengths take no loop.
inline bool is_whole_number(std::string_view key) {
    if (key.size() >= 4 && key.size() <= 8) {
        const Bytes bytes = text_bytes(key);
        const uint64_t ends = uint64_t{load<uint32_t>(bytes.data())} << 32 | load<uint32_t>(bytes.last(4).data());
        const uint64_t values = ends ^ word::filled_with('0');
        if (((values | (values + word::filled_with(0x7F - 9))) & word::kHighBits) == 0) return true;
    }
    take_prefix(key, "-");
    return all_digits(key);
}

}  // namespace

bool needs_observing(const Column& column) {
    const bool has_dates = column.declared == Type::date || column.declared == Type::datetime;
    return column.role == Role::property &&
           (!column.declared || column.mark_in_doubt || (has_dates && !column.epoch_milliseconds && !column.escaped));
}

RowScan::RowScan(std::unique_ptr<CellScan> cells, const FilePlan& plan, const ReadOptions& options, RowLabels labels,
                 Survey* survey)
    : cells_(std::move(cells)),
      plan_(plan),
      columns_(plan.header.columns),
      labels_(std::move(labels)),
      survey_(survey),
      arena_(cells_->scan().arena()),
      quotes_mark_empty_(quotes_mark_empty(plan)),
      direction_is_forced_(options.undirected.has_value()),
      reader_(plan.list_delimiter, quotes_mark_empty_, survey != nullptr && !options.date_order, arena_),
      rows_(kBatchRows) {
    for (size_t i = 0; i < columns_.size(); ++i) {
        const Column& column = columns_[i];
        if (column.role == Role::key || column.role == Role::source) key_column_ = i;
        if (column.role == Role::target) target_column_ = i;
        if (column.property || column.role == Role::id || column.role == Role::labels ||
            column.role == Role::undirected) {
            detail_columns_.push_back(i);
        }
        if (survey != nullptr && needs_observing(column)) observed_columns_.emplace_back(i, names_a_date(column.name));
    }
}

std::span<const Row> RowScan::next() {
    size_t count = 0;
    while (count == 0) {
        const CellBatch batch = cells_->next();
        if (batch.positions.empty()) break;
        const Cell* cells = batch.cells.data();
        const Cell* last_taken = nullptr;
        for (const Position position : batch.positions) {
            if (take_row(cells, position, rows_[count])) {
                last_taken = cells;
                ++count;
            } else if (!cells_->scan().take_back(position, std::exchange(cause_, {}))) {
                break;
            }
            cells += columns_.size();
        }
        if (last_taken != nullptr)
            cells_->scan().note_last_row(rows_[count - 1].position, names_a_total(last_taken->text));
    }
    return std::span(rows_).first(count);
}

Status RowScan::finish(Summary& summary) {
    while (!next().empty()) {
    }
    return cells_->finish(summary);
}

inline bool RowScan::take_key(const Cell& cell, const Column& column, std::string_view& key) {
    key = cell.text;
    const auto ordinary = [](char c) { return c > '\'' && c <= '~'; };
    const bool plain = key.size() - 1 < kMaxIdSize && ordinary(key.front()) && ordinary(key.back());
    return (plain && !column.escaped && !column.greatest_index) || take_odd_key(cell, column, key);
}

inline bool RowScan::take_row(const Cell* cells, Position position, Row& row) {
    row.position = position;
    row.undirected = plan_.undirected;
    row.labels = labels_.common.empty() ? labels_.fallback : labels_.common;
    if (!take_key(cells[key_column_], columns_[key_column_], row.key)) return false;
    if (!target_column_) {
        row.id = row.key;
    } else if (!take_key(cells[*target_column_], columns_[*target_column_], row.target_key)) {
        return false;
    }
    const bool odd = columns_[key_column_].numeric_keys &&
                     !(is_whole_number(row.key) && (!target_column_ || is_whole_number(row.target_key)));
    // An export has a neo4j-admin header, and must come back whatever its IDs.
    if (odd && plan_.header.dialect == Dialect::plain && names_a_total(row.key)) {
        return refuse(columns_[key_column_], printable(row.key) + " seems to start a row of sums, not to be an ID");
    }
    if (!detail_columns_.empty() && !take_details(cells, row)) return false;
    if (odd) cells_->scan().note_odd_key(position, is_whole_number(row.key) ? row.target_key : row.key);
    if (survey_ != nullptr) observe(cells, position);
    return true;
}

bool RowScan::take_odd_key(const Cell& cell, const Column& column, std::string_view& key) {
    key = cell.quoted ? unguarded(cell, column) : trim(unguarded(cell, column));
    if (!cell.quoted && starts_with_formula_error(key))
        return refuse(column, printable(key) + " is a spreadsheet's error");
    if (column.escaped && !unescape(key, arena_)) return refuse(column, printable(key) + " has a bad %XX escape");
    if (key.empty() && column.role != Role::id) return refuse(column, "the ID is empty");
    if (key.size() > kMaxIdSize)
        return refuse(column, fmt::format("the ID is longer than the limit of {} KiB", kMaxIdSize >> 10));
    if (!column.greatest_index) return true;
    uint64_t index = 0;
    if (!all_digits(key) || !parse_number(key, {}, index) || index == 0 || index > *column.greatest_index) {
        return refuse(column, fmt::format("{} is not an index from 1 to {}", printable(key), *column.greatest_index));
    }
    key.remove_prefix(key.find_first_not_of('0'));
    return true;
}

bool RowScan::take_details(const Cell* cells, Row& row) {
    values_.clear();
    label_names_.clear();
    for (const size_t i : detail_columns_) {
        if (!take_detail(cells[i], columns_[i], row)) return false;
    }
    row.values = arena_.keep_all<Value>(values_);
    return label_names_.empty() || number_labels(row);
}

bool RowScan::take_detail(const Cell& cell, const Column& column, Row& row) {
    switch (column.role) {
        case Role::key:
            values_.push_back({*column.property, text_bytes(row.key)});
            return true;
        case Role::id:
            return take_key(cell, column, row.id);
        case Role::labels:
            return take_label_names(cell, column);
        case Role::undirected:
            return take_direction(trim(cell.text), column, row);
        default:
            return take_value(cell, column);
    }
}

bool RowScan::take_value(const Cell& cell, const Column& column) {
    const size_t before = values_.size();
    if (!reader_.read(cell, column, values_)) return refuse(column, reader_.cause());
    if (!column.finite || column.type != Type::float64 || column.list || values_.size() == before) return true;
    return std::isfinite(values_.back().element<double>()) ||
           refuse(column, printable(cell.text) + " is not a finite number");
}

bool RowScan::take_label_names(const Cell& cell, const Column& column) {
    std::string_view rest = unguarded(cell, column);
    for (bool more = true; more;) {
        std::string_view name = rest;
        more = column.multiple && take_piece(rest, plan_.list_delimiter, column.backslash_escapes, arena_, name);
        name = trim(name);
        if (column.escaped && !unescape(name, arena_)) return refuse(column, printable(name) + " has a bad %XX escape");
        if (name.size() > kMaxNameSize || has(name, '\0')) {
            return refuse(column, fmt::format("{} is not a label of at most {} bytes", printable(name), kMaxNameSize));
        }
        if (!name.empty()) label_names_.push_back(name);
    }
    return true;
}

bool RowScan::take_direction(std::string_view text, const Column& column, Row& row) {
    std::optional<bool> undirected = boolean_named(text);
    if (equal_ignoring_case(text, "undirected")) undirected = true;
    if (equal_ignoring_case(text, "directed")) undirected = false;
    if (!undirected && !text.empty()) return refuse(column, printable(text) + " is neither Directed nor Undirected");
    if (undirected && !direction_is_forced_) row.undirected = *undirected;
    return true;
}

bool RowScan::number_labels(Row& row) {
    if (survey_ != nullptr) {
        // One past the limit shows that it was passed.
        for (const std::string_view name : label_names_) {
            if (survey_->labels.all().size() <= kMaxLabels) survey_->labels.add(name);
        }
        return true;
    }
    label_numbers_ = labels_.common;
    for (const std::string_view name : label_names_) {
        const std::optional<uint32_t> number = labels_.names->find(name);
        if (!number) return refuse(*plan_.header.find(Role::labels), "the file changed while it was being read");
        if (std::find(label_numbers_.begin(), label_numbers_.end(), *number) == label_numbers_.end())
            label_numbers_.push_back(*number);
    }
    row.labels = arena_.keep_all<uint32_t>(label_numbers_);
    return true;
}

void RowScan::observe(const Cell* cells, Position position) {
    for (const auto& [i, dated] : observed_columns_) {
        Observation& seen = survey_->columns[i];
        const Column& column = columns_[i];
        std::string_view rest = cells[i].text;
        if (cells[i].quoted && quotes_mark_empty_ && trim(rest).empty()) seen.facts.quoted_empty = true;
        for (bool more = true; more;) {
            std::string_view piece = rest;
            more = (column.list || column.multiple) && take_piece(rest, plan_.list_delimiter, false, arena_, piece);
            if (piece = trim(piece); piece.empty()) continue;
            seen.add(piece, position);
            if (dated) seen.add_possible_serial(piece, position);
        }
    }
}

bool RowScan::refuse(const Column& column, std::string_view cause) {
    cause_ = fmt::format("column {}: {}", printable(column.title), cause);
    return false;
}

}  // namespace gdi::formats
