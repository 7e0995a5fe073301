// The k-hop neighbourhood of one vertex, inside any transaction and without a projection.
#pragma once

#include "gdi/transactions/transaction.hpp"

namespace gdi::analytics {

struct KhopOptions {
    uint64_t hops = 0;
    unsigned orientations = GDI_EDGE_OUTGOING | GDI_EDGE_UNDIRECTED;
    // The edges that may be followed and the vertices that may be entered. Null passes all.
    const Filter* edges = nullptr;
    const Filter* vertices = nullptr;
};

// Lists the other vertices that a path of at most that many edges leads to, the nearer ones first.
Status khop(Transaction& transaction, Vertex& source, const KhopOptions& options, std::vector<bgdl::Pointer>& reached);

}  // namespace gdi::analytics
