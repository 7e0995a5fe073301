#include "base/hash.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "base/hash_avx2.hpp"

namespace gdi {

uint64_t hash_bytes(Bytes bytes, uint64_t seed) {
#if defined(__x86_64__)
    // Shorter inputs use no vectors.
    if (bytes.size() > XXH3_MIDSIZE_MAX && __builtin_cpu_supports("avx2"))
        return hash_with_avx2(bytes.data(), bytes.size(), seed);
#endif
    return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace gdi
