// Reading and changing the labels and properties of a vertex or an edge, with the specification's rules and errors.
#pragma once

#include "gdi/transactions/transaction.hpp"

namespace gdi {

// `count` elements of a property type's datatype.
struct Value {
    const void* data = nullptr;
    size_t count = 0;
};

// Makes attributes_of(element) complete.
inline Status load_properties(Transaction& transaction, Element& element) {
    if (element.properties.loaded()) return {};
    return transaction.vertices().load_section(static_cast<Vertex&>(element), kProperties);
}

Status add_label(Transaction& transaction, Element& element, const Label& label);
Status remove_label(Transaction& transaction, Element& element, const Label& label);

Status add_property(Transaction& transaction, Element& element, const PropertyType& type, Value value);
Status set_property(Transaction& transaction, Element& element, const PropertyType& type, Value value);
Status update_property(Transaction& transaction, Element& element, const PropertyType& type, Value value);
Status replace_value(Transaction& transaction, Element& element, const PropertyType& type, Value from, Value to);
Status remove_value(Transaction& transaction, Element& element, const PropertyType& type, Value value);
Status remove_properties(Transaction& transaction, Element& element, const PropertyType& type);

}  // namespace gdi
