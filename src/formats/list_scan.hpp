// One pass over one part of an edge or vertex list.
#pragma once

#include <span>
#include <vector>

#include "formats/list_line.hpp"
#include "formats/list_plan.hpp"
#include "formats/scan.hpp"

namespace gdi::formats {

// The text is UTF-8. IDs are never empty; columns that the file lacks are.
struct ListRow {
    // In a vertex list, the vertex's ID.
    std::string_view source;
    std::string_view target;
    // The third and fourth columns, unchecked.
    std::string_view weight;
    std::string_view time;
    Position position{};
};

class ListScan {
public:
    // The input and the plan must outlive it.
    ListScan(Input& input, const ListPlan& plan, Entity entity, BadRows bad_rows);

    // Local. This part's next rows, valid until the next call. Empty at its end, also when a bad row has ended it.
    std::span<const ListRow> next();
    // Collective, with the same result everywhere. Reads what is left of the part first.
    Status finish(Summary& summary);
    Scan& scan() { return scan_; }

private:
    template <size_t kColumns>
    void take_plain_lines();
    void take_any_line();
    std::string fault_of(const ListFields& fields) const;
    Status judge_first_row(Summary& summary) const;

    const ListPlan& plan_;
    size_t ids_;
    Scan scan_;
    std::vector<ListRow> rows_;
    size_t count_ = 0;
};

}  // namespace gdi::formats
