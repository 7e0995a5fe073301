// The error for a label or a property that a flag names and the graph lacks.
#pragma once

#include "flags.hpp"
#include "gdi/catalog/catalog.hpp"

namespace gdi::command {

template <class CatalogEntry>
Status unknown_name(const Registry<CatalogEntry>& registry, std::string_view noun, std::string_view name) {
    std::vector<std::string> names;
    for (const CatalogEntry* entry : registry.all()) names.push_back(entry->name);
    return error(GDI_ERROR_ARGUMENT, "the graph has no {} {}{}", noun, printable(name), suggestion(name, names));
}

}  // namespace gdi::command
