// Chapter 12's formulas in disjunctive normal form. As in logic, a subconstraint without conditions matches everything,
// and a constraint without subconstraints matches nothing.
#pragma once

#include <span>
#include <vector>

#include "gdi/catalog/catalog.hpp"
#include "gdi/storage/attributes.hpp"

namespace gdi {

struct LabelCondition {
    // LabelId::none is had by whatever has no label.
    LabelId label;
    // GDI_EQUAL or GDI_NOTEQUAL.
    GDI_Op op;

    bool matches(const Attributes& attributes) const { return attributes.has(label) == (op == GDI_EQUAL); }
};

// Holds if satisfies(datatype, v, op, value) for at least one value v of the property.
struct PropertyCondition {
    PropertyId property;
    GDI_Datatype datatype;
    GDI_Op op;
    Buffer value;

    bool matches(const Attributes& attributes) const;
};

// All of its conditions.
class Subconstraint {
public:
    // Each fails if this is stale, or the operation or the value does not suit.
    Status add(const Label& label, GDI_Op op);
    Status add(const PropertyType& type, GDI_Op op, const void* value, size_t count);

    // In the order of their adding, without the stale ones.
    std::span<const LabelCondition> label_conditions() const { return labels_; }
    std::span<const PropertyCondition> property_conditions() const { return properties_; }
    bool matches(const Attributes& attributes) const;

    // Drops the conditions on a label or property type that was freed or changed. If there are any, this goes stale.
    void forget(RecordKey key);
    bool stale() const { return stale_; }
    Status check_fresh() const;

private:
    std::vector<LabelCondition> labels_;
    std::vector<PropertyCondition> properties_;
    bool stale_ = false;
};

// Any of its subconstraints.
class Constraint final : public Filter {
public:
    // Adds a copy, unless either is stale.
    Status add(const Subconstraint& subconstraint);
    std::span<const Subconstraint> subconstraints() const { return subconstraints_; }

    bool reads_properties() const override { return reads_properties_; }
    bool matches(const Attributes& attributes) const override;

    void forget(RecordKey key);
    bool stale() const { return stale_; }
    Status check_fresh() const;

private:
    std::vector<Subconstraint> subconstraints_;
    bool reads_properties_ = false;
    bool stale_ = false;
};

}  // namespace gdi
