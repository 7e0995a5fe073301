// Changes to the catalog. Each is collective, takes the same arguments on all ranks, and has the same outcome on all.
#pragma once

#include "gdi/database/database.hpp"

namespace gdi {

Status create_label(Database& database, std::string_view name, LabelId& id);
Status rename_label(Database& database, const Label& label, std::string_view name);
// Ignores the number and the element size in `type`.
Status create_property_type(Database& database, PropertyType type, PropertyId& id);

}  // namespace gdi
