// The labels and property types of one database. Every rank holds a copy, and all change theirs in step.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "base/status.hpp"
#include "gdi/catalog/names.hpp"

namespace gdi {

struct Label {
    using Id = LabelId;
    static constexpr std::string_view kNoun = "label";
    static constexpr uint16_t kFirstOwn = 1;

    std::string name;
    LabelId id{};
    // Tells apart the successive users of one number.
    uint16_t generation = 0;
};

struct PropertyType {
    using Id = PropertyId;
    static constexpr std::string_view kNoun = "property type";
    static constexpr uint16_t kFirstOwn = number(PropertyId::first_own);

    std::string name;
    GDI_Datatype datatype = GDI_BYTE;
    uint32_t element_size = 1;
    bool multiple = false;
    int size_rule = GDI_NO_SIZE_LIMIT;
    size_t count = 0;
    PropertyId id{};
    uint16_t generation = 0;

    bool admits(size_t elements) const {
        return size_rule == GDI_NO_SIZE_LIMIT || elements == count || (size_rule == GDI_MAX_SIZE && elements < count);
    }
    // The error for a number of elements that it does not admit.
    [[gnu::cold]] Status wrong_count(size_t elements) const;
};

// The entries of one kind, by number and by name. An entry keeps its address until it is removed.
template <class Entry>
class Registry {
public:
    using Id = typename Entry::Id;

    // Starts with the predefined entries.
    Registry();

    const Entry* find(Id id) const { return number(id) < entries_.size() ? entries_[number(id)].get() : nullptr; }
    const Entry* find(std::string_view name) const;
    // Without the predefined ones, by number.
    std::vector<const Entry*> all() const;

    // Whether an entry could take this name. `self` is the entry that is being renamed, if any.
    Status check_name(std::string_view name, const Entry* self = nullptr) const;
    // Gives the entry the lowest free number.
    Status add(Entry entry, const Entry*& added);
    // Stores the entry under its own number, in place of whichever has it. The name must have been checked.
    const Entry& put(Entry entry);
    void remove(Id id);

private:
    std::vector<std::unique_ptr<Entry>> entries_;
    std::vector<uint16_t> generations_;
    std::map<std::string, Id, std::less<>> by_name_;
};

struct Catalog {
    Registry<Label> labels;
    Registry<PropertyType> properties;
};

// What the specification keeps of a name: at most GDI_MAX_OBJECT_NAME - 1 bytes, in whole characters, and no trailing
// spaces.
std::string_view trimmed_name(std::string_view name);

}  // namespace gdi
