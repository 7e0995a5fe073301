// Builds the log record of a commit: its version, the commits of other ranks that it builds on, and its steps.
//
// A rank's versions end in its number, so the version of anything that was read names the commit that wrote it. A log
// only ever loses records from its end, so it need not name again what an earlier record has named.
#pragma once

#include "gdi/persistence/rows.hpp"

namespace gdi {
class EdgeSet;
class LockSet;
class VertexSet;
}  // namespace gdi

namespace gdi::persistence {

// A transaction that holds its locks, has validated its reads and has laid out its vertices.
struct Commit {
    bgdl::Version version;
    const LockSet& locks;
    const VertexSet& vertices;
    const EdgeSet& edges;
};

// The bits of a version that name its rank.
constexpr bgdl::Version rank_bits(uint32_t ranks) {
    return std::bit_ceil(ranks) - 1;
}

class RedoEncoder {
public:
    explicit RedoEncoder(bgdl::Pool& pool) : pool_(pool), named_(pool.job().size()) {}

    // A new log begins. All versions up to this one are in the checkpoint.
    void restart(bgdl::Version saved) {
        saved_ = saved;
        in_doubt_ = true;
    }
    void encode(const Commit& commit, Encoder& out);
    // That record is in the log.
    void confirm() { in_doubt_ = false; }

private:
    void encode_dependency(bgdl::Version seen, Encoder& out);

    bgdl::Pool& pool_;
    bgdl::Version saved_ = 0;
    // For each rank, its latest commit that this log names.
    std::vector<bgdl::Version> named_;
    bool in_doubt_ = true;
};

}  // namespace gdi::persistence
