// Rows and files to load, and the whole graph as text.
#pragma once

#include "api/fixture.hpp"
#include "gdi/bulk/loader.hpp"
#include "gdi/database/audit.hpp"

namespace gdi::testing {

using Lines = std::vector<std::string>;

// Collective. One line for each vertex, such as `a:Person name=Ann`, and for each edge, such as `a>b` or `a-b:City`;
// sorted.
Lines dump(const Graph& graph);
// Collective. Fails the test if the structure is damaged.
AuditTotals audited(const Graph& graph);

// A row's labels and properties as dump() prints them, as in `:Person name=Ann id=7`.
Buffer records_from(const Graph& graph, std::string_view text);

// Rows as dump() prints them, except that an end may be `Person/a`, or `0/a` for a private space. A vertex may start
// like that too. Row i has position i + 1. The ranks take turns, and go backwards, so nothing arrives in order.
struct Input {
    Lines vertices = {};
    Lines edges = {};
    // As in `Person/a tags=x`.
    Lines properties = {};
};
Status load_input(const Graph& graph, const Input& input, const bulk::Options& options = {},
                  bulk::Report* report = nullptr);

// Collective: rank 0 writes it, and all know its path.
class SharedFile {
public:
    SharedFile(const Graph& graph, std::string_view content);
    ~SharedFile();
    SharedFile(const SharedFile&) = delete;
    SharedFile& operator=(const SharedFile&) = delete;

    const char* path() const { return path_.c_str(); }

private:
    std::string path_;
    bool mine_;
};

}  // namespace gdi::testing
