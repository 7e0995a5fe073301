// Memory of one size on every rank, which every rank can reach one-sidedly. It starts as zeros and costs nothing
// until touched, unless the provider pins it.
//
// 1. An operation is only posted. It has happened, and its result may be read, after the next Job::await().
// 2. Operations between two awaits happen in any order. Gets and puts tear, but not within an aligned 8-byte word.
// 3. A put reads its source before it returns. A destination must stay valid until the await returns or throws.
// 4. Atomics work on aligned words and yield the previous value.
#pragma once

#include <atomic>
#include <memory>

#include "base/bytes.hpp"
#include "base/prefetch.hpp"
#include "fabric/job.hpp"

namespace gdi::fabric {

class Window {
public:
    // Collective. If any rank cannot provide the memory, all return the same error and the job goes on.
    static Status create(Job& job, Exchange& exchange, uint64_t size, std::unique_ptr<Window>& window);
    // Local. No rank may use the window any more: drain and pass a barrier first, unless the job has failed.
    ~Window();
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

    Job& job() const { return job_; }
    uint64_t size() const { return size_; }

    // All inline on the mapped path.
    void get(Rank rank, uint64_t offset, MutableBytes into) {
        const std::byte* base = direct_[number(rank)];
        if (base == nullptr) return get_slowly(rank, offset, into);
        copy_bytes(into.data(), {base + offset, into.size()});
    }
    void put(Rank rank, uint64_t offset, Bytes from) {
        std::byte* base = direct_[number(rank)];
        if (base == nullptr) return put_slowly(rank, offset, from);
        copy_bytes(base + offset, from);
    }
    // A put that neither await() nor drain() waits for, for messages that show their receiver when they are whole. It
    // lands without further calls from this rank. See Job::order_puts(); call Job::confirm_puts() before the window
    // goes.
    void put_unconfirmed(Rank rank, uint64_t offset, Bytes from) {
        std::byte* base = direct_[number(rank)];
        if (base == nullptr) return put_unconfirmed_slowly(rank, offset, from);
        copy_bytes(base + offset, from);
    }
    // The same for one aligned word.
    void put_word_unconfirmed(Rank rank, uint64_t offset, uint64_t value) {
        std::byte* base = direct_[number(rank)];
        if (base == nullptr) return put_unconfirmed_slowly(rank, offset, bytes_of(value));
        word_at(base + offset).store(value, std::memory_order_release);
    }
    // A get or put of one aligned word. On the mapped path these and the atomics are sequentially consistent.
    void get_word(Rank rank, uint64_t offset, uint64_t& into) {
        std::byte* base = direct_[number(rank)];
        if (base == nullptr) return get_word_slowly(rank, offset, into);
        into = word_at(base + offset).load();
    }
    void put_word(Rank rank, uint64_t offset, uint64_t value) {
        std::byte* base = direct_[number(rank)];
        if (base == nullptr) return put_word_slowly(rank, offset, value);
        word_at(base + offset).store(value);
    }
    void fetch_add(Rank rank, uint64_t offset, uint64_t addend, uint64_t& previous) {
        std::byte* base = direct_[number(rank)];
        if (base == nullptr) return fetch_add_slowly(rank, offset, addend, previous);
        previous = word_at(base + offset).fetch_add(addend);
    }
    void compare_swap(Rank rank, uint64_t offset, uint64_t expected, uint64_t desired, uint64_t& previous) {
        std::byte* base = direct_[number(rank)];
        if (base == nullptr) return compare_swap_slowly(rank, offset, expected, desired, previous);
        word_at(base + offset).compare_exchange_strong(expected, desired);
        previous = expected;
    }
    // An addition that await() does not wait for. It completes without further calls from this rank, before this
    // rank's next operation that overlaps the word, and before Job::drain() returns.
    void add_detached(Rank rank, uint64_t offset, uint64_t addend) {
        std::byte* base = direct_[number(rank)];
        if (base == nullptr) return add_detached_slowly(rank, offset, addend);
        word_at(base + offset).fetch_add(addend);
    }
    // A hint that a get will follow.
    void prefetch(Rank rank, uint64_t offset) const {
        if (const std::byte* base = direct_[number(rank)]) prefetch_line(base + offset);
    }

    // A hint that the bytes are about to be used throughout. Where this rank can, it gives huge pages to those of them
    // that fill such pages, which saves most page faults and most of a random access's cost.
    void expect_use(Rank rank, uint64_t offset, uint64_t size);

    // A get from this rank's own memory that has happened when it returns, and before any later access. Unlike a get
    // and an await, it lets a rank poll while its puts are under way.
    void get_own(uint64_t offset, MutableBytes into) {
        get(job_.rank(), offset, into);
        Job::order_accesses();
    }
    // Whether gets and puts reach the rank without a provider, so that awaiting them costs no trip.
    bool is_mapped(Rank rank) const { return direct_[number(rank)] != nullptr || mapped_base(rank) != nullptr; }

    // This rank's own memory, for bytes that no other rank is touching.
    std::byte* local() const { return local_; }
    // Zeroes part of local(), and gives whole pages back to the system where they are not pinned.
    void zero_local(uint64_t offset, uint64_t size);

private:
    struct Parts;

    Window(Job& job, uint64_t size);
    Status allocate();
    Status attach(std::span<const Buffer> handles);

    static std::atomic_ref<uint64_t> word_at(std::byte* place) {
        return std::atomic_ref(*reinterpret_cast<uint64_t*>(place));
    }
    void check_range(Rank rank, uint64_t offset, uint64_t size, uint64_t alignment);
    std::byte* mapped_base(Rank rank) const;
    // Where the CPU may reach these bytes now, or null if they are the provider's to reach.
    std::byte* reach_bytes(Rank rank, uint64_t offset, uint64_t size);
    uint64_t* reach_atomic(Rank rank, uint64_t offset);

    void get_slowly(Rank rank, uint64_t offset, MutableBytes into);
    void put_slowly(Rank rank, uint64_t offset, Bytes from);
    void put_unconfirmed_slowly(Rank rank, uint64_t offset, Bytes from);
    void get_word_slowly(Rank rank, uint64_t offset, uint64_t& into);
    void put_word_slowly(Rank rank, uint64_t offset, uint64_t value);
    void fetch_add_slowly(Rank rank, uint64_t offset, uint64_t addend, uint64_t& previous);
    void compare_swap_slowly(Rank rank, uint64_t offset, uint64_t expected, uint64_t desired, uint64_t& previous);
    void add_detached_slowly(Rank rank, uint64_t offset, uint64_t addend);

    // Each rank's memory where plain instructions may reach it, and null where the provider or a tap has a say.
    // Only the pages that name this host's ranks are ever written.
    std::byte** direct_ = nullptr;
    Job& job_;
    uint64_t size_;
    std::byte* local_ = nullptr;
    std::unique_ptr<Parts> parts_;
};

}  // namespace gdi::fabric
