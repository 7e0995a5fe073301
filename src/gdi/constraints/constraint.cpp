#include "gdi/constraints/constraint.hpp"

#include <algorithm>

#include "gdi/datatypes/compare.hpp"
#include "gdi/datatypes/convert.hpp"

namespace gdi {
namespace {

Status refuse_stale(bool stale, const char* noun) {
    if (!stale) return {};
    return error(GDI_ERROR_STALE, "the {} names a label or property type that was freed or updated; make a new one",
                 noun);
}

}  // namespace

bool PropertyCondition::matches(const Attributes& attributes) const {
    bool found = false;
    attributes.for_each_value(property, [&](Bytes own) { found = found || satisfies(datatype, own, op, value); });
    return found;
}

Status Subconstraint::add(const Label& label, GDI_Op op) {
    GDI_TRY(check_fresh());
    if (op != GDI_EQUAL && op != GDI_NOTEQUAL) {
        return error(check_op(GDI_BYTE, op).code(), "op is {}; labels have only GDI_EQUAL and GDI_NOTEQUAL", op);
    }
    labels_.push_back({label.id, op});
    return {};
}

Status Subconstraint::add(const PropertyType& type, GDI_Op op, const void* value, size_t count) {
    GDI_TRY(check_fresh());
    GDI_TRY(check_op(type.datatype, op));
    if (value == nullptr && count > 0) return error(GDI_ERROR_BUFFER, "the value is null");
    if (!type.admits(count)) return type.wrong_count(count);
    if (count > kMaxRecordsSize / type.element_size) {
        return error(GDI_ERROR_SIZE_LIMIT, "a value takes at most {} bytes", kMaxRecordsSize);
    }
    const Bytes bytes = bytes_at(value, count * type.element_size);
    GDI_TRY(check_value(type.datatype, bytes));
    properties_.push_back({type.id, type.datatype, op, Buffer(bytes.begin(), bytes.end())});
    return {};
}

bool Subconstraint::matches(const Attributes& attributes) const {
    const auto holds = [&](const auto& condition) { return condition.matches(attributes); };
    return std::ranges::all_of(labels_, holds) && std::ranges::all_of(properties_, holds);
}

void Subconstraint::forget(RecordKey key) {
    const size_t dropped = std::erase_if(labels_, [&](const auto& condition) { return key == condition.label; }) +
                           std::erase_if(properties_, [&](const auto& condition) { return key == condition.property; });
    stale_ = stale_ || dropped > 0;
}

Status Subconstraint::check_fresh() const {
    return refuse_stale(stale_, "subconstraint");
}

Status Constraint::add(const Subconstraint& subconstraint) {
    GDI_TRY(check_fresh());
    GDI_TRY(subconstraint.check_fresh());
    subconstraints_.push_back(subconstraint);
    reads_properties_ = reads_properties_ || !subconstraint.property_conditions().empty();
    return {};
}

bool Constraint::matches(const Attributes& attributes) const {
    return std::ranges::any_of(subconstraints_, [&](const Subconstraint& part) { return part.matches(attributes); });
}

void Constraint::forget(RecordKey key) {
    for (Subconstraint& part : subconstraints_) {
        part.forget(key);
        stale_ = stale_ || part.stale();
    }
}

Status Constraint::check_fresh() const {
    return refuse_stale(stale_, "constraint");
}

}  // namespace gdi
