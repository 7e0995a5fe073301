#include "base/index_map.hpp"

#include <gtest/gtest.h>

namespace gdi {

TEST(IndexMap, NumbersKeysInArrivalOrderAtEverySizeAndAfterClearing) {
    IndexMap map;
    for (const uint32_t count : {5000U, 0U, 3U, 13U, 100U}) {
        map.clear();
        for (uint32_t i = 0; i < count; ++i) {
            ASSERT_EQ(map.find(uint64_t{i} << 32), IndexMap::kMissing);
            ASSERT_EQ(map.add(uint64_t{i} << 32), i);
        }
        for (uint32_t i = 0; i < count; ++i) ASSERT_EQ(map.find(uint64_t{i} << 32), i);
        EXPECT_EQ(map.size(), count);
    }
}

}  // namespace gdi
