#include "collectives/fixtures.hpp"

namespace gdi::collectives {

Words words_of(uint64_t source, uint64_t count) {
    Words words(count);
    Random random(source);
    for (uint64_t i = 0; i < count; ++i) words[i] = i % 16 < 13 ? random.next() : 0;
    return words;
}

Words word_counts(const Communicator& communicator, uint64_t vectors_per_rank) {
    constexpr uint64_t kWordsInJob = 1'300'000;
    Words counts{0, 1, 5, 6, 100, 2047, 2048, 2049, 8193, 32768, 40001, 150'001};
    std::erase_if(counts, [&](uint64_t count) {
        return count > 1 && count * vectors_per_rank * communicator.size() > kWordsInJob;
    });
    return counts;
}

std::vector<Rank> some_roots(const Communicator& communicator) {
    const uint32_t size = communicator.size();
    std::vector<Rank> roots{Rank{0}};
    if (size > 2) roots.push_back(Rank{size / 2});
    if (size > 1) roots.push_back(Rank{size - 1});
    return roots;
}

::testing::AssertionResult same_words(std::span<const uint64_t> actual, std::span<const uint64_t> expected) {
    if (same_bytes(std::as_bytes(actual), std::as_bytes(expected))) return ::testing::AssertionSuccess();
    size_t at = 0;
    while (at < actual.size() && at < expected.size() && actual[at] == expected[at]) ++at;
    return ::testing::AssertionFailure() << actual.size() << " words and the " << expected.size()
                                         << " expected first differ at " << at;
}

}  // namespace gdi::collectives
