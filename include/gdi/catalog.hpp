// Handles of labels, property types and indexes. A Database makes and drops them.
#pragma once

#include "values.hpp"

namespace gdi::inline v1 {

class Label {
public:
    // Stands for having no label.
    Label() = default;
    explicit Label(GDI_Label handle) : handle_(handle) {}

    GDI_Label handle() const { return handle_; }
    std::string name() const { return detail::string_of<GDI_MAX_OBJECT_NAME>(GDI_GetNameOfLabel, handle_); }
    // Collective.
    void rename(const std::string& name) const { check(GDI_UpdateLabel(detail::c_string(name), handle_)); }
    bool operator==(const Label&) const = default;

private:
    GDI_Label handle_ = GDI_LABEL_NONE;
};

// A property type, whatever its values are.
class PropertyType {
public:
    explicit PropertyType(GDI_PropertyType handle) : handle_(handle) {}

    GDI_PropertyType handle() const { return handle_; }
    std::string name() const { return detail::string_of<GDI_MAX_OBJECT_NAME>(GDI_GetNameOfPropertyType, handle_); }
    GDI_Datatype datatype() const {
        GDI_Datatype type = 0;
        check(GDI_GetDatatypeOfPropertyType(&type, handle_));
        return type;
    }
    // Whether one vertex or edge can have several values of it.
    bool is_multiple() const {
        int entities = 0;
        check(GDI_GetEntityTypeOfPropertyType(&entities, handle_));
        return entities == GDI_MULTIPLE_ENTITY;
    }
    bool operator==(const PropertyType&) const = default;

private:
    GDI_PropertyType handle_;
};

// A property type whose values are T. Use it as Property<T> or MultiProperty<T>.
template <Value T, bool Multiple>
class TypedProperty : public PropertyType {
public:
    // Throws unless `type` has such values.
    explicit TypedProperty(PropertyType type) : PropertyType(type) {
        checked_handle();
        if (is_multiple() != Multiple) {
            throw Error(GDI_ERROR_WRONG_TYPE,
                        "the property type \"" + name() + "\" is a " + (Multiple ? "Property" : "MultiProperty"));
        }
    }

    // Every value goes through this, since the C interface can change a datatype under a handle.
    GDI_PropertyType checked_handle() const {
        if (datatype() == detail::datatype_of<detail::ElementOf<T>>()) return handle();
        throw Error(GDI_ERROR_DATATYPE, "the property type \"" + name() + "\" has another datatype");
    }
};

// A vertex or edge has at most one value of a Property, and a set of values of a MultiProperty.
template <Value T>
using Property = TypedProperty<T, false>;
template <Value T>
using MultiProperty = TypedProperty<T, true>;

enum class IndexType { hash = GDI_INDEXTYPE_HASHTABLE, btree = GDI_INDEXTYPE_BTREE };

class Index {
public:
    explicit Index(GDI_Index handle) : handle_(handle) {}

    GDI_Index handle() const { return handle_; }
    IndexType type() const {
        int state = 0;
        check(GDI_GetTypeOfIndex(&state, handle_));
        return static_cast<IndexType>(state);
    }
    std::vector<Label> labels() const {
        return detail::wrap<Label>(detail::array_of(GDI_GetAllLabelsOfIndex, handle_));
    }
    std::vector<PropertyType> property_types() const {
        return detail::wrap<PropertyType>(detail::array_of(GDI_GetAllPropertyTypesOfIndex, handle_));
    }

    // Collective.
    void add(const std::vector<Label>& labels, const std::vector<PropertyType>& types = {}) const {
        change(GDI_AddLabelsAndPropertyTypesToIndex, labels, types);
    }
    void remove(const std::vector<Label>& labels, const std::vector<PropertyType>& types = {}) const {
        change(GDI_RemoveLabelsAndPropertyTypesFromIndex, labels, types);
    }
    bool operator==(const Index&) const = default;

private:
    template <class Wrapper>
    static auto handles_of(const std::vector<Wrapper>& wrappers) {
        std::vector<decltype(wrappers[0].handle())> handles;
        handles.reserve(wrappers.size());
        for (const Wrapper& wrapper : wrappers) handles.push_back(wrapper.handle());
        return handles;
    }

    template <class Change>
    void change(Change call, const std::vector<Label>& labels, const std::vector<PropertyType>& types) const {
        check(call(handles_of(labels).data(), labels.size(), handles_of(types).data(), types.size(), handle_));
    }

    GDI_Index handle_;
};

}  // namespace gdi::inline v1
