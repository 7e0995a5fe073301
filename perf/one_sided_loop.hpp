// Checks and times a put, a get and a compare-swap of one word of another process, each awaited before the next.
// The Word is ours in one_sided.cpp and plain libfabric's in bare_fabric.cpp. Its owner does nothing but poll.
#pragma once

#include <stdexcept>

#include "samples.hpp"
#include "timing_loop.hpp"

namespace perf {

// The owner polls until the word has this value.
constexpr uint64_t kLastValue = UINT64_MAX;

// Prints microseconds.
template <class Word>
void time_one_sided(Word& word) {
    const auto measure = [](const char* name, auto&& step) {
        print_samples(name, {microseconds_of(step, [](double seconds) { return seconds; })});
    };
    uint64_t value = 0;
    const auto expect = [&](uint64_t seen) {
        if (seen != value) throw std::runtime_error("an operation gave a wrong result");
    };
    measure("put", [&] { word.put(++value); });
    measure("get", [&] { expect(word.get()); });
    measure("compare-swap", [&] {
        expect(word.compare_swap(value, value + 1));
        ++value;
    });
    word.put(kLastValue);
}

}  // namespace perf
