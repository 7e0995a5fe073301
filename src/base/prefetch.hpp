#pragma once

namespace gdi {

// Asks for a cache line. Always use this: GCC takes a function that only calls the builtin for one without an effect,
// and drops the calls to it.
template <bool kForWriting = false>
void prefetch_line(const void* address) {
    __builtin_prefetch(address, kForWriting ? 1 : 0);
    asm volatile("");
}

}  // namespace gdi
