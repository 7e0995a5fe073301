#include "gdi/indexes/plan.hpp"

#include <algorithm>

namespace gdi::indexes {
namespace {

// Empty if least > most.
struct Keys {
    Column column;
    uint64_t least = 0;
    uint64_t most = UINT64_MAX;

    Range range() const { return Range::of_keys(column, least, most); }
};

std::optional<Keys> keys_for(const Definition& definition, Column column, const PropertyCondition& condition) {
    const uint64_t key = definition.key_of(condition.datatype, condition.value);
    if (condition.op == GDI_EQUAL) return Keys{column, key, key};
    if (condition.op == GDI_NOTEQUAL || !definition.keeps_order(condition.datatype)) return std::nullopt;
    // Only decimals that differ can share a key.
    const bool exact = condition.datatype != GDI_DECIMAL;
    if (condition.op == GDI_GREATER || condition.op == GDI_EQGREATER) {
        return Keys{column, key + (exact && condition.op == GDI_GREATER && key < UINT64_MAX ? 1 : 0), UINT64_MAX};
    }
    return Keys{column, 0, key - (exact && condition.op == GDI_SMALLER && key > 0 ? 1 : 0)};
}

std::vector<Keys> choices_for(const Definition& definition, Subject subject, const Catalog& catalog,
                              const Subconstraint& subconstraint) {
    std::vector<Keys> choices;
    for (const PropertyCondition& condition : subconstraint.property_conditions()) {
        const auto column = definition.column_of(subject, condition.property);
        const auto keys = column ? keys_for(definition, *column, condition) : std::nullopt;
        if (!keys) continue;
        // With several values, each condition may be met by another, so their ranges cannot be intersected.
        const auto same = std::ranges::find(choices, *column, &Keys::column);
        if (same == choices.end() || catalog.properties.find(condition.property)->multiple) {
            choices.push_back(*keys);
        } else {
            *same = {*column, std::max(same->least, keys->least), std::min(same->most, keys->most)};
        }
    }
    for (const LabelCondition& condition : subconstraint.label_conditions()) {
        const auto column = definition.column_of(subject, condition.label);
        if (column && condition.op == GDI_EQUAL) choices.push_back({*column});
    }
    return choices;
}

std::vector<Range> whole_index(const Definition& definition, Subject subject) {
    const auto column = [&](RecordKey key) { return Range::of_keys(*definition.column_of(subject, key)); };
    if (definition.has_label_cells()) {
        return {{column(definition.labels.front()).first, column(definition.labels.back()).last}};
    }
    return {{column(definition.properties.front()).first, column(definition.properties.back()).last}};
}

}  // namespace

std::vector<Range> plan_ranges(const Index& index, Subject subject, const Catalog& catalog,
                               const Constraint* constraint) {
    if (constraint == nullptr) return whole_index(index.definition, subject);
    std::vector<Range> ranges;
    for (const Subconstraint& subconstraint : constraint->subconstraints()) {
        const std::vector<Keys> choices = choices_for(index.definition, subject, catalog, subconstraint);
        if (choices.empty()) return whole_index(index.definition, subject);
        if (std::ranges::any_of(choices, [](const Keys& keys) { return keys.least > keys.most; })) continue;
        // Objects are spread by hash, so this rank's tree is a fair sample of all.
        const auto size = [&](const Keys& keys) { return index.forest->estimate(keys.range()); };
        ranges.push_back(std::ranges::min_element(choices, {}, size)->range());
    }
    return ranges;
}

}  // namespace gdi::indexes
