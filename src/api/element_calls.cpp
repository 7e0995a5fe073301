#include "api/element_calls.hpp"

namespace gdi::api {

Status list_labels(OpenTransaction& open, const Element& element, ArrayResult<GDI_Label>& result) {
    attributes_of(element).for_each_label([&](LabelId label) { result.add(handle_of(*open.owner, label)); });
    return result.finish();
}

Status list_property_types(Session& session, OpenTransaction& open, Element& element,
                           ArrayResult<GDI_PropertyType>& result) {
    GDI_TRY(load_properties(*open.transaction, element));
    IndexMap& seen = session.scratch_set;
    seen.clear();
    for (const Records records : {element.identity.now(), element.properties.now()}) {
        for (const Record record : records) {
            if (record.key.is_label() || seen.find(record.key.bits()) != IndexMap::kMissing) continue;
            seen.add(record.key.bits());
            result.add(handle_of(*open.owner, record.key.property()));
        }
    }
    return result.finish();
}

Status list_values(Session& session, OpenTransaction& open, Element& element, GDI_PropertyType ptype,
                   ValuesResult& result) {
    const PropertyType* type = nullptr;
    GDI_TRY(resolve_in(session, *open.owner, ptype, type));
    if (is_degree(type->id) && !element.is_vertex)
        return error(GDI_ERROR_PROPERTY_TYPE, "an edge has no {}", type->name);
    if (type->id >= PropertyId::first_own) GDI_TRY(load_properties(*open.transaction, element));
    attributes_of(element).for_each_value(type->id, [&](Bytes value) { result.add(value, type->element_size); });
    return result.finish();
}

}  // namespace gdi::api
