// Works out from the head of a file how to read it, whatever its format.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "formats/csv_scan.hpp"
#include "formats/header.hpp"
#include "formats/list_plan.hpp"

namespace gdi::formats {

struct FilePlan {
    std::variant<ListPlan, TableLayout> layout;
    Header header;
    char list_delimiter = ';';
    // Whether a comma in a number may be its decimal mark, with no flag to say so.
    bool decimal_commas = false;
    // For rows that do not say.
    bool undirected = false;
    // The format and its details, for the user.
    std::string description;
    std::vector<std::string> notices;

    char delimiter() const {
        const auto* list = std::get_if<ListPlan>(&layout);
        return list != nullptr ? list->layout.delimiter : std::get<TableLayout>(layout).syntax.delimiter;
    }
};

// Local, and the same on every rank. For a source's later files, `first` is the plan of its first.
Status plan_file(const Input& input, const Source& source, const FilePlan* first, FilePlan& plan);

}  // namespace gdi::formats
