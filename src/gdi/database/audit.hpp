// Checks that everything a database stores is consistent, and counts it.
#pragma once

#include "gdi/database/database.hpp"

namespace gdi {

// Of all ranks together.
struct AuditTotals {
    uint64_t vertices = 0;
    uint64_t edges = 0;
    uint64_t used_blocks = 0;
    uint64_t table_entries = 0;
    uint64_t overflow_buckets = 0;

    bool operator==(const AuditTotals&) const = default;
};

// Collective, with no transaction open. Changes no data, and needs memory in proportion to the rank's own share.
// Damage of any kind gives GDI_ERROR_INTERN on all ranks, with a message that says where the first was found.
Status audit(Database& database, AuditTotals& totals);

}  // namespace gdi
