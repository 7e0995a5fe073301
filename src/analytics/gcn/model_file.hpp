// A trained network in a file. Words, numbers and strings are those of durability/codec.hpp.
//
//   [ "GDI-GCN\n" | version : word | size of the body : word | body | XXH3 of all before : word ]
//
// The body of version 1 has the numbers: feature format, normalise, features, layers, hidden units, whether classes are
// integers, classes. Then come a string for each class, and the parameters as doubles.
#pragma once

#include "analytics/gcn/model.hpp"

namespace gdi::analytics {

Buffer encode_model(const GcnModel& model);
// Takes any bytes. A message gives the cause alone.
Status decode_model(Bytes bytes, GcnModel& model);

// Both are collective, with the same result everywhere. Only rank 0 uses the path.
Status save_model(collectives::Communicator& communicator, const std::string& path, const GcnModel& model);
Status load_model(collectives::Communicator& communicator, const std::string& path, GcnModel& model);

}  // namespace gdi::analytics
