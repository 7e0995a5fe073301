#include "formats/property_table.hpp"

namespace gdi::formats {

void PropertyTable::claim(Column& column, TypeSet types) {
    column.property = names_.add(column.name);
    claims_.resize(names_.all().size());
    Claims& claims = claims_[*column.property];
    claims.possible &= types;
    if (column.declared) claims.declared |= set_of(*column.declared);
    claims.list = claims.list || column.list;
    claims.multiple = claims.multiple || column.multiple;
}

void PropertyTable::prefer(const Property& property) {
    const std::optional<uint32_t> number = names_.find(property.name);
    if (!number) return;
    Claims& claims = claims_[*number];
    claims.possible &= types_holding(property.type);
    claims.declared |= set_of(property.type);
}

std::vector<Property> PropertyTable::settle() const {
    std::vector<Property> properties;
    for (const Claims& claims : claims_) {
        TypeSet types = claims.possible & claims.declared;
        // Only empty texts fit every type.
        if (types == 0) types = claims.possible == kAnyType ? kOnlyText : claims.possible;
        const Type type = narrowest(types);
        properties.push_back({names_.all()[properties.size()], type, claims.list && !is_string(type),
                              claims.multiple || (claims.list && is_string(type))});
    }
    return properties;
}

}  // namespace gdi::formats
