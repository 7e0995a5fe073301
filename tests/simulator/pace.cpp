#include "simulator/pace.hpp"

namespace gdi::simulator {

using namespace std::chrono_literals;

Pace::Pace(Dice& dice, uint32_t ranks, bool steady)
    : dice_(dice),
      steady_(steady),
      strategy_(dice.pick({Strategy::uniform, Strategy::bursty, Strategy::priority})),
      stretch_(dice.pick({8, 40, 200})),
      step_times_(ranks) {
    for (Duration& time : step_times_) time = dice.between(2ns, 2us);
    // Others poll while a rank stalls, so long stalls, and stalls in large jobs, are rarer.
    const auto [steps, longest] =
        dice.pick<std::pair<uint64_t, Duration>>({{50, 30us}, {300, 300us}, {1000, 3ms}, {5000, 30ms}});
    steps_per_stall_ = steps * divide_up(ranks, 8);
    longest_stall_ = longest;
}

Duration Pace::cost(Rank rank, Step step) {
    if (steady_) return 20ns;
    // Most races need a rank to freeze between what it has read and the write that relies on it.
    if (!dice_.one_in(step == Step::writing ? steps_per_stall_ / 4 : steps_per_stall_)) return usual_cost(rank);
    ++stalls_;
    return dice_.between(longest_stall_ / 64, longest_stall_);
}

Duration Pace::usual_cost(Rank rank) {
    if (strategy_ == Strategy::uniform) return Duration(1 + dice_.below(100));
    const bool change = dice_.one_in(stretch_);
    if (strategy_ == Strategy::bursty) return change ? Duration(1 + dice_.below(100 * stretch_)) : 1ns;
    Duration& time = step_times_[number(rank)];
    if (change) time = dice_.between(2ns, 2us);
    return time;
}

}  // namespace gdi::simulator
