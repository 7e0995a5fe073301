// Chapter 12: constraints.
#include "api/resolve.hpp"
#include "api/results.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

// What differs between constraints and subconstraints.
template <class FormulaHandle>
struct FormulaKind;

template <>
struct FormulaKind<GDI_Constraint> {
    using Object = Constraint;
    static constexpr Kind kKind = Kind::constraint;
    static auto& all(OpenDatabase& database) { return database.constraints; }
};

template <>
struct FormulaKind<GDI_Subconstraint> {
    using Object = Subconstraint;
    static constexpr Kind kKind = Kind::subconstraint;
    static auto& all(OpenDatabase& database) { return database.subconstraints; }
};

template <class FormulaHandle>
FormulaHandle formula_handle(const OpenDatabase& database, uint32_t item) {
    return database.handle(FormulaKind<FormulaHandle>::kKind, item).template as<FormulaHandle>();
}

Status check_formula_room(size_t room, size_t needed) {
    if (needed <= room) return {};
    return error(GDI_ERROR_RESOURCE, "a database has at most {} constraints and as many subconstraints on a rank",
                 Handle::kItems);
}

// `work` takes the session, the database, and the constraint or subconstraint.
template <class FormulaHandle, class Work>
int call_on_formula(FormulaHandle handle, Work&& work) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        typename FormulaKind<FormulaHandle>::Object* formula = nullptr;
        GDI_TRY(resolve(session, handle, database, formula));
        return work(session, *database, *formula);
    });
}

template <class FormulaHandle>
int create_formula(GDI_Database handle, FormulaHandle* result) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        GDI_TRY(resolve(session, handle, database));
        GDI_TRY(require(result, "for the handle"));
        auto& all = FormulaKind<FormulaHandle>::all(*database);
        GDI_TRY(check_formula_room(all.room(), 1));
        *result = formula_handle<FormulaHandle>(*database, all.add({}));
        return {};
    });
}

template <class FormulaHandle>
int free_formula(FormulaHandle* handle) {
    return call_on_formula(handle != nullptr ? *handle : nullptr, [&](Session&, OpenDatabase& database, const auto&) {
        FormulaKind<FormulaHandle>::all(database).remove(Handle::of(*handle).item);
        *handle = nullptr;
        return Status();
    });
}

template <class FormulaHandle>
int list_formulas(ArrayResult<FormulaHandle> result, GDI_Database handle) {
    return call([&](Session& session) -> Status {
        OpenDatabase* database = nullptr;
        GDI_TRY(resolve(session, handle, database));
        for (const auto& entry : FormulaKind<FormulaHandle>::all(*database)) {
            result.add(formula_handle<FormulaHandle>(*database, entry.first));
        }
        return result.finish();
    });
}

template <class FormulaHandle>
int get_staleness(int* staleness, FormulaHandle handle) {
    return call_on_formula(handle, [&](Session&, OpenDatabase&, const auto& formula) -> Status {
        GDI_TRY(require(staleness, "staleness"));
        *staleness = formula.stale() ? GDI_TRUE : GDI_FALSE;
        return {};
    });
}

}  // namespace

int GDI_CreateConstraint(GDI_Database graph_db, GDI_Constraint* constraint) {
    return create_formula(graph_db, constraint);
}

int GDI_FreeConstraint(GDI_Constraint* constraint) {
    return free_formula(constraint);
}

int GDI_GetAllConstraintsOfDatabase(GDI_Constraint array_of_constraints[], size_t count, size_t* resultcount,
                                    GDI_Database graph_db) {
    return list_formulas(ArrayResult(array_of_constraints, count, resultcount), graph_db);
}

int GDI_IsConstraintStale(int* staleness, GDI_Constraint constraint) {
    return get_staleness(staleness, constraint);
}

int GDI_CreateSubconstraint(GDI_Database graph_db, GDI_Subconstraint* subconstraint) {
    return create_formula(graph_db, subconstraint);
}

int GDI_FreeSubconstraint(GDI_Subconstraint* subconstraint) {
    return free_formula(subconstraint);
}

int GDI_GetAllSubconstraintsOfDatabase(GDI_Subconstraint array_of_subconstraints[], size_t count, size_t* resultcount,
                                       GDI_Database graph_db) {
    return list_formulas(ArrayResult(array_of_subconstraints, count, resultcount), graph_db);
}

int GDI_IsSubconstraintStale(int* staleness, GDI_Subconstraint subconstraint) {
    return get_staleness(staleness, subconstraint);
}

int GDI_AddLabelConditionToSubconstraint(GDI_Label label, GDI_Op op, GDI_Subconstraint subconstraint) {
    return call_on_formula(subconstraint, [&](Session& session, OpenDatabase& database, Subconstraint& part) {
        const Label* entry = nullptr;
        GDI_TRY(resolve_in(session, database, label, entry));
        return part.add(*entry, op);
    });
}

int GDI_GetAllLabelConditionsFromSubconstraint(GDI_Label array_of_labels[], GDI_Op array_of_ops[], size_t count,
                                               size_t* resultcount, GDI_Subconstraint subconstraint) {
    return call_on_formula(subconstraint, [&](Session&, OpenDatabase& database, const Subconstraint& part) {
        const size_t room = array_of_labels != nullptr && array_of_ops != nullptr ? count : 0;
        ArrayResult labels(array_of_labels, room, resultcount);
        ArrayResult ops(array_of_ops, room, resultcount);
        for (const LabelCondition& condition : part.label_conditions()) {
            labels.add(handle_of(database, condition.label));
            ops.add(condition.op);
        }
        return labels.finish();
    });
}

int GDI_AddPropertyConditionToSubconstraint(GDI_PropertyType ptype, GDI_Op op, const void* value, size_t count,
                                            GDI_Subconstraint subconstraint) {
    return call_on_formula(subconstraint, [&](Session& session, OpenDatabase& database, Subconstraint& part) {
        const PropertyType* type = nullptr;
        GDI_TRY(resolve_in(session, database, ptype, type));
        return part.add(*type, op, value, count);
    });
}

int GDI_GetAllPropertyTypesOfSubconstraint(GDI_PropertyType array_of_ptypes[], size_t count, size_t* resultcount,
                                           GDI_Subconstraint subconstraint) {
    return call_on_formula(subconstraint, [&](Session& session, OpenDatabase& database, const Subconstraint& part) {
        ArrayResult result(array_of_ptypes, count, resultcount);
        IndexMap& seen = session.scratch_set;
        seen.clear();
        for (const PropertyCondition& condition : part.property_conditions()) {
            if (seen.find(number(condition.property)) != IndexMap::kMissing) continue;
            seen.add(number(condition.property));
            result.add(handle_of(database, condition.property));
        }
        return result.finish();
    });
}

int GDI_GetPropertyConditionsOfSubconstraint(void* buf, size_t buf_count, size_t* buf_resultcount,
                                             size_t array_of_offsets[], GDI_Op array_of_ops[], size_t offset_count,
                                             size_t* offset_resultcount, GDI_PropertyType ptype,
                                             GDI_Subconstraint subconstraint) {
    return call_on_formula(subconstraint, [&](Session& session, OpenDatabase& database, const Subconstraint& part) {
        const PropertyType* type = nullptr;
        GDI_TRY(resolve_in(session, database, ptype, type));
        const size_t room = array_of_offsets != nullptr && array_of_ops != nullptr ? offset_count : 0;
        ValuesResult values(buf, buf_count, buf_resultcount, {array_of_offsets, room, offset_resultcount});
        ArrayResult ops(array_of_ops, room > 0 ? room - 1 : 0, offset_resultcount);
        for (const PropertyCondition& condition : part.property_conditions()) {
            if (condition.property != type->id) continue;
            values.add(condition.value, type->element_size);
            ops.add(condition.op);
        }
        return values.finish();
    });
}

int GDI_AddSubconstraintToConstraint(GDI_Subconstraint subconstraint, GDI_Constraint constraint) {
    return call_on_formula(constraint, [&](Session& session, OpenDatabase& database, Constraint& whole) {
        OpenDatabase* owner = nullptr;
        Subconstraint* part = nullptr;
        GDI_TRY(resolve(session, subconstraint, owner, part));
        return owner == &database ? whole.add(*part) : foreign("subconstraint");
    });
}

int GDI_GetAllSubconstraintsOfConstraint(GDI_Subconstraint array_of_subconstraints[], size_t count, size_t* resultcount,
                                         GDI_Constraint constraint) {
    return call_on_formula(constraint, [&](Session&, OpenDatabase& database, const Constraint& whole) {
        GDI_TRY(check_formula_room(database.subconstraints.room(), whole.subconstraints().size()));
        ArrayResult result(array_of_subconstraints, count, resultcount);
        for (const Subconstraint& part : whole.subconstraints()) {
            // A copy that is not handed out could not be freed.
            result.add(result.has_room()
                           ? formula_handle<GDI_Subconstraint>(database, database.subconstraints.add(part))
                           : GDI_SUBCONSTRAINT_NULL);
        }
        return result.finish();
    });
}
