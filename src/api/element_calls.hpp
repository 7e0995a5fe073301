// The calls on labels and properties, which are the same for a vertex holder and an edge holder.
#pragma once

#include "api/resolve.hpp"
#include "api/results.hpp"
#include "gdi/transactions/element_edits.hpp"

namespace gdi::api {

// Calls edit(transaction, element, label or property type, values...).
template <class CatalogEntry, class HolderHandle, class CatalogHandle, class... Values>
int edit_element(Status (*edit)(Transaction&, Element&, const CatalogEntry&, Values...), HolderHandle holder,
                 CatalogHandle handle, std::type_identity_t<Values>... values) {
    return call_on(holder, [&](Session& session, OpenTransaction& open, Element& element) -> Status {
        const CatalogEntry* entry = nullptr;
        GDI_TRY(resolve_in(session, *open.owner, handle, entry));
        return edit(*open.transaction, element, *entry, values...);
    });
}

Status list_labels(OpenTransaction& open, const Element& element, ArrayResult<GDI_Label>& result);
Status list_property_types(Session& session, OpenTransaction& open, Element& element,
                           ArrayResult<GDI_PropertyType>& result);
Status list_values(Session& session, OpenTransaction& open, Element& element, GDI_PropertyType ptype,
                   ValuesResult& result);

template <class HolderHandle>
int get_labels(HolderHandle holder, ArrayResult<GDI_Label> result) {
    return call_on(
        holder, [&](Session&, OpenTransaction& open, Element& element) { return list_labels(open, element, result); });
}

template <class HolderHandle>
int get_property_types(HolderHandle holder, ArrayResult<GDI_PropertyType> result) {
    return call_on(holder, [&](Session& session, OpenTransaction& open, Element& element) {
        return list_property_types(session, open, element, result);
    });
}

template <class HolderHandle>
int get_values(HolderHandle holder, GDI_PropertyType ptype, ValuesResult result) {
    return call_on(holder, [&](Session& session, OpenTransaction& open, Element& element) {
        return list_values(session, open, element, ptype, result);
    });
}

}  // namespace gdi::api
