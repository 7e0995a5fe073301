// Chapter 8: edges.
#include "api/element_calls.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

Status read_direction(int dtype, bool& directed) {
    directed = dtype == GDI_EDGE_DIRECTED;
    if (directed || dtype == GDI_EDGE_UNDIRECTED) return {};
    return error(GDI_ERROR_STATE, "dtype is {}; pass GDI_EDGE_DIRECTED or GDI_EDGE_UNDIRECTED", dtype);
}

// For a vertex that is to become an end of an edge in `open`.
Status resolve_end(Session& session, const OpenTransaction& open, GDI_VertexHolder handle, Vertex*& vertex) {
    OpenTransaction* other = nullptr;
    GDI_TRY(resolve(session, handle, other, vertex));
    if (other != &open) return error(GDI_ERROR_OBJECT_MISMATCH, "the holders belong to different transactions");
    return open.transaction->check_writable();
}

int set_end(Status (Transaction::*set)(Edge&, Vertex&), GDI_VertexHolder vertex, GDI_EdgeHolder edge) {
    return call_on(edge, [&](Session& session, OpenTransaction& open, Edge& held) -> Status {
        Vertex* end = nullptr;
        GDI_TRY(resolve_end(session, open, vertex, end));
        return (*open.transaction.*set)(held, *end);
    });
}

}  // namespace

int GDI_CreateEdge(int dtype, GDI_VertexHolder origin, GDI_VertexHolder target, GDI_EdgeHolder* edge) {
    return call_on(origin, [&](Session& session, OpenTransaction& open, Vertex& from) -> Status {
        bool directed = false;
        Vertex* to = nullptr;
        Edge* created = nullptr;
        GDI_TRY(require(edge, "edge"));
        GDI_TRY(read_direction(dtype, directed));
        GDI_TRY(resolve_end(session, open, target, to));
        GDI_TRY(open.transaction->edges().create(from, *to, directed, created));
        *edge = open.handle(*created);
        return {};
    });
}

int GDI_AssociateEdge(GDI_Edge_uid internal_uid, GDI_Transaction transaction, GDI_EdgeHolder* edge) {
    return call_on(transaction, [&](Session& session, OpenTransaction& open) -> Status {
        EdgeName name{{}, static_cast<Slot>(std::min<uint64_t>(internal_uid.opaque[1], kNoSlot))};
        Edge* held = nullptr;
        GDI_TRY(require(edge, "edge"));
        GDI_TRY(resolve_uid(session, *open.owner, internal_uid.opaque[0], name.origin));
        GDI_TRY(open.transaction->associate(name, held));
        *edge = open.handle(*held);
        return {};
    });
}

int GDI_FreeEdge(GDI_EdgeHolder* edge) {
    return call_on(edge != nullptr ? *edge : nullptr, [&](Session&, OpenTransaction& open, Edge& held) -> Status {
        GDI_TRY(open.transaction->check_writable());
        GDI_TRY(open.transaction->edges().remove(held));
        *edge = GDI_EDGE_NULL;
        return {};
    });
}

int GDI_GetVerticesOfEdge(GDI_Vertex_uid* origin_uid, GDI_Vertex_uid* target_uid, GDI_EdgeHolder edge) {
    return call_on(edge, [&](Session&, OpenTransaction& open, Edge& held) -> Status {
        if (origin_uid != nullptr) *origin_uid = open.owner->uid(held.origin->pointer);
        if (target_uid != nullptr) *target_uid = open.owner->uid(held.target());
        return {};
    });
}

int GDI_GetDirectionTypeOfEdge(int* dtype, GDI_EdgeHolder edge) {
    return call_on(edge, [&](Session&, OpenTransaction&, Edge& held) -> Status {
        GDI_TRY(require(dtype, "dtype"));
        *dtype = held.entry.directed() ? GDI_EDGE_DIRECTED : GDI_EDGE_UNDIRECTED;
        return {};
    });
}

int GDI_SetOriginVertexOfEdge(GDI_VertexHolder origin_vertex, GDI_EdgeHolder edge) {
    return set_end(&Transaction::set_origin, origin_vertex, edge);
}

int GDI_SetTargetVertexOfEdge(GDI_VertexHolder target_vertex, GDI_EdgeHolder edge) {
    return set_end(&Transaction::set_target, target_vertex, edge);
}

int GDI_SetDirectionTypeOfEdge(int dtype, GDI_EdgeHolder edge) {
    return call_on(edge, [&](Session&, OpenTransaction& open, Edge& held) -> Status {
        bool directed = false;
        GDI_TRY(read_direction(dtype, directed));
        GDI_TRY(open.transaction->check_writable());
        return open.transaction->edges().set_directed(held, directed);
    });
}

int GDI_AddLabelToEdge(GDI_Label label, GDI_EdgeHolder edge) {
    return edit_element(add_label, edge, label);
}

int GDI_RemoveLabelFromEdge(GDI_Label label, GDI_EdgeHolder edge) {
    return edit_element(remove_label, edge, label);
}

int GDI_GetAllLabelsOfEdge(GDI_Label array_of_labels[], size_t count, size_t* resultcount, GDI_EdgeHolder edge) {
    return get_labels(edge, {array_of_labels, count, resultcount});
}

int GDI_AddPropertyToEdge(const void* value, size_t count, GDI_PropertyType ptype, GDI_EdgeHolder edge) {
    return edit_element(add_property, edge, ptype, {value, count});
}

int GDI_GetAllPropertyTypesOfEdge(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                  GDI_EdgeHolder edge) {
    return get_property_types(edge, {array_of_ptypes, count, resultcount});
}

int GDI_GetPropertiesOfEdge(void* buf, size_t buf_count, size_t* buf_resultcount, size_t array_of_offsets[],
                            size_t offset_count, size_t* offset_resultcount, GDI_PropertyType ptype,
                            GDI_EdgeHolder edge) {
    return get_values(edge, ptype,
                      {buf, buf_count, buf_resultcount, {array_of_offsets, offset_count, offset_resultcount}});
}

int GDI_RemovePropertiesFromEdge(GDI_PropertyType ptype, GDI_EdgeHolder edge) {
    return edit_element(remove_properties, edge, ptype);
}

int GDI_RemoveSpecificPropertyFromEdge(const void* value, size_t count, GDI_PropertyType ptype, GDI_EdgeHolder edge) {
    return edit_element(remove_value, edge, ptype, {value, count});
}

int GDI_UpdatePropertyOfEdge(const void* value, size_t count, GDI_PropertyType ptype, GDI_EdgeHolder edge) {
    return edit_element(update_property, edge, ptype, {value, count});
}

int GDI_UpdateSpecificPropertyOfEdge(const void* old_value, size_t old_count, const void* new_value, size_t new_count,
                                     GDI_PropertyType ptype, GDI_EdgeHolder edge) {
    return edit_element(replace_value, edge, ptype, {old_value, old_count}, {new_value, new_count});
}

int GDI_SetPropertyOfEdge(const void* value, size_t count, GDI_PropertyType ptype, GDI_EdgeHolder edge) {
    return edit_element(set_property, edge, ptype, {value, count});
}
