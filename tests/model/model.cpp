#include "model/model.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gdi::model {
namespace {

bool is_degree(Key type) {
    return type == kDegree || type == kIndegree || type == kOutdegree;
}

bool among(const std::vector<Value>& values, const Value& value) {
    return std::find(values.begin(), values.end(), value) != values.end();
}

std::string stored_name(std::string name) {
    name.resize(std::min<size_t>(name.size(), GDI_MAX_OBJECT_NAME - 1));
    name.resize(name.find_last_not_of(' ') + 1);
    return name;
}

// Section 7.5. Leaves in `values` what the edit would, if it is allowed.
void apply_edit(Edit edit, const Type& type, const Value& old, const Value& value, std::vector<Value>& values,
                Verdict& verdict) {
    const bool single = type.entity == GDI_SINGLE_ENTITY;
    switch (edit) {
        case Edit::add:
            if (among(values, value)) break;
            verdict.refuse_if(single && !values.empty(), GDI_ERROR_PROPERTY_TYPE_EXISTS);
            values.push_back(value);
            break;
        case Edit::update:
            verdict.refuse_if(values.empty(), GDI_ERROR_NO_PROPERTY);
            [[fallthrough]];
        case Edit::set:
            verdict.refuse_if(!single, GDI_ERROR_WRONG_TYPE);
            values = {value};
            break;
        case Edit::update_specific:
            verdict.refuse_if(!among(values, old), GDI_ERROR_NO_PROPERTY);
            verdict.refuse_if(among(values, value), GDI_ERROR_PROPERTY_EXISTS);
            std::replace(values.begin(), values.end(), old, value);
            break;
        case Edit::remove_specific:
            std::erase(values, old);
            break;
        case Edit::remove_all:
            values.clear();
            break;
    }
}

// Section 6.1: cut, convert, fill up.
std::vector<Value> redefined(std::vector<Value> values, const Type& from, const Type& to,
                             const std::optional<Value>& filler, Verdict& verdict) {
    if (to.entity == GDI_SINGLE_ENTITY) values.resize(1);
    std::vector<Value> result;
    for (Value& old : values) {
        if (to.limit != GDI_NO_SIZE_LIMIT) old.resize(std::min(old.size(), to.count * size_of(from.datatype)));
        const bool too_short = to.limit == GDI_FIXED_SIZE && from.count_of(old) < to.count;
        std::optional<Value> value = converted(from.datatype, to.datatype, old);
        verdict.refuse_if(!value, GDI_ERROR_CONVERSION).refuse_if(too_short && !filler, GDI_ERROR_BUFFER);
        if (verdict.refused()) continue;
        while (too_short && to.count_of(*value) < to.count) *value += *filler;
        if (!among(result, *value)) result.push_back(*value);
    }
    return result;
}

}  // namespace

bool Type::admits(const Value& value) const {
    return limit == GDI_NO_SIZE_LIMIT || count_of(value) == count || (limit == GDI_MAX_SIZE && count_of(value) < count);
}

const Value& Element::id() const {
    static const Value none;
    const auto found = properties.find(kId);
    return found != properties.end() ? found->second.front() : none;
}

bool Element::touches(Key vertex, int orientation) const {
    const bool directed = direction == GDI_EDGE_DIRECTED;
    return (origin == vertex && (orientation & (directed ? GDI_EDGE_OUTGOING : GDI_EDGE_UNDIRECTED)) != 0) ||
           (target == vertex && (orientation & (directed ? GDI_EDGE_INCOMING : GDI_EDGE_UNDIRECTED)) != 0);
}

std::string shown(const Element& element) {
    std::string text = "(";
    if (element.is_edge()) {
        text +=
            fmt::format("{}{}{}", element.origin, element.direction == GDI_EDGE_DIRECTED ? '>' : '-', element.target);
    }
    for (const Key label : element.labels) text += fmt::format(" :{}", label);
    for (const auto& [type, values] : element.properties) {
        for (const Value& value : std::multiset<Value>(values.begin(), values.end())) {
            text += fmt::format(" {}={}", type, shown(value));
        }
    }
    return text + ")";
}

std::string shown(const Type& type) {
    return fmt::format("(\"{}\" {} {} {} {})", type.name, type.entity, type.datatype, type.limit, type.count);
}

Verdict& Verdict::refuse_if(bool wrong, int code) {
    if (wrong) errors.insert(code);
    return *this;
}

Model::Model(Flaw flaw) : flaw_(flaw) {
    labels[kNoLabel] = "GDI_LABEL_NONE";
    types[kId] = {"GDI_PROPERTY_TYPE_ID"};
    types[kDegree] = {"GDI_PROPERTY_TYPE_DEGREE", GDI_SINGLE_ENTITY, GDI_UINT64_T, GDI_FIXED_SIZE, 1};
    types[kIndegree] = types[kOutdegree] = types[kDegree];
    types[kIndegree].name = "GDI_PROPERTY_TYPE_INDEGREE";
    types[kOutdegree].name = "GDI_PROPERTY_TYPE_OUTDEGREE";
}

Verdict Model::writing() const {
    return Verdict().refuse_if(read_only, GDI_ERROR_READ_ONLY_TRANSACTION);
}

// Vertices and edges share the IDs of a label. Without a label, only vertices count.
bool Model::has_twin(Key key, const Element& element, Key label) const {
    if (element.id().empty() || (label == kNoLabel && element.is_edge())) return false;
    for (const auto& [other_key, other] : graph) {
        if (other_key == key || (label == kNoLabel && other.is_edge())) continue;
        if (other.has_label(label) && other.id() == element.id()) return true;
    }
    return false;
}

Verdict Model::replace(Key key, Element changed, Verdict verdict) {
    Element& element = graph.at(key);
    for (const Key label : changed.labels) verdict.refuse_if(has_twin(key, changed, label), GDI_ERROR_NON_UNIQUE_ID);
    if (verdict.refused()) return verdict;
    const bool renamed = changed.id() != element.id() || changed.labels != element.labels;
    if (renamed && changed.labels.empty() && has_twin(key, changed, kNoLabel)) {
        verdict.otherwise = {GDI_WARNING_NON_UNIQUE_ID};
    }
    element = std::move(changed);
    return verdict;
}

Verdict Model::add_label(Key element, Key label) {
    Element changed = graph.at(element);
    if (label != kNoLabel) changed.labels.insert(label);
    return replace(element, changed, writing().refuse_if(!labels.contains(label), GDI_ERROR_LABEL));
}

Verdict Model::remove_label(Key element, Key label) {
    Element changed = graph.at(element);
    changed.labels.erase(label);
    return replace(element, changed, writing().refuse_if(!labels.contains(label), GDI_ERROR_LABEL));
}

Verdict Model::edit(Edit edit, Key element, Key type, const Value& old, const Value& value) {
    Verdict verdict = writing();
    if (!types.contains(type)) return verdict.refuse_if(true, GDI_ERROR_PROPERTY_TYPE);
    const bool stores = edit != Edit::remove_specific && edit != Edit::remove_all;
    verdict.refuse_if(is_degree(type), GDI_ERROR_READ_ONLY_PROPERTY_TYPE);
    verdict.refuse_if(stores && (!types[type].admits(value) || (type == kId && value.empty())), GDI_ERROR_SIZE_LIMIT);
    Element changed = graph.at(element);
    apply_edit(edit, types[type], old, value, changed.properties[type], verdict);
    if (changed.properties[type].empty()) changed.properties.erase(type);
    return replace(element, changed, verdict);
}

void Model::erase(Key element) {
    std::erase_if(graph, [&](const auto& entry) {
        return entry.first == element || entry.second.touches(element, kAnyOrientation);
    });
}

void Model::close(bool commit) {
    if (commit || flaw_ == Flaw::abort_keeps_changes) committed = graph;
    graph = committed;
    read_only = false;
}

Verdict Model::name_label(Key label, const std::string& name) {
    const std::string stored = stored_name(name);
    Verdict verdict;
    verdict.refuse_if(label == kNoLabel, GDI_ERROR_LABEL).refuse_if(stored.empty(), GDI_ERROR_EMPTY_NAME);
    for (const auto& [key, other] : labels) verdict.refuse_if(key != label && other == stored, GDI_ERROR_NAME_EXISTS);
    if (!verdict.refused()) labels[label] = stored;
    return verdict;
}

Verdict Model::define_type(Key key, Type type, const std::optional<Value>& filler) {
    type.name = stored_name(type.name);
    if (type.limit == GDI_NO_SIZE_LIMIT) type.count = 0;
    Verdict verdict;
    verdict.refuse_if(key < kFirstFreeKey, GDI_ERROR_PROPERTY_TYPE).refuse_if(type.name.empty(), GDI_ERROR_EMPTY_NAME);
    verdict.refuse_if(type.limit != GDI_NO_SIZE_LIMIT && type.count == 0, GDI_ERROR_COUNT);
    for (const auto& [other_key, other] : types) {
        verdict.refuse_if(other_key != key && other.name == type.name, GDI_ERROR_NAME_EXISTS);
        verdict.refuse_if(other_key == key && !convertible(other.datatype, type.datatype), GDI_ERROR_CONVERSION);
    }
    if (verdict.refused()) return verdict;
    for (auto& [unused, element] : graph) {
        const auto found = element.properties.find(key);
        if (found != element.properties.end())
            found->second = redefined(found->second, types[key], type, filler, verdict);
    }
    if (verdict.refused()) {
        graph = committed;
        return verdict;
    }
    committed = graph;
    types[key] = type;
    make_stale(key);
    return verdict;
}

Verdict Model::free_label(Key label) {
    Verdict verdict;
    if (verdict.refuse_if(label == kNoLabel || !labels.contains(label), GDI_ERROR_LABEL).refused()) return verdict;
    labels.erase(label);
    make_stale(label);
    for (auto& [key, index] : indexes) index.labels.erase(label);
    for (auto& [key, element] : graph) element.labels.erase(label);
    committed = graph;
    for (const auto& [key, element] : graph) {
        if (element.labels.empty() && has_twin(key, element, kNoLabel)) verdict.otherwise = {GDI_WARNING_NON_UNIQUE_ID};
    }
    return verdict;
}

Verdict Model::free_type(Key type) {
    Verdict verdict;
    if (verdict.refuse_if(type < kFirstFreeKey || !types.contains(type), GDI_ERROR_PROPERTY_TYPE).refused()) {
        return verdict;
    }
    types.erase(type);
    make_stale(type);
    for (auto& [key, index] : indexes) index.types.erase(type);
    for (auto& [key, element] : graph) element.properties.erase(type);
    committed = graph;
    return verdict;
}

void Model::make_stale(Key subject) {
    if (flaw_ == Flaw::constraints_stay_fresh) return;
    for (auto& [key, constraint] : constraints) {
        for (const std::vector<Condition>& conditions : constraint.alternatives) {
            for (const Condition& condition : conditions) constraint.stale |= condition.subject == subject;
        }
    }
}

Verdict Model::judge(const Condition& condition) const {
    Verdict verdict;
    if (condition.on_label) {
        return verdict.refuse_if(!labels.contains(condition.subject), GDI_ERROR_LABEL)
            .refuse_if(condition.op != GDI_EQUAL && condition.op != GDI_NOTEQUAL, GDI_ERROR_OP_DATATYPE_MISMATCH);
    }
    if (!types.contains(condition.subject)) return verdict.refuse_if(true, GDI_ERROR_PROPERTY_TYPE);
    const Type& type = types.at(condition.subject);
    return verdict.refuse_if(!supports(type.datatype, condition.op), GDI_ERROR_OP_DATATYPE_MISMATCH)
        .refuse_if(!type.admits(condition.value), GDI_ERROR_SIZE_LIMIT);
}

std::vector<Value> Model::values(Key element, Key type) const {
    const Element& found = graph.at(element);
    if (found.properties.contains(type)) return found.properties.at(type);
    if (!is_degree(type) || found.is_edge()) return {};
    uint64_t degree = 0;
    for (const auto& [key, edge] : graph) {
        if (type != kDegree && edge.direction != GDI_EDGE_DIRECTED) continue;
        if (edge.origin == element && type != kIndegree) ++degree;
        if (edge.target == element && type != kOutdegree) ++degree;
        if (flaw_ == Flaw::loops_count_once && type == kDegree && edge.origin == element && edge.target == element) {
            --degree;
        }
    }
    return {Value(reinterpret_cast<const char*>(&degree), sizeof degree)};
}

std::vector<Key> Model::with_id(Key label, const Value& id) const {
    std::vector<Key> keys;
    for (const auto& [key, element] : graph) {
        if (!element.is_edge() && element.has_label(label) && element.id() == id) keys.push_back(key);
    }
    return keys;
}

bool Model::satisfies(Key element, Key constraint) const {
    const auto is_met = [&](const Condition& condition) {
        if (condition.on_label) return graph.at(element).has_label(condition.subject) == (condition.op == GDI_EQUAL);
        for (const Value& value : values(element, condition.subject)) {
            if (holds(types.at(condition.subject).datatype, value, condition.op, condition.value)) return true;
        }
        return false;
    };
    if (constraint == kNothing) return true;
    for (const std::vector<Condition>& conditions : constraints.at(constraint).alternatives) {
        if (std::all_of(conditions.begin(), conditions.end(), is_met)) return true;
    }
    return false;
}

// The formula at the start of chapter 9.
bool Model::is_indexed(Key element, const Index& index) const {
    bool by_label = index.labels.empty();
    bool by_type = index.types.empty();
    if (by_label && by_type) return false;
    for (const Key label : index.labels) by_label |= graph.at(element).has_label(label);
    for (const Key type : index.types) by_type |= !values(element, type).empty();
    return by_label && by_type;
}

}  // namespace gdi::model
