// Inputs that every rank can compute for every other, so that results are checked against plain loops.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <vector>

#include "base/hash.hpp"
#include "collectives/communicator.hpp"
#include "support/ranks.hpp"

namespace gdi::collectives {

using Words = std::vector<uint64_t>;

inline void with_communicator(const std::function<void(Communicator&)>& body) {
    gdi::testing::on_ranks([&](fabric::Job& job) {
        Communicator communicator(job);
        body(communicator);
        communicator.leave();
    });
}

// Different for each `source`, with runs of zeros, which a ring holds before anything arrives.
Words words_of(uint64_t source, uint64_t count);

// Numbers of words on both sides of each threshold: a line, one put, a fragment, a segment, a ring. They are kept
// within a total for the whole job, given how many such vectors a rank handles.
Words word_counts(const Communicator& communicator, uint64_t vectors_per_rank = 1);

// The first, a middle and the last rank.
std::vector<Rank> some_roots(const Communicator& communicator);

// Unlike EXPECT_EQ on vectors, names the first difference.
::testing::AssertionResult same_words(std::span<const uint64_t> actual, std::span<const uint64_t> expected);

}  // namespace gdi::collectives
