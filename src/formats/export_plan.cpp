#include "formats/export_plan.hpp"

#include <charconv>
#include <cmath>

#include "formats/base64.hpp"
#include "formats/dates.hpp"
#include "formats/escape.hpp"
#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "formats/wire.hpp"

namespace gdi::formats {
namespace {

template <class T>
void append_element(T number, std::string& out) {
    if constexpr (std::is_floating_point_v<T>) {
        if (!std::isfinite(number)) {
            out.append(std::signbit(number) ? "-" : "").append(std::isnan(number) ? "NaN" : "Infinity");
            return;
        }
    }
    std::array<char, 32> text;
    out.append(text.data(), std::to_chars(text.begin(), text.end(), number).ptr);
}
void append_element(bool truth, std::string& out) {
    out += truth ? "true" : "false";
}
void append_element(const Decimal& decimal, std::string& out) {
    out.append(decimal.text.begin(), std::find(decimal.text.begin(), decimal.text.end(), '\0'));
}
void append_element(Date date, std::string& out) {
    out += fmt::format("{:04}-{:02}-{:02}", date.year, date.month, date.day);
}
void append_element(Time time, std::string& out) {
    out += fmt::format("{:02}:{:02}:{:02}", time.hour, time.minute, time.second);
    if (time.millisecond != 0) out += fmt::format(".{:03}", time.millisecond);
}
void append_element(DateTime moment, std::string& out) {
    append_element(moment.date, out);
    out += 'T';
    append_element(moment.time, out);
    const int zone = std::abs(moment.zone_minutes);
    out += zone == 0 ? "Z" : fmt::format("{}{:02}:{:02}", moment.zone_minutes < 0 ? '-' : '+', zone / 60, zone % 60);
}

// GDI allows the 31st of any month.
bool leaves_calendar(Type type, Bytes data) {
    for (size_t at = 0; (type == Type::date || type == Type::datetime) && at < data.size(); at += element_size(type)) {
        if (!is_in_calendar(load<Date>(data.data() + at))) return true;
    }
    return false;
}

void note_text(std::string_view text, ColumnNeeds& needs) {
    needs.unplain = needs.unplain || !is_plain_text(text);
    needs.unplain_in_list = needs.unplain_in_list || text.empty() || has(text, ';');
    needs.formula = needs.formula || needs_guard(text);
    needs.formula_in_list = needs.formula_in_list || trim(text).starts_with('-');
}

}  // namespace

void append_value(Type type, Bytes data, char between_elements, std::string& out) {
    if (type == Type::text) out += as_text(data);
    if (type == Type::bytes) encode_base64(as_text(data), out);
    if (is_string(type)) return;
    with_element_type(type, [&](auto element) {
        for (size_t at = 0; at < data.size(); at += sizeof element) {
            if (at > 0) out += between_elements;
            append_element(load<decltype(element)>(data.data() + at), out);
        }
    });
}

bool needs_guard(std::string_view cell) {
    if (cell.starts_with('\'') || cell.starts_with('\t') || (!cell.empty() && is_line_end(cell[0]))) return true;
    cell = trim(cell);
    const NumberFit fit = cell.starts_with('-') ? fit_number(cell, DecimalMark::point) : NumberFit{};
    return !cell.empty() && has("=+-@", cell[0]) && (fit.types == kOnlyText || fit.special);
}

ExportPlan::ExportPlan(const Schema& schema, Entity entity)
    : schema_(schema),
      entity_(entity),
      columns_(kFixedColumns + schema.properties.size()),
      last_rows_(schema.properties.size()) {
    needs(Fixed::key).used = true;
    needs(Fixed::target_key).used = entity == Entity::edge;
    // A second column also keeps a key such as "#" from passing for a comment.
    needs(Fixed::labels).used = needs(Fixed::labels).multiple = entity == Entity::vertex;
    for (size_t i = 0; i < schema.properties.size(); ++i) {
        const Property& property = schema.properties[i];
        ColumnNeeds& column = columns_[kFixedColumns + i];
        column.list = property.list && !is_string(property.type);
        column.multiple = property.multiple;
        column.unplain = !is_plain_text(property.name) || trim(property.name) != property.name ||
                         needs_guard(property.name + ':') ||
                         property.name.find_first_of("(){}\r\n") != std::string::npos;
    }
}

void ExportPlan::add(const Row& row) {
    ++rows_;
    note_text(row.key, needs(Fixed::key));
    if (entity_ == Entity::edge) {
        note_text(row.target_key, needs(Fixed::target_key));
        needs(Fixed::undirected).used = needs(Fixed::undirected).used || row.undirected;
        has_directed_ = has_directed_ || !row.undirected;
    }
    note_text(row.id, needs(Fixed::id));
    needs(Fixed::id).used = needs(Fixed::id).used || (entity_ == Entity::edge ? !row.id.empty() : row.id != row.key);
    ColumnNeeds& labels = needs(Fixed::labels);
    for (const uint32_t label : row.labels) {
        const std::string& name = schema_.labels[label];
        note_text(name, labels);
        labels.used = true;
        labels.unplain = labels.unplain || trim(name) != name;
        labels.multiple = labels.multiple || row.labels.size() > 1;
    }
    for (const Value& value : row.values) add_value(value);
}

void ExportPlan::add_value(const Value& value) {
    const Type type = schema_.properties[value.property].type;
    ColumnNeeds& column = columns_[kFixedColumns + value.property];
    column.used = true;
    column.multiple = std::exchange(last_rows_[value.property], rows_) == rows_ || column.multiple;
    column.list = column.list || (!is_string(type) && value.data.size() != element_size(type));
    column.unplain = column.unplain || leaves_calendar(type, value.data);
    text_.clear();
    append_value(type, value.data, ' ', text_);
    note_text(text_, column);
}

void ExportPlan::agree(const Team& team) {
    Packer out;
    out.put(has_directed_);
    for (const ColumnNeeds& mine : columns_) out.put(mine);
    for (const Buffer& bytes : team.share(out.bytes())) {
        Unpacker in(bytes);
        has_directed_ = in.get<bool>() || has_directed_;
        for (ColumnNeeds& mine : columns_) {
            const auto other = in.get<ColumnNeeds>();
            for (const auto flag :
                 {&ColumnNeeds::used, &ColumnNeeds::list, &ColumnNeeds::multiple, &ColumnNeeds::unplain,
                  &ColumnNeeds::unplain_in_list, &ColumnNeeds::formula, &ColumnNeeds::formula_in_list}) {
                mine.*flag = mine.*flag || other.*flag;
            }
        }
    }
}

void CellTexts::set(const Row& row) {
    std::fill(present_.begin(), present_.end(), false);
    const auto add_fixed = [&](Fixed fixed, std::string_view text) {
        if (plan_.column(fixed).used && !text.empty()) add(static_cast<size_t>(fixed), text);
    };
    add_fixed(Fixed::key, row.key);
    add_fixed(Fixed::target_key, row.target_key);
    add_fixed(Fixed::id, row.id);
    for (const uint32_t label : row.labels) add_fixed(Fixed::labels, plan_.schema().labels[label]);
    add_fixed(Fixed::undirected, row.undirected ? "true" : "false");
    for (const Value& value : row.values) {
        const size_t column = kFixedColumns + value.property;
        value_.clear();
        append_value(plan_.schema().properties[value.property].type, value.data,
                     plan_.columns()[column].multiple ? ' ' : ';', value_);
        add(column, value_);
    }
}

void CellTexts::add(size_t column, std::string_view text) {
    const ColumnNeeds& needs = plan_.columns()[column];
    std::string& cell = texts_[column];
    if (present_[column]) {
        cell += ';';
    } else {
        cell.clear();
    }
    present_[column] = true;
    if (needs.escaped()) {
        append_escaped(text, needs.multiple ? ";" : "", cell);
    } else {
        cell += text;
    }
}

}  // namespace gdi::formats
