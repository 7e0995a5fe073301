// Commands on labels, property types, indexes and constraints. All ranks make these calls.
#include <algorithm>

#include "model/run.hpp"

namespace gdi::model {
namespace {

constexpr size_t kMostIndexes = 3;

std::string pick_name(Random& random, const char* predefined) {
    std::string plain(1, static_cast<char>('a' + random.below(12)));
    if (!one_in(random, 4)) return plain;
    return one_of(random, std::array<std::string, 6>{plain + "  ", " " + plain, std::string(300, 'x') + plain, "", " ",
                                                     predefined});
}

Type pick_definition(Random& random) {
    return {pick_name(random, "GDI_PROPERTY_TYPE_ID"), one_in(random, 2) ? GDI_SINGLE_ENTITY : GDI_MULTIPLE_ENTITY,
            one_of(random, kDatatypes), one_of(random, std::array{GDI_FIXED_SIZE, GDI_MAX_SIZE, GDI_NO_SIZE_LIMIT}),
            one_in(random, 30) ? 0 : one_of(random, std::array<size_t, 6>{1, 1, 1, 2, 3, 20})};
}

// Which value is the first is not promised, so the model takes the order from the database.
void learn_order(Run& run, Key type) {
    Subject& subject = run.subject;
    subject.succeed("StartTransaction", GDI_StartTransaction(subject.db, &subject.transaction));
    for (auto& [key, element] : run.model.graph) {
        if (!element.properties.contains(type) || element.properties[type].size() < 2) continue;
        const std::vector<Value> found = subject.read_values(subject.hold(key), type);
        std::vector<Value>& values = element.properties[type];
        if (std::is_permutation(values.begin(), values.end(), found.begin(), found.end())) values = found;
    }
    subject.close(GDI_TRANSACTION_COMMIT);
    run.model.committed = run.model.graph;
}

Key pick_index(const Run& run, Random& random) {
    return pick_from(run.model.indexes, random, [](Key) { return true; });
}

int call_redefinition(GDI_Index index, bool add, std::vector<GDI_Label>& labels, std::vector<GDI_PropertyType>& types) {
    if (labels.size() == 1 && types.empty()) {
        return (add ? GDI_AddLabelToIndex : GDI_RemoveLabelFromIndex)(labels[0], index);
    }
    if (types.size() == 1 && labels.empty()) {
        return (add ? GDI_AddPropertyTypeToIndex : GDI_RemovePropertyTypeFromIndex)(types[0], index);
    }
    return (add ? GDI_AddLabelsAndPropertyTypesToIndex : GDI_RemoveLabelsAndPropertyTypesFromIndex)(
        labels.data(), labels.size(), types.data(), types.size(), index);
}

void change_index(Run& run, Random& random, Key key, bool add) {
    run.note("{} index {}", add ? "Add to" : "Remove from", key);
    Index changed = run.model.indexes[key];
    Verdict verdict;
    std::vector<GDI_Label> labels;
    std::vector<GDI_PropertyType> types;
    for (uint64_t left = 1 + random.below(3); left > 0; --left) {
        const bool is_label = one_in(random, 2);
        const Key member = is_label ? pick_label(run, random) : pick_type(run, random);
        run.note("  {} {}", is_label ? "label" : "type", member);
        if (is_label) {
            labels.push_back(run.subject.labels[member]);
            verdict.refuse_if(!run.model.labels.contains(member), GDI_ERROR_LABEL);
        } else {
            types.push_back(run.subject.types[member]);
            verdict.refuse_if(!run.model.types.contains(member), GDI_ERROR_PROPERTY_TYPE);
        }
        std::set<Key>& members = is_label ? changed.labels : changed.types;
        members.erase(member);
        if (add) members.insert(member);
    }
    run.subject.expect("changing an index", call_redefinition(run.subject.indexes[key], add, labels, types), verdict);
    if (!verdict.refused()) run.model.indexes[key] = changed;
}

// Mostly one that is allowed, and often on what an index or the previous condition covers.
Condition pick_condition(const Run& run, Random& random, const std::vector<Condition>& earlier) {
    constexpr std::array kOps{GDI_EQUAL, GDI_NOTEQUAL, GDI_GREATER, GDI_EQGREATER, GDI_SMALLER, GDI_EQSMALLER};
    Condition condition{one_in(random, 3), kNothing, GDI_EQUAL, {}};
    condition.subject = condition.on_label ? pick_label(run, random) : pick_type(run, random);
    if (const Key index = pick_index(run, random); index != kNothing && !condition.on_label && one_in(random, 2)) {
        const std::set<Key>& covered = run.model.indexes.at(index).types;
        if (!covered.empty()) condition.subject = one_in(random, 2) ? *covered.begin() : *covered.rbegin();
    }
    if (one_in(random, 2) && !earlier.empty() && !earlier.back().on_label) condition = earlier.back();
    for (int attempt = 0; attempt < 3; ++attempt) {
        const Key example = pick_from(run.model.graph, random, [&](Key key) {
            return run.model.graph.at(key).properties.contains(condition.subject);
        });
        condition.op = one_of(random, kOps);
        if (!condition.on_label) condition.value = pick_value(run, random, condition.subject, example);
        if (!run.model.judge(condition).refused()) break;
    }
    return condition;
}

void add_subconstraint(Run& run, Random& random, Key key) {
    Subject& subject = run.subject;
    run.note("AddSubconstraintToConstraint {}", key);
    GDI_Subconstraint part = GDI_SUBCONSTRAINT_NULL;
    subject.succeed("CreateSubconstraint", GDI_CreateSubconstraint(subject.db, &part));
    std::vector<Condition> conditions;
    for (int left = one_of(random, std::array{1, 1, 1, 2, 2, 2, 3, 0}); left > 0; --left) {
        const Condition condition = pick_condition(run, random, conditions);
        const Key about = condition.subject;
        run.note("  {} {} op {} {}", condition.on_label ? "label" : "type", about, condition.op,
                 shown(condition.value));
        const int code =
            condition.on_label
                ? GDI_AddLabelConditionToSubconstraint(subject.labels[about], condition.op, part)
                : GDI_AddPropertyConditionToSubconstraint(subject.types[about], condition.op, condition.value.data(),
                                                          count_of(run, about, condition.value), part);
        const Verdict verdict = run.model.judge(condition);
        subject.expect("adding a condition", code, verdict);
        if (!verdict.refused()) conditions.push_back(condition);
    }
    Constraint& constraint = run.model.constraints[key];
    subject.expect("AddSubconstraintToConstraint", GDI_AddSubconstraintToConstraint(part, subject.constraints[key]),
                   Verdict().refuse_if(constraint.stale, GDI_ERROR_STALE));
    if (!constraint.stale) constraint.alternatives.push_back(conditions);
    subject.succeed("FreeSubconstraint", GDI_FreeSubconstraint(&part));
}

}  // namespace

void create_label(Run& run, Random& random) {
    const Key key = new_key(run, random);
    const std::string name = pick_name(random, "GDI_LABEL_NONE");
    run.note("CreateLabel {} \"{}\"", key, name);
    const Verdict verdict = run.model.name_label(key, name);
    GDI_Label label = GDI_LABEL_NULL;
    run.subject.expect("CreateLabel", GDI_CreateLabel(name.c_str(), run.subject.db, &label), verdict);
    if (!verdict.refused()) run.subject.labels[key] = label;
}

void rename_label(Run& run, Random& random) {
    const Key key = pick_label(run, random);
    if (!run.model.labels.contains(key)) return;
    const std::string name = pick_name(random, "GDI_LABEL_NONE");
    run.note("UpdateLabel {} \"{}\"", key, name);
    const Verdict verdict = run.model.name_label(key, name);
    run.subject.expect("UpdateLabel", GDI_UpdateLabel(name.c_str(), run.subject.labels[key]), verdict);
}

void free_label(Run& run, Random& random) {
    const Key key = pick_label(run, random);
    run.note("FreeLabel {}", key);
    GDI_Label label = run.subject.labels[key];
    run.subject.expect("FreeLabel", GDI_FreeLabel(&label), run.model.free_label(key));
}

void create_type(Run& run, Random& random) {
    const Key key = new_key(run, random);
    const Type type = pick_definition(random);
    run.note("CreatePropertyType {} {}", key, shown(type));
    const Verdict verdict = run.model.define_type(key, type, std::nullopt);
    GDI_PropertyType made = GDI_PROPERTY_TYPE_NULL;
    const int code = GDI_CreatePropertyType(type.name.c_str(), type.entity, type.datatype, type.limit, type.count,
                                            run.subject.db, &made);
    run.subject.expect("CreatePropertyType", code, verdict);
    if (!verdict.refused()) run.subject.types[key] = made;
}

void update_type(Run& run, Random& random) {
    const Key key = pick_type(run, random);
    if (!run.model.types.contains(key)) return;
    const Type old = run.model.types[key];
    Type type = pick_definition(random);
    if (!one_in(random, 4)) type.name = old.name;
    if (one_in(random, 2)) type.entity = old.entity;
    if (one_in(random, 3)) type.datatype = old.datatype;
    if (!one_in(random, 10)) {
        while (!convertible(old.datatype, type.datatype)) type.datatype = one_of(random, kDatatypes);
    }
    std::optional<Value> filler;
    if (!one_in(random, 6)) filler = sample_value(type.datatype, 1, random.below(12));
    run.note("UpdatePropertyType {} to {}, default {}", key, shown(type), filler ? shown(*filler) : "null");
    learn_order(run, key);
    const int code = GDI_UpdatePropertyType(type.name.c_str(), type.entity, type.datatype, type.limit, type.count,
                                            filler ? filler->data() : nullptr, run.subject.types[key]);
    run.subject.expect("UpdatePropertyType", code, run.model.define_type(key, type, filler));
}

void free_type(Run& run, Random& random) {
    const Key key = pick_type(run, random);
    run.note("FreePropertyType {}", key);
    GDI_PropertyType type = run.subject.types[key];
    run.subject.expect("FreePropertyType", GDI_FreePropertyType(&type), run.model.free_type(key));
}

void create_index(Run& run, Random& random) {
    if (run.model.indexes.size() == kMostIndexes) return;
    const Key key = new_key(run, random);
    const int kind = one_in(random, 2) ? GDI_INDEXTYPE_HASHTABLE : GDI_INDEXTYPE_BTREE;
    run.note("CreateIndex {} of type {}", key, kind);
    run.model.indexes[key].kind = kind;
    run.subject.succeed("CreateIndex", GDI_CreateIndex(0, kind, run.subject.db, &run.subject.indexes[key]));
    if (!one_in(random, 8)) change_index(run, random, key, true);
}

void redefine_index(Run& run, Random& random) {
    const Key key = pick_index(run, random);
    if (key != kNothing) change_index(run, random, key, one_in(random, 2));
}

void free_index(Run& run, Random& random) {
    const Key key = pick_index(run, random);
    if (key == kNothing) return;
    run.note("FreeIndex {}", key);
    run.subject.succeed("FreeIndex", GDI_FreeIndex(&run.subject.indexes[key]));
    run.subject.indexes.erase(key);
    run.model.indexes.erase(key);
}

void extend_constraint(Run& run, Random& random) {
    Subject& subject = run.subject;
    Key key = pick_constraint(run, random);
    if (key != kNothing && (one_in(random, 8) || (run.model.constraints[key].stale && one_in(random, 2)))) {
        run.note("FreeConstraint {}", key);
        subject.succeed("FreeConstraint", GDI_FreeConstraint(&subject.constraints[key]));
        subject.constraints.erase(key);
        run.model.constraints.erase(key);
        key = kNothing;
    }
    if (one_in(random, 2) || key == kNothing) {
        key = new_key(run, random);
        run.note("CreateConstraint {}", key);
        run.model.constraints[key] = {};
        subject.succeed("CreateConstraint", GDI_CreateConstraint(subject.db, &subject.constraints[key]));
    }
    if (!one_in(random, 15)) add_subconstraint(run, random, key);
}

}  // namespace gdi::model
