// Finds a table's delimiter, quote and header in the head of a file.
#pragma once

#include "formats/file_plan.hpp"

namespace gdi::formats {

// Sets `found` if the file is a table, and not a list.
Status plan_table(const Input& input, const Source& source, FilePlan& plan, bool& found);
// For a part file, which may repeat the header of the first.
Status plan_table_part(const Input& input, const Source& source, const FilePlan& first, FilePlan& plan);

}  // namespace gdi::formats
