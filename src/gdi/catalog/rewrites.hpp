// The changes to the catalog that also change stored vertices and edges. Each is a collective write: it takes the same
// arguments on all ranks, needs every transaction closed, and after an error has changed nothing anywhere.
#pragma once

#include "gdi/database/database.hpp"

namespace gdi {

// GDI_WARNING_NON_UNIQUE_ID if two vertices without a label share an ID afterwards.
Status free_label(Database& database, LabelId label);
Status free_property_type(Database& database, PropertyId property);
// `type` has the number of the one that it replaces. `filler` is one of its elements, for values that are too short;
// if it is empty, such a value is an error.
Status update_property_type(Database& database, const PropertyType& type, Bytes filler);

}  // namespace gdi
