// The one collective that the fabric layer needs itself, to swap addresses and keys. The launcher's key-value store
// provides it at start-up, and the collectives layer afterwards.
#pragma once

#include "base/bytes.hpp"

namespace gdi::fabric {

class Exchange {
public:
    virtual ~Exchange() = default;

    // Collective, and a barrier. Returns each rank's bytes, whose sizes may differ, in rank order. Throws Failure.
    virtual std::vector<Buffer> exchange(Bytes mine) = 0;
};

}  // namespace gdi::fabric
