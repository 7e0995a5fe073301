// The one way in which all ranks change a database together: all or nothing, and without locks, since nobody else
// is using it. Bulk loads, changes to the catalog and the results of algorithms all go through here.
//
// 1. Staging may fail, and touches no stored vertex or ID. It acquires every block that applying will need.
// 2. Nothing is applied until all ranks have staged. From then on only the end of the job can stop the write.
// 3. All that changes on a rank gets one version, above every earlier one, and the rank's clock moves to it.
// 4. In a directory, the write takes effect with the checkpoint that ends it. If that fails, so does the write, and the
//    database must be reopened.
#pragma once

#include "gdi/database/database.hpp"

namespace gdi {

class Change {
public:
    virtual ~Change() = default;

    // Collective. Ranks may return different results, provided that they have made the same collective calls.
    virtual Status stage() = 0;
    // One of these follows on all ranks. Both are local.
    virtual void apply(bgdl::Version version) = 0;
    virtual void undo() = 0;
    // If not, only the catalog has to be saved. The same on all ranks.
    virtual bool changes_graph() const { return true; }
};

// Collective, with the same result everywhere. `call` and `arguments` must be the same on all ranks, and no
// transaction may be open. A rank whose private memory runs out ends the job.
Status write_collectively(Database& database, std::string_view call, Bytes arguments, Change& change);

}  // namespace gdi
