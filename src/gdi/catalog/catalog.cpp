#include "gdi/catalog/catalog.hpp"

namespace gdi {
namespace {

void add_predefined(Registry<Label>& labels) {
    labels.put({"GDI_LABEL_NONE", LabelId::none});
}

void add_predefined(Registry<PropertyType>& types) {
    types.put({.name = "GDI_PROPERTY_TYPE_ID", .id = PropertyId::id});
    const auto add_degree = [&](const char* name, PropertyId id) {
        types.put({name, GDI_UINT64_T, sizeof(uint64_t), false, GDI_FIXED_SIZE, 1, id});
    };
    add_degree("GDI_PROPERTY_TYPE_DEGREE", PropertyId::degree);
    add_degree("GDI_PROPERTY_TYPE_INDEGREE", PropertyId::indegree);
    add_degree("GDI_PROPERTY_TYPE_OUTDEGREE", PropertyId::outdegree);
}

}  // namespace

Status PropertyType::wrong_count(size_t elements) const {
    return error(GDI_ERROR_SIZE_LIMIT, "the property type {} takes {} {} elements, not {}", printable(name),
                 size_rule == GDI_FIXED_SIZE ? "exactly" : "at most", count, elements);
}

std::string_view trimmed_name(std::string_view name) {
    name = utf8_prefix(name, GDI_MAX_OBJECT_NAME - 1);
    while (name.ends_with(' ')) name.remove_suffix(1);
    return name;
}

template <class Entry>
Registry<Entry>::Registry() {
    add_predefined(*this);
}

template <class Entry>
const Entry* Registry<Entry>::find(std::string_view name) const {
    const auto found = by_name_.find(name);
    return found == by_name_.end() ? nullptr : find(found->second);
}

template <class Entry>
std::vector<const Entry*> Registry<Entry>::all() const {
    std::vector<const Entry*> own;
    for (size_t i = Entry::kFirstOwn; i < entries_.size(); ++i) {
        if (entries_[i]) own.push_back(entries_[i].get());
    }
    return own;
}

template <class Entry>
Status Registry<Entry>::check_name(std::string_view name, const Entry* self) const {
    if (name.empty()) return error(GDI_ERROR_EMPTY_NAME, "the name of a {} is empty", Entry::kNoun);
    for (std::string_view rest = name; !rest.empty(); rest.remove_prefix(utf8_length(rest))) {
        if (utf8_length(rest) == 0) return error(GDI_ERROR_ARGUMENT, "the name {} is not UTF-8", printable(name));
    }
    const Entry* holder = find(name);
    if (holder == nullptr || holder == self) return {};
    return error(GDI_ERROR_NAME_EXISTS, "there is already a {} named {}", Entry::kNoun, printable(name));
}

template <class Entry>
Status Registry<Entry>::add(Entry entry, const Entry*& added) {
    GDI_TRY(check_name(entry.name));
    size_t free = Entry::kFirstOwn;
    while (free < entries_.size() && entries_[free]) ++free;
    if (free > kLastCatalogNumber) {
        return error(GDI_ERROR_RESOURCE, "a database has at most {} {}s", kLastCatalogNumber - Entry::kFirstOwn + 1,
                     Entry::kNoun);
    }
    entry.id = static_cast<Id>(free);
    added = &put(std::move(entry));
    return {};
}

template <class Entry>
const Entry& Registry<Entry>::put(Entry entry) {
    const size_t at = number(entry.id);
    if (at >= entries_.size()) {
        entries_.resize(at + 1);
        generations_.resize(at + 1);
    }
    if (entries_[at]) {
        by_name_.erase(entries_[at]->name);
    } else {
        entries_[at] = std::make_unique<Entry>();
    }
    entry.generation = generations_[at];
    by_name_[entry.name] = entry.id;
    return *entries_[at] = std::move(entry);
}

template <class Entry>
void Registry<Entry>::remove(Id id) {
    by_name_.erase(find(id)->name);
    entries_[number(id)].reset();
    ++generations_[number(id)];
}

template class Registry<Label>;
template class Registry<PropertyType>;

}  // namespace gdi
