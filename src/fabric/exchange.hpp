// The collectives that the fabric layer needs itself, to swap addresses and keys. The launcher's key-value store
// provides them at start-up, and the collectives layer afterwards.
#pragma once

#include "base/bytes.hpp"
#include "base/status.hpp"
#include "fabric/rank.hpp"

namespace gdi::fabric {

// What a rank says of its part of a new window.
struct Introduction {
    uint64_t size;  // all ranks must ask for the same
    Bytes address;  // for every rank, and equally long on all
    Bytes handle;   // for the ranks of its host
};

struct Introductions {
    MutableBytes addresses;       // the caller's room for every rank's, end to end
    std::vector<Buffer> handles;  // by place on the host
};

// All calls are collective and barriers, and throw Failure. The last two follow from the first, in which a rank
// receives a record from every other; the collectives layer has cheaper ways.
class Exchange {
public:
    virtual ~Exchange() = default;

    // Returns each rank's bytes, whose sizes may differ, in rank order.
    virtual std::vector<Buffer> exchange(Bytes mine) = 0;
    // Returns the status of the lowest rank whose own failed.
    virtual Status agree(const Status& mine);
    // Fails as agree() does, and where the sizes differ.
    virtual Status introduce(const Status& status, const Introduction& mine, std::span<const Rank> on_host,
                             Introductions& theirs);
};

}  // namespace gdi::fabric
