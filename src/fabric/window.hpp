// Memory of one size on every rank, which every rank can reach one-sidedly. It starts as zeros and costs nothing
// until touched, unless the provider pins it.
//
// 1. An operation is only posted. It has happened, and its result may be read, after the next Job::await().
// 2. Operations between two awaits happen in any order. Gets and puts tear, but not within an aligned 8-byte word.
// 3. A put reads its source before it returns. A destination must stay valid until the await returns or throws.
// 4. Atomics work on aligned words and yield the previous value.
#pragma once

#include <memory>

#include "base/bytes.hpp"
#include "fabric/job.hpp"

namespace gdi::fabric {

class Window {
public:
    // Collective. If any rank cannot provide the memory, all return the same error and the job goes on.
    static Status create(Job& job, Exchange& exchange, uint64_t size, std::unique_ptr<Window>& window);
    // Local. No rank may use the window any more: drain and pass a barrier first, unless the job has failed.
    ~Window();

    Job& job() const;
    uint64_t size() const;

    // All inline on the mapped path.
    void get(Rank rank, uint64_t offset, MutableBytes into);
    void put(Rank rank, uint64_t offset, Bytes from);
    // A get or put of one aligned word.
    void get_word(Rank rank, uint64_t offset, uint64_t& into);
    void put_word(Rank rank, uint64_t offset, uint64_t value);
    void fetch_add(Rank rank, uint64_t offset, uint64_t addend, uint64_t& previous);
    void compare_swap(Rank rank, uint64_t offset, uint64_t expected, uint64_t desired, uint64_t& previous);
    // An addition that await() does not wait for. It completes without further calls from this rank, before this
    // rank's next operation that overlaps the word, and before Job::drain() returns.
    void add_detached(Rank rank, uint64_t offset, uint64_t addend);
    // A hint that a get will follow.
    void prefetch(Rank rank, uint64_t offset) const;

    // This rank's own memory, for bytes that no other rank is touching.
    std::byte* local() const;
    // Zeroes part of local(), and gives whole pages back to the system where they are not pinned.
    void zero_local(uint64_t offset, uint64_t size);
};

}  // namespace gdi::fabric
