// The simulation's one source of chance.
#pragma once

#include <bit>
#include <initializer_list>

#include "base/hash.hpp"
#include "fabric/options.hpp"

namespace gdi::simulator {

using fabric::Duration;

class Dice : public Random {
public:
    using Random::Random;

    bool one_in(uint64_t count) { return below(count) == 0; }

    template <class T>
    T pick(std::initializer_list<T> choices) {
        return choices.begin()[below(choices.size())];
    }

    // Every order of magnitude is about as likely as any other. `least` is positive.
    Duration between(Duration least, Duration most) {
        const uint64_t octaves = std::max<uint64_t>(std::bit_width(static_cast<uint64_t>(most / least)), 1);
        const uint64_t floor = static_cast<uint64_t>(least.count()) << below(octaves);
        return std::min(most, Duration(floor + below(floor)));
    }
};

}  // namespace gdi::simulator
