// What the manifest holds of a database: the next serial number, the labels, the property types and the indexes.
#pragma once

#include "gdi/database/database.hpp"

namespace gdi::persistence {

Buffer encode_schema(const Database& database, Serial next_serial);
// That of a database without anything.
Buffer blank_schema();
// Fills an empty database, and returns whether the bytes made sense. The indexes still have to be built.
bool decode_schema(Bytes bytes, Database& database, Serial& next_serial);

}  // namespace gdi::persistence
