// Chapter 7: vertices.
#include "api/element_calls.hpp"
#include "base/flatten.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

// Calls visit(slot, entry) for each edge that the caller asks for.
template <class Visit>
Status visit_edges(Session& session, OpenTransaction& open, Vertex& vertex, GDI_Constraint constraint, int orientation,
                   Visit&& visit) {
    const auto orientations = static_cast<unsigned>(orientation);
    GDI_TRY(check_orientation(orientation));
    if (constraint == GDI_CONSTRAINT_NULL) {
        GDI_TRY(open.transaction->vertices().load_list(vertex));
        vertex.for_each_edge(orientations, visit);
        return {};
    }
    const Constraint* filter = nullptr;
    GDI_TRY(resolve_filter(session, *open.owner, constraint, filter));
    GDI_TRY(open.transaction->edges().select(vertex, orientations, filter, session.scratch_ends));
    for (const auto [slot, entry] : session.scratch_ends) visit(slot, entry);
    return {};
}

}  // namespace

int GDI_CreateVertex(const void* external_id, size_t size, GDI_Transaction transaction, GDI_VertexHolder* vertex) {
    return call_on(transaction, [&](Session&, OpenTransaction& open) -> Status {
        GDI_TRY(require(vertex, "vertex"));
        if (size > 0) GDI_TRY(require(external_id, "external_id"));
        GDI_TRY(open.transaction->check_writable());
        Vertex* created = nullptr;
        GDI_TRY(open.transaction->create_vertex(bytes_at(external_id, size), created));
        *vertex = open.handle(*created);
        return {};
    });
}

GDI_FLATTEN int GDI_AssociateVertex(GDI_Vertex_uid internal_uid, GDI_Transaction transaction,
                                    GDI_VertexHolder* vertex) {
    return call_on(transaction, [&](Session& session, OpenTransaction& open) -> Status {
        bgdl::Pointer pointer;
        Vertex* held = nullptr;
        GDI_TRY(require(vertex, "vertex"));
        GDI_TRY(resolve_uid(session, *open.owner, internal_uid, pointer));
        GDI_TRY(open.transaction->associate(pointer, held));
        *vertex = open.handle(*held);
        return {};
    });
}

int GDI_FreeVertex(GDI_VertexHolder* vertex) {
    return call_on(vertex != nullptr ? *vertex : nullptr, [&](Session&, OpenTransaction& open, Vertex& held) -> Status {
        GDI_TRY(open.transaction->check_writable());
        GDI_TRY(open.transaction->delete_vertex(held));
        *vertex = GDI_VERTEX_NULL;
        return {};
    });
}

int GDI_GetEdgesOfVertex(GDI_Edge_uid array_of_uids[], size_t count, size_t* resultcount, GDI_Constraint constraint,
                         int edge_orientation, GDI_VertexHolder vertex) {
    return call_on(vertex, [&](Session& session, OpenTransaction& open, Vertex& held) -> Status {
        ArrayResult result(array_of_uids, count, resultcount);
        if (constraint == GDI_CONSTRAINT_NULL && !held.list.changed()) {
            GDI_TRY(check_orientation(edge_orientation));
            GDI_TRY(open.transaction->vertices().load_list(held));
            result.fill([&](std::span<GDI_Edge_uid> room) {
                return copy_edge_uids(held.list.stored(), held.pointer, static_cast<unsigned>(edge_orientation),
                                      open.owner->uid_tag, room);
            });
            return result.finish();
        }
        GDI_TRY(visit_edges(session, open, held, constraint, edge_orientation, [&](Slot slot, Entry entry) {
            result.add(open.owner->uid(entry.edge(held.pointer, slot)));
        }));
        return result.finish();
    });
}

int GDI_GetNeighborVerticesOfVertex(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount,
                                    GDI_Constraint constraint, int edge_orientation, GDI_VertexHolder vertex) {
    return call_on(vertex, [&](Session& session, OpenTransaction& open, Vertex& held) -> Status {
        ArrayResult result(array_of_uids, count, resultcount);
        IndexMap& seen = session.scratch_set;
        seen.clear();
        GDI_TRY(visit_edges(session, open, held, constraint, edge_orientation, [&](Slot, Entry entry) {
            if (seen.find(entry.neighbour().bits()) != IndexMap::kMissing) return;
            seen.add(entry.neighbour().bits());
            result.add(open.owner->uid(entry.neighbour()));
        }));
        return result.finish();
    });
}

int GDI_AddLabelToVertex(GDI_Label label, GDI_VertexHolder vertex) {
    return edit_element(add_label, vertex, label);
}

int GDI_RemoveLabelFromVertex(GDI_Label label, GDI_VertexHolder vertex) {
    return edit_element(remove_label, vertex, label);
}

int GDI_GetAllLabelsOfVertex(GDI_Label array_of_labels[], size_t count, size_t* resultcount, GDI_VertexHolder vertex) {
    return get_labels(vertex, {array_of_labels, count, resultcount});
}

int GDI_AddPropertyToVertex(const void* value, size_t count, GDI_PropertyType ptype, GDI_VertexHolder vertex) {
    return edit_element(add_property, vertex, ptype, {value, count});
}

int GDI_GetAllPropertyTypesOfVertex(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                    GDI_VertexHolder vertex) {
    return get_property_types(vertex, {array_of_ptypes, count, resultcount});
}

GDI_FLATTEN int GDI_GetPropertiesOfVertex(void* buf, size_t buf_count, size_t* buf_resultcount,
                                          size_t array_of_offsets[], size_t offset_count, size_t* offset_resultcount,
                                          GDI_PropertyType ptype, GDI_VertexHolder vertex) {
    return get_values(vertex, ptype,
                      {buf, buf_count, buf_resultcount, {array_of_offsets, offset_count, offset_resultcount}});
}

int GDI_RemovePropertiesFromVertex(GDI_PropertyType ptype, GDI_VertexHolder vertex) {
    return edit_element(remove_properties, vertex, ptype);
}

int GDI_RemoveSpecificPropertyFromVertex(const void* value, size_t count, GDI_PropertyType ptype,
                                         GDI_VertexHolder vertex) {
    return edit_element(remove_value, vertex, ptype, {value, count});
}

int GDI_UpdatePropertyOfVertex(const void* value, size_t count, GDI_PropertyType ptype, GDI_VertexHolder vertex) {
    return edit_element(update_property, vertex, ptype, {value, count});
}

int GDI_UpdateSpecificPropertyOfVertex(const void* old_value, size_t old_count, const void* new_value, size_t new_count,
                                       GDI_PropertyType ptype, GDI_VertexHolder vertex) {
    return edit_element(replace_value, vertex, ptype, {old_value, old_count}, {new_value, new_count});
}

int GDI_SetPropertyOfVertex(const void* value, size_t count, GDI_PropertyType ptype, GDI_VertexHolder vertex) {
    return edit_element(set_property, vertex, ptype, {value, count});
}
