// Commands that change vertices and edges. Each takes its holders, lets the model judge, and then makes the call.
#include "model/run.hpp"

namespace gdi::model {
namespace {

constexpr size_t kMostElements = 250;

int pick_direction(Random& random) {
    if (one_in(random, 50)) return GDI_EDGE_INCOMING;
    return one_in(random, 3) ? GDI_EDGE_UNDIRECTED : GDI_EDGE_DIRECTED;
}

Verdict directing(const Run& run, int direction) {
    return run.model.writing().refuse_if(direction == GDI_EDGE_INCOMING, GDI_ERROR_STATE);
}

Key add_vertex(Run& run, Key key, const Value& id) {
    run.note("CreateVertex {} with ID {}", key, shown(id));
    const Verdict verdict = run.model.writing();
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    Subject& subject = run.subject;
    if (subject.acting()) {
        const void* bytes = id.empty() ? nullptr : id.data();
        subject.expect("CreateVertex", GDI_CreateVertex(bytes, id.size(), subject.transaction, &vertex), verdict);
    }
    if (verdict.refused()) return kNothing;
    run.model.graph[key] = {};
    if (!id.empty()) run.model.graph[key].properties[kId] = {id};
    subject.vertices[key] = {};
    if (subject.acting()) subject.remember(key, vertex);
    return key;
}

Key add_edge(Run& run, Key key, const Element& edge) {
    if (edge.origin == kNothing || edge.target == kNothing) return kNothing;
    run.note("CreateEdge {} {}", key, shown(edge));
    const Verdict verdict = directing(run, edge.direction);
    Subject& subject = run.subject;
    const Holder origin = subject.hold(edge.origin);
    const Holder target = subject.hold(edge.target);
    Holder made;
    if (subject.acting()) {
        subject.expect("CreateEdge", GDI_CreateEdge(edge.direction, origin.vertex, target.vertex, &made.edge), verdict);
    }
    if (verdict.refused()) return kNothing;
    run.model.graph[key] = edge;
    if (subject.acting()) subject.holders[key] = made;
    return key;
}

void set_label(Run& run, Key element, Key label, bool add) {
    if (element == kNothing) return;
    const char* call = add ? "AddLabel" : "RemoveLabel";
    run.note("{} {} on {}", call, label, element);
    const Holder holder = run.subject.hold(element);
    const Verdict verdict = add ? run.model.add_label(element, label) : run.model.remove_label(element, label);
    if (!run.subject.acting()) return;
    GDI_Label handle = run.subject.labels[label];
    const int code = add ? holder.call(GDI_AddLabelToVertex, GDI_AddLabelToEdge, handle)
                         : holder.call(GDI_RemoveLabelFromVertex, GDI_RemoveLabelFromEdge, handle);
    run.subject.expect(call, code, verdict);
}

int call_edit(Run& run, Edit edit, Holder holder, Key type, const Value& old, const Value& value) {
    GDI_PropertyType handle = run.subject.types[type];
    const size_t count = count_of(run, type, value);
    switch (edit) {
        case Edit::add:
            return holder.call(GDI_AddPropertyToVertex, GDI_AddPropertyToEdge, value.data(), count, handle);
        case Edit::set:
            return holder.call(GDI_SetPropertyOfVertex, GDI_SetPropertyOfEdge, value.data(), count, handle);
        case Edit::update:
            return holder.call(GDI_UpdatePropertyOfVertex, GDI_UpdatePropertyOfEdge, value.data(), count, handle);
        case Edit::update_specific:
            return holder.call(GDI_UpdateSpecificPropertyOfVertex, GDI_UpdateSpecificPropertyOfEdge, old.data(),
                               count_of(run, type, old), value.data(), count, handle);
        case Edit::remove_specific:
            return holder.call(GDI_RemoveSpecificPropertyFromVertex, GDI_RemoveSpecificPropertyFromEdge, old.data(),
                               count_of(run, type, old), handle);
        default:
            return holder.call(GDI_RemovePropertiesFromVertex, GDI_RemovePropertiesFromEdge, handle);
    }
}

void apply_to_property(Run& run, Edit edit, Key element, Key type, const Value& old, const Value& value) {
    constexpr std::array kCalls{
        "AddProperty",     "SetProperty", "UpdateProperty", "UpdateSpecificProperty", "RemoveSpecificProperty",
        "RemoveProperties"};
    const char* call = kCalls[static_cast<size_t>(edit)];
    run.note("{} {} on {}: old {}, new {}", call, type, element, shown(old), shown(value));
    const Holder holder = run.subject.hold(element);
    const Verdict verdict = run.model.edit(edit, element, type, old, value);
    if (run.subject.acting()) run.subject.expect(call, call_edit(run, edit, holder, type, old, value), verdict);
}

void edit_property(Run& run, Random& random, Edit edit, Key element, Key type) {
    if (element == kNothing) return;
    const Value value = pick_value(run, random, type, element);
    Value old = pick_value(run, random, type, element);
    const std::vector<Value> present = run.model.values(element, type);
    if (!one_in(random, 3) && !present.empty()) old = present[random.below(present.size())];
    apply_to_property(run, edit, element, type, old, value);
}

void drop_dead_holders(Run& run) {
    std::erase_if(run.subject.holders, [&](const auto& entry) {
        if (run.model.graph.contains(entry.first)) return false;
        size_t count = 0;
        const int code = entry.second.call(GDI_GetAllLabelsOfVertex, GDI_GetAllLabelsOfEdge, nullptr, 0, &count);
        run.subject.refused("GetAllLabels of what was deleted", code,
                            entry.second.edge != GDI_EDGE_NULL ? GDI_ERROR_EDGE : GDI_ERROR_VERTEX);
        return true;
    });
}

void free_element(Run& run, Key element) {
    if (element == kNothing) return;
    run.note("Free {}", element);
    Subject& subject = run.subject;
    Holder holder = subject.hold(element);
    const Verdict verdict = run.model.writing();
    if (!verdict.refused()) run.model.erase(element);
    if (!subject.acting()) return;
    if (holder.edge != GDI_EDGE_NULL) {
        GDI_Edge_uid uid{};
        subject.succeed("GetUIDOfEdge", GDIX_GetUIDOfEdge(&uid, holder.edge));
        subject.expect("FreeEdge", GDI_FreeEdge(&holder.edge), verdict);
        if (verdict.refused()) return;
        subject.refused("AssociateEdge", GDI_AssociateEdge(uid, subject.transaction, &holder.edge), GDI_ERROR_UID);
    } else {
        GDI_Vertex_uid uid = 0;
        subject.succeed("GetUIDOfVertex", GDIX_GetUIDOfVertex(&uid, holder.vertex));
        subject.expect("FreeVertex", GDI_FreeVertex(&holder.vertex), verdict);
        if (verdict.refused()) return;
        subject.refused("AssociateVertex", GDI_AssociateVertex(uid, subject.transaction, &holder.vertex),
                        GDI_ERROR_UID);
    }
    if (holder.vertex != GDI_VERTEX_NULL || holder.edge != GDI_EDGE_NULL) subject.differ("a freed holder is not null");
    drop_dead_holders(run);
}

void reshape_edge(Run& run, Random& random, Key key) {
    Element changed = run.model.graph[key];
    const uint64_t part = random.below(3);
    const Key any = pick_element(run, random, Sort::vertex);
    const Key vertex = one_of(random, std::array{any, any, any, changed.origin, changed.target});
    if (part == 0) changed.origin = vertex;
    if (part == 1) changed.target = vertex;
    if (part == 2) changed.direction = pick_direction(random);
    const char* call = std::array{"SetOriginVertexOfEdge", "SetTargetVertexOfEdge", "SetDirectionTypeOfEdge"}[part];
    run.note("{} {} to {}", call, key, shown(changed));
    GDI_EdgeHolder edge = run.subject.hold(key).edge;
    const Verdict verdict = directing(run, changed.direction);
    if (!verdict.refused()) run.model.graph[key] = changed;
    if (!run.subject.acting()) return;
    const auto set_end = part == 0 ? GDI_SetOriginVertexOfEdge : GDI_SetTargetVertexOfEdge;
    const int code = part == 2 ? GDI_SetDirectionTypeOfEdge(changed.direction, edge)
                               : set_end(run.subject.hold(vertex).vertex, edge);
    run.subject.expect(call, code, verdict);
}

}  // namespace

void create_vertex(Run& run, Random& random) {
    const Key key = new_key(run, random);
    const Key vertex = add_vertex(run, key, pick_id(random));
    if (one_in(random, 2)) set_label(run, vertex, pick_label(run, random), true);
}

void create_edge(Run& run, Random& random) {
    const Key key = new_key(run, random);
    Element edge{pick_element(run, random, Sort::vertex), pick_element(run, random, Sort::vertex),
                 pick_direction(random)};
    if (one_in(random, 10)) edge.target = edge.origin;
    const Key made = add_edge(run, key, edge);
    if (one_in(random, 2)) set_label(run, made, pick_label(run, random), true);
}

// Enough to make a hub, to split an index's nodes and to overflow the ID table's buckets.
void create_many(Run& run, Random& random) {
    const Key hub = pick_element(run, random, Sort::vertex);
    const Key label = pick_label(run, random);
    const Key type = pick_type(run, random);
    const bool with_vertices = one_in(random, 2);
    const bool with_properties = one_in(random, 2);
    for (uint64_t left = random.below(60); left > 0 && run.model.graph.size() < kMostElements; --left) {
        const Key key = new_key(run, random);
        const Key other =
            with_vertices ? add_vertex(run, key, std::to_string(key % 200)) : pick_element(run, random, Sort::vertex);
        Element edge{hub, other, pick_direction(random)};
        if (one_in(random, 3)) std::swap(edge.origin, edge.target);
        const Key link = add_edge(run, new_key(run, random), edge);
        set_label(run, with_vertices ? other : link, label, true);
        if (with_properties) edit_property(run, random, Edit::add, with_vertices ? other : link, type);
    }
}

void delete_element(Run& run, Random& random) {
    const Sort sort = one_in(random, 3) ? Sort::vertex : Sort::edge;
    free_element(run, pick_element(run, random, sort));
}

void delete_many(Run& run, Random& random) {
    const Sort sort = one_in(random, 3) ? Sort::vertex : Sort::edge;
    for (uint64_t left = random.below(30); left > 0; --left) free_element(run, pick_element(run, random, sort));
}

void change_edge(Run& run, Random& random) {
    const Key key = pick_element(run, random, Sort::edge);
    if (key != kNothing) reshape_edge(run, random, key);
}

// A labelled ID must stay taken wherever its element goes, and become free with it.
void contest_id(Run& run, Random& random) {
    const Graph& graph = run.model.graph;
    const Key owner = pick_from(graph, random, [&, edge = one_in(random, 2)](Key key) {
        return graph.at(key).is_edge() == edge && !graph.at(key).labels.empty();
    });
    const Key rival = pick_element(run, random, Sort::any);
    if (owner == kNothing) return;
    const Key label = *graph.at(owner).labels.begin();
    const Value id = graph.at(owner).id().empty() ? pick_id(random) : graph.at(owner).id();
    apply_to_property(run, Edit::set, owner, kId, {}, id);
    if (graph.at(owner).is_edge() && one_in(random, 2)) reshape_edge(run, random, owner);
    if (rival != owner && one_in(random, 6)) free_element(run, owner);
    if (!graph.contains(rival)) return;
    set_label(run, rival, label, true);
    apply_to_property(run, Edit::set, rival, kId, {}, id);
}

void add_values(Run& run, Random& random) {
    const Key element = pick_element(run, random, Sort::any);
    const Key type = pick_type(run, random);
    for (int i = 0; i < 4; ++i) edit_property(run, random, Edit::add, element, type);
}

void change_label(Run& run, Random& random) {
    const Key element = pick_element(run, random, Sort::any);
    const Key label = pick_label(run, random);
    set_label(run, element, label, random.below(5) < 3);
}

void change_property(Run& run, Random& random) {
    const Key element = pick_element(run, random, Sort::any);
    const Key type = pick_type(run, random);
    constexpr std::array kEdits{Edit::add,
                                Edit::add,
                                Edit::add,
                                Edit::add,
                                Edit::set,
                                Edit::set,
                                Edit::update,
                                Edit::update_specific,
                                Edit::remove_specific,
                                Edit::remove_all};
    for (uint64_t left = 1 + random.below(3); left > 0; --left) {
        edit_property(run, random, one_of(random, kEdits), element, type);
    }
}

}  // namespace gdi::model
