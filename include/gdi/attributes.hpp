// The labels, ID and properties of a vertex or an edge.
#pragma once

#include <algorithm>
#include <optional>

#include "catalog.hpp"

namespace gdi::inline v1::detail {

// The transaction that a vertex or an edge belongs to.
struct Scope {
    GDI_Database database;
    GDI_Transaction transaction;
};

template <class Holder>
struct Calls;

template <>
struct Calls<GDI_VertexHolder> {
    static constexpr const char* kNoun = "vertex";
    static constexpr auto add_label = GDI_AddLabelToVertex;
    static constexpr auto remove_label = GDI_RemoveLabelFromVertex;
    static constexpr auto labels = GDI_GetAllLabelsOfVertex;
    static constexpr auto property_types = GDI_GetAllPropertyTypesOfVertex;
    static constexpr auto values = GDI_GetPropertiesOfVertex;
    static constexpr auto set = GDI_SetPropertyOfVertex;
    static constexpr auto add = GDI_AddPropertyToVertex;
    static constexpr auto remove = GDI_RemoveSpecificPropertyFromVertex;
    static constexpr auto remove_all = GDI_RemovePropertiesFromVertex;
    static constexpr auto erase = GDI_FreeVertex;
};

template <>
struct Calls<GDI_EdgeHolder> {
    static constexpr const char* kNoun = "edge";
    static constexpr auto add_label = GDI_AddLabelToEdge;
    static constexpr auto remove_label = GDI_RemoveLabelFromEdge;
    static constexpr auto labels = GDI_GetAllLabelsOfEdge;
    static constexpr auto property_types = GDI_GetAllPropertyTypesOfEdge;
    static constexpr auto values = GDI_GetPropertiesOfEdge;
    static constexpr auto set = GDI_SetPropertyOfEdge;
    static constexpr auto add = GDI_AddPropertyToEdge;
    static constexpr auto remove = GDI_RemoveSpecificPropertyFromEdge;
    static constexpr auto remove_all = GDI_RemovePropertiesFromEdge;
    static constexpr auto erase = GDI_FreeEdge;
};

// Changes return the vertex or edge, so that they chain.
template <class Self, class Holder>
class Attributed {
    using Call = Calls<Holder>;

public:
    Holder handle() const { return holder_; }
    bool operator==(const Attributed& other) const { return holder_ == other.holder_; }

    // Empty if there is none.
    std::string id() const { return read<std::string>(GDI_PROPERTY_TYPE_ID).value_or(""); }
    Self set_id(std::string_view id) const {
        return after(Call::set(id.data(), id.size(), GDI_PROPERTY_TYPE_ID, holder_));
    }

    std::vector<Label> labels() const { return wrap<Label>(array_of(Call::labels, holder_)); }
    bool has(Label label) const {
        const std::vector<Label> own = labels();
        return label == Label() ? own.empty() : std::ranges::find(own, label) != own.end();
    }
    Self add(Label label) const { return after(Call::add_label(label.handle(), holder_)); }
    Self remove(Label label) const { return after(Call::remove_label(label.handle(), holder_)); }

    std::vector<PropertyType> property_types() const {
        return wrap<PropertyType>(array_of(Call::property_types, holder_));
    }
    bool has(PropertyType type) const { return measure(type.handle()).offsets > 0; }
    // All values of it.
    Self remove(PropertyType type) const { return after(Call::remove_all(type.handle(), holder_)); }

    template <class T>
    std::optional<T> get(const Property<T>& property) const {
        return read<T>(property.checked_handle());
    }
    // Throws if there is no value.
    template <class T>
    T at(const Property<T>& property) const {
        if (std::optional<T> value = get(property)) return std::move(*value);
        throw Error(GDI_ERROR_NO_PROPERTY, std::string("the ") + Call::kNoun + " has no \"" + property.name() + '"');
    }
    template <class T>
    Self set(const Property<T>& property, Argument<T> value) const {
        return write<T>(Call::set, property.checked_handle(), value);
    }

    template <class T>
    std::vector<T> get(const MultiProperty<T>& property) const {
        constexpr size_t kWidth = sizeof(ElementOf<T>);
        Extent size = measure(property.checked_handle());
        std::vector<std::byte> bytes(size.elements * kWidth);
        std::vector<size_t> offsets(size.offsets);
        check(Call::values(bytes.data(), size.elements, &size.elements, offsets.data(), offsets.size(), &size.offsets,
                           property.handle(), holder_));
        std::vector<T> values;
        for (size_t i = 1; i < offsets.size(); ++i) {
            const size_t count = offsets[i] - offsets[i - 1];
            T value{};
            void* room = room_for(value, count);
            if (count > 0) std::memcpy(room, &bytes[offsets[i - 1] * kWidth], count * kWidth);
            values.push_back(std::move(value));
        }
        return values;
    }
    template <class T>
    Self add(const MultiProperty<T>& property, Argument<T> value) const {
        return write<T>(Call::add, property.checked_handle(), value);
    }
    template <class T>
    Self remove(const MultiProperty<T>& property, Argument<T> value) const {
        return write<T>(Call::remove, property.checked_handle(), value);
    }

    // Deletes it from the graph; a vertex takes its edges along.
    void erase() const {
        Holder holder = holder_;
        check(Call::erase(&holder));
    }

private:
    friend Self;

    Attributed(Scope scope, Holder holder) : scope_(scope), holder_(holder) {}

    Scope scope() const { return scope_; }

    Self after(int code) const {
        check(code);
        return Self(scope_, holder_);
    }

    template <class T>
    std::optional<T> read(GDI_PropertyType type) const {
        Extent size = measure(type);
        if (size.offsets == 0) return std::nullopt;
        if (size.offsets > 2)
            throw Error(GDI_ERROR_WRONG_TYPE, "there are several values; read them as a MultiProperty");
        T value{};
        void* room = room_for(value, size.elements);
        check(Call::values(room, size.elements, &size.elements, nullptr, 0, nullptr, type, holder_));
        return value;
    }

    struct Extent {
        size_t elements = 0;
        size_t offsets = 0;
    };

    Extent measure(GDI_PropertyType type) const {
        Extent size;
        check(Call::values(nullptr, 0, &size.elements, nullptr, 0, &size.offsets, type, holder_));
        return size;
    }

    template <class T, class Write>
    Self write(Write call, GDI_PropertyType type, Argument<T> value) const {
        const auto elements = Shape<T>::view(value);
        return after(call(elements.data(), elements.size(), type, holder_));
    }

    Scope scope_;
    Holder holder_;
};

}  // namespace gdi::inline v1::detail
