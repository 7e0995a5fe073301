// How long each step of a rank takes in virtual time, which decides the order in which ranks run.
#pragma once

#include <vector>

#include "fabric/rank.hpp"
#include "simulator/dice.hpp"

namespace gdi::simulator {

enum class Step : uint8_t { reading, writing };

// The seed picks one strategy, and how often and how long ranks stall.
class Pace {
public:
    Pace(Dice& dice, uint32_t ranks, bool steady = false);

    Duration cost(Rank rank, Step step);
    uint64_t stalls() const { return stalls_; }

private:
    enum class Strategy : uint8_t {
        uniform,   // ranks alternate at random
        bursty,    // a rank runs many steps alone, then gives way
        priority,  // some ranks are far faster than others, and now and then one changes its speed
    };

    Duration usual_cost(Rank rank);

    Dice& dice_;
    bool steady_;
    Strategy strategy_;
    uint64_t stretch_;  // the mean number of steps in a burst, or at one speed
    std::vector<Duration> step_times_;
    uint64_t steps_per_stall_;
    Duration longest_stall_;
    uint64_t stalls_ = 0;
};

}  // namespace gdi::simulator
