// What an export of some vertices or edges needs, learnt in a first pass over them, so that the file is no more
// elaborate than its content demands.
#pragma once

#include <string>
#include <vector>

#include "formats/row.hpp"
#include "formats/team.hpp"

namespace gdi::formats {

// The columns before those of the properties.
enum class Fixed : uint8_t { key, target_key, id, labels, undirected };
inline constexpr size_t kFixedColumns = 5;

struct ColumnNeeds {
    bool used = false;
    bool list = false;
    bool multiple = false;
    // Some value needs escapes in any case, or if it is one of several.
    bool unplain = false;
    bool unplain_in_list = false;
    // Likewise for looking like a formula: -1 is harmless alone, but not with more after it.
    bool formula = false;
    bool formula_in_list = false;

    bool escaped() const { return unplain || (multiple && unplain_in_list); }
    bool has_formulas() const { return formula || ((multiple || escaped()) && formula_in_list); }
};

class ExportPlan {
public:
    // The schema must outlive it; its spaces do not matter. The keys of all vertices must differ. Where the IDs do not,
    // or some vertex has none, the caller makes up keys.
    ExportPlan(const Schema& schema, Entity entity);

    // Local, for each of this rank's rows.
    void add(const Row& row);
    // Collective, after the last add().
    void agree(const Team& team);

    const Schema& schema() const { return schema_; }
    Entity entity() const { return entity_; }
    // The fixed columns, and then one for each property of the schema.
    const std::vector<ColumnNeeds>& columns() const { return columns_; }
    const ColumnNeeds& column(Fixed fixed) const { return columns_[static_cast<size_t>(fixed)]; }
    bool all_undirected() const { return column(Fixed::undirected).used && !has_directed_; }

private:
    ColumnNeeds& needs(Fixed fixed) { return columns_[static_cast<size_t>(fixed)]; }
    void add_value(const Value& value);

    const Schema& schema_;
    Entity entity_;
    std::vector<ColumnNeeds> columns_;
    // For each property, the last row that had it.
    std::vector<uint64_t> last_rows_;
    uint64_t rows_ = 0;
    bool has_directed_ = false;
    std::string text_;
};

// The text of a row's cells, as both writers show them.
class CellTexts {
public:
    explicit CellTexts(const ExportPlan& plan) : plan_(plan), texts_(plan.columns().size()), present_(texts_.size()) {}

    void set(const Row& row);
    // Null if the row has nothing in that column.
    const std::string* get(size_t column) const { return present_[column] ? &texts_[column] : nullptr; }
    const std::string* get(Fixed fixed) const { return get(static_cast<size_t>(fixed)); }

private:
    void add(size_t column, std::string_view text);

    const ExportPlan& plan_;
    std::vector<std::string> texts_;
    std::vector<bool> present_;
    std::string value_;
};

// Appends a value as the readers take it back: ISO 8601, Base64, and the shortest digits that give the same number.
void append_value(Type type, Bytes data, char between_elements, std::string& out);
// Whether a spreadsheet could run it, or would drop its first character.
bool needs_guard(std::string_view cell);

}  // namespace gdi::formats
