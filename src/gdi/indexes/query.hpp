// Querying an explicit index.
//
// A query sees every commit before it, and the transaction's own changes. Each candidate is read and checked, and so
// joins the read set, but nothing stops another commit from adding a match later.
#pragma once

#include "gdi/constraints/constraint.hpp"
#include "gdi/indexes/index_set.hpp"
#include "gdi/transactions/transaction.hpp"

namespace gdi::indexes {

struct Query {
    const Index& index;
    Subject subject;
    // Null for all that the index covers.
    const Constraint* constraint;
    // Only what this rank stores. An edge is stored with its origin.
    bool local;
};

// Each match once, sorted. A vertex is named with slot 0.
Status run_query(Transaction& transaction, const Query& query, std::vector<EdgeName>& matches);

}  // namespace gdi::indexes
