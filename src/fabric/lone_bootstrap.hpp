// A job of one rank.
#pragma once

#include "fabric/bootstrap.hpp"

namespace gdi::fabric {

class LoneBootstrap final : public Bootstrap {
public:
    Rank rank() const override { return Rank{0}; }
    uint32_t size() const override { return 1; }
    std::vector<Buffer> exchange(Bytes mine) override { return {Buffer(mine.begin(), mine.end())}; }
};

}  // namespace gdi::fabric
