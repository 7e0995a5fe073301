// The files of an LDBC Social Network Benchmark data set.
#pragma once

#include <string>
#include <vector>

#include "formats/source.hpp"

namespace gdi::formats {

// Collective, with the same result everywhere. Appends a source for each file under the folder, with these options.
//
// Each kind of vertex is an ID space and a label; posts and comments are also labelled Message. Edges are labelled as
// their files are named, such as hasTag. creationDate and its like become datetimes, and birthday a date.
Status list_ldbc_folder(const std::string& folder, const ReadOptions& options, const Team& team,
                        std::vector<Source>& sources);

}  // namespace gdi::formats
