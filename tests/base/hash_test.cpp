#include "base/hash.hpp"

#include <gtest/gtest.h>

#define XXH_INLINE_ALL
#define XXH_VECTOR XXH_SCALAR
#include <xxhash.h>

namespace gdi {
namespace {

// Files hold these hashes, and ranks on different processors compare them.
TEST(Hash, IsPlainXxh3WhicheverInstructionsComputeIt) {
    Buffer bytes(5000);
    Random random(1);
    for (std::byte& byte : bytes) byte = static_cast<std::byte>(random.next());
    for (size_t size = 0; size + 3 <= bytes.size(); size += size < 300 ? 1 : 61) {
        const Bytes unaligned = Bytes(bytes).subspan(3, size);
        for (const uint64_t seed : {uint64_t{0}, random.next()}) {
            ASSERT_EQ(hash_bytes(unaligned, seed), XXH3_64bits_withSeed(unaligned.data(), size, seed)) << size;
        }
    }
}

}  // namespace
}  // namespace gdi
