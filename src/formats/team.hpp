// The ranks that read one file together.
#pragma once

#include <cstdint>
#include <vector>

#include "base/bytes.hpp"
#include "base/meter.hpp"
#include "fabric/exchange.hpp"
#include "fabric/rank.hpp"

namespace gdi::formats {

// The default is a team of one, which needs no exchange.
struct Team {
    uint32_t part = 0;
    uint32_t parts = 1;
    fabric::Exchange* exchange = nullptr;
    // Part 0 tells it how far it has read.
    Meter meter{};

    // Collective. Everyone's bytes, in the order of the parts.
    std::vector<Buffer> share(Bytes mine) const {
        if (parts > 1) return exchange->exchange(mine);
        return {Buffer(mine.begin(), mine.end())};
    }
};

// How many of `count` things go to the parts before `part`, when they are shared evenly.
constexpr uint64_t share_before(uint64_t count, uint32_t part, uint32_t parts) {
    return count / parts * part + count % parts * part / parts;
}

// The communicator must outlive every reader that is given the team.
template <class Communicator>
Team team_of(Communicator& communicator, Meter meter = {}) {
    return {number(communicator.rank()), communicator.size(), &communicator, meter};
}

}  // namespace gdi::formats
