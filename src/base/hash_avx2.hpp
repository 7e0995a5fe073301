#pragma once

#include <cstddef>
#include <cstdint>

namespace gdi {

// hash_bytes(), for processors with AVX2. Its file is compiled for those, so it may share no inline code with others.
uint64_t hash_with_avx2(const void* bytes, size_t size, uint64_t seed);

}  // namespace gdi
