// Conditions on vertices and edges, written as expressions: `has(person) && (age > 30 || name == "Alice")`.
#pragma once

#include <memory>
#include <optional>

#include "catalog.hpp"

namespace gdi::inline v1 {

namespace detail {

// Owns a C handle. `Free` takes its address.
template <class Handle, auto Free>
struct HandleDeleter {
    void operator()(Handle handle) const noexcept { Free(&handle); }
};
template <class Handle, auto Free>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, HandleDeleter<Handle, Free>>;

}  // namespace detail

// A formula, kept in disjunctive normal form.
class Condition {
public:
    Condition(Label label, GDI_Op op = GDI_EQUAL) : alternatives_{{Term{label.handle(), nullptr, op, {}, 0}}} {}
    template <class T, bool Multiple>
    Condition(const TypedProperty<T, Multiple>& property, GDI_Op op, detail::Argument<T> value) {
        const auto elements = detail::Shape<T>::view(value);
        const auto bytes = std::as_bytes(elements);
        alternatives_ = {{Term{nullptr,
                               property.checked_handle(),
                               op,
                               {bytes.begin(), bytes.end()},
                               elements.size(),
                               property.datatype()}}};
    }

    // Starting points for building one in a loop, with && and with ||.
    static Condition always() { return Condition(Alternatives(1)); }
    static Condition never() { return Condition(Alternatives()); }

    Condition& operator|=(Condition other) {
        for (auto& terms : other.alternatives_) alternatives_.push_back(std::move(terms));
        return *this;
    }
    // The numbers of alternatives multiply.
    Condition& operator&=(const Condition& other) {
        Alternatives product;
        for (const auto& left : alternatives_) {
            for (const auto& right : other.alternatives_) {
                auto& both = product.emplace_back(left);
                both.insert(both.end(), right.begin(), right.end());
            }
        }
        alternatives_ = std::move(product);
        return *this;
    }

private:
    friend class Constraint;

    struct Term {
        GDI_Label label;
        GDI_PropertyType property;
        GDI_Op op;
        std::vector<std::byte> value;
        size_t count;
        GDI_Datatype datatype = 0;

        void add_to(GDI_Subconstraint terms) const {
            if (property == nullptr) {
                check(GDI_AddLabelConditionToSubconstraint(label, op, terms));
            } else if (PropertyType(property).datatype() == datatype) {
                check(GDI_AddPropertyConditionToSubconstraint(property, op, value.data(), count, terms));
            } else {
                throw Error(GDI_ERROR_STALE, "the condition is on a property type whose datatype has changed");
            }
        }
    };
    using Alternatives = std::vector<std::vector<Term>>;

    explicit Condition(Alternatives alternatives) : alternatives_(std::move(alternatives)) {}

    Alternatives alternatives_;
};

inline Condition operator||(Condition left, Condition right) {
    left |= std::move(right);
    return left;
}
inline Condition operator&&(Condition left, const Condition& right) {
    left &= right;
    return left;
}

inline Condition has(Label label) {
    return {label, GDI_EQUAL};
}
inline Condition lacks(Label label) {
    return {label, GDI_NOTEQUAL};
}

namespace detail {

template <class T>
concept Exact = !std::floating_point<ElementOf<T>>;
template <class T>
concept Ordered = !std::same_as<ElementOf<T>, char> && !std::same_as<ElementOf<T>, std::byte>;

}  // namespace detail

// Each holds if it does for some value of the property, in every element. What the specification forbids does not
// compile: text and bytes have no order, and floating-point numbers have only < and >.
template <detail::Exact T, bool Multiple>
Condition operator==(const TypedProperty<T, Multiple>& property, detail::Argument<T> value) {
    return {property, GDI_EQUAL, value};
}
// Only for single elements: GDI_NOTEQUAL on longer values asks that every element differs, which is rarely meant.
template <detail::Exact T, bool Multiple>
    requires detail::Scalar<T>
Condition operator!=(const TypedProperty<T, Multiple>& property, detail::Argument<T> value) {
    return {property, GDI_NOTEQUAL, value};
}
template <detail::Ordered T, bool Multiple>
Condition operator<(const TypedProperty<T, Multiple>& property, detail::Argument<T> value) {
    return {property, GDI_SMALLER, value};
}
template <detail::Ordered T, bool Multiple>
Condition operator>(const TypedProperty<T, Multiple>& property, detail::Argument<T> value) {
    return {property, GDI_GREATER, value};
}
template <detail::Ordered T, bool Multiple>
    requires detail::Exact<T>
Condition operator<=(const TypedProperty<T, Multiple>& property, detail::Argument<T> value) {
    return {property, GDI_EQSMALLER, value};
}
template <detail::Ordered T, bool Multiple>
    requires detail::Exact<T>
Condition operator>=(const TypedProperty<T, Multiple>& property, detail::Argument<T> value) {
    return {property, GDI_EQGREATER, value};
}

// A Condition that has been handed to the library, for use in many queries. Database::prepare makes one.
class Constraint {
public:
    Constraint(GDI_Database database, const Condition& condition) {
        GDI_Constraint made = GDI_CONSTRAINT_NULL;
        check(GDI_CreateConstraint(database, &made));
        handle_.reset(made);
        for (const auto& terms : condition.alternatives_) {
            GDI_Subconstraint part = GDI_SUBCONSTRAINT_NULL;
            check(GDI_CreateSubconstraint(database, &part));
            const detail::Owned<GDI_Subconstraint, GDI_FreeSubconstraint> owner(part);
            for (const auto& term : terms) term.add_to(part);
            check(GDI_AddSubconstraintToConstraint(part, made));
        }
    }

    // The null handle would match everything, so one that was moved from throws.
    GDI_Constraint handle() const {
        if (!handle_) throw Error(GDI_ERROR_CONSTRAINT, "the constraint was moved from");
        return handle_.get();
    }
    // Whether one of its labels or property types was dropped or changed, after which queries refuse it.
    bool stale() const {
        int state = GDI_FALSE;
        check(GDI_IsConstraintStale(&state, handle()));
        return state == GDI_TRUE;
    }

private:
    detail::Owned<GDI_Constraint, GDI_FreeConstraint> handle_;
};

// What a query takes: a Label, a Condition, a Constraint, or nothing to match everything.
class Filter {
public:
    Filter() = default;
    Filter(Label label) : condition_(label) {}
    Filter(Condition condition) : condition_(std::move(condition)) {}
    Filter(const Constraint& constraint) : prepared_(constraint.handle()) {}

    // For a C function that takes (array, count, resultcount, constraint, arguments...).
    template <class Query, class... Arguments>
    auto select(GDI_Database database, Query query, Arguments... arguments) const {
        return with_handle(database,
                           [&](GDI_Constraint handle) { return detail::array_of(query, handle, arguments...); });
    }
    // Calls use(GDI_Constraint).
    template <class Use>
    auto with_handle(GDI_Database database, Use use) const {
        return condition_ ? use(Constraint(database, *condition_).handle()) : use(prepared_);
    }

private:
    std::optional<Condition> condition_;
    GDI_Constraint prepared_ = GDI_CONSTRAINT_NULL;
};

}  // namespace gdi::inline v1
