#include "formats/fuzz_targets.hpp"

#include <gtest/gtest.h>

#include "base/hash.hpp"

namespace gdi::formats {
namespace {

// With a few bytes changed, dropped or repeated.
std::string mutated(std::string input, Random& random) {
    for (uint64_t changes = random.below(4); changes > 0 && !input.empty(); --changes) {
        const size_t at = random.below(input.size());
        const std::string piece = input.substr(random.below(input.size()), random.below(6));
        input.replace(at, random.below(3),
                      random.below(4) == 0 ? std::string(1, static_cast<char>(random.next())) : piece);
    }
    return input;
}

TEST(FuzzTargets, HoldForSeededChangesToTheirSeeds) {
    for (const FuzzTarget& target : fuzz_targets()) {
        Random random(1);
        for (size_t round = 0; round < 100; ++round) {
            const std::string input = mutated(target.seeds[round % target.seeds.size()], random);
            target.run(input);
            ASSERT_FALSE(HasFailure()) << target.name << ": " << testing::PrintToString(input);
        }
    }
}

}  // namespace
}  // namespace gdi::formats
