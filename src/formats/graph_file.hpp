// One file of a graph, from its detection through its survey to its rows. Every call is collective.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formats/row_scan.hpp"

namespace gdi::formats {

class GraphFile {
public:
    // The source must outlive it.
    GraphFile(const Source& source, std::string path, const Team& team)
        : source_(source), path_(std::move(path)), team_(team) {}

    // Detects the format, and surveys the rows if need be. Adds the labels that they name.
    Status examine(const FilePlan* first, Names& labels);

    const Source& source() const { return source_; }
    FilePlan& plan() { return plan_; }
    // For each column, the types that would hold it; none if it gives no values.
    const std::vector<TypeSet>& types() const { return types_; }
    // As stored, so perhaps compressed; 0 for a pipe.
    uint64_t size() const { return size_; }

    // The file must outlive the scan.
    Status start(RowLabels labels, std::unique_ptr<RowScan>& scan);
    void close() { input_.reset(); }

private:
    Status open();
    std::unique_ptr<CellScan> scan_cells();
    Status survey(Survey& all, Summary& summary);

    const Source& source_;
    std::string path_;
    Team team_;
    std::unique_ptr<Input> input_;
    uint64_t size_ = 0;
    uint64_t head_hash_ = 0;
    bool splittable_ = false;
    FilePlan plan_;
    bool inside_quotes_ = false;
    std::vector<TypeSet> types_;
};

}  // namespace gdi::formats
