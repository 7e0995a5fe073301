// One pass over one part of an edge or vertex list.
#pragma once

#include <span>
#include <vector>

#include "formats/edge_list.hpp"
#include "formats/list_line.hpp"
#include "formats/list_plan.hpp"
#include "formats/scan.hpp"

namespace gdi::formats {

class ListScan {
public:
    // The input and the plan must outlive it.
    ListScan(Input& input, const ListPlan& plan, const ListOptions& options);

    // As ListReader's.
    std::span<const ListRow> next();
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
