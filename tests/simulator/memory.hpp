// The simulated hosts' shared memory, and every way in which a CPU or a NIC changes it.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <unordered_map>

#include "fabric/platform.hpp"
#include "simulator/scheduler.hpp"

namespace gdi::simulator {

// A copy cut at word boundaries into a few pieces, in random order. However long the copy, there are few.
class Tearing {
public:
    struct Piece {
        size_t start;
        size_t size;
    };

    Tearing() = default;
    // `shared` is the end of the copy that other ranks can reach.
    Tearing(Dice& dice, const std::byte* shared, size_t size);

    bool done() const { return left_ == 0; }
    Piece next() { return pieces_[--left_]; }

private:
    static constexpr size_t kMostPieces = 6;

    std::array<Piece, kMostPieces> pieces_{};
    size_t left_ = 0;
};

enum class Executor : uint8_t { cpu, nic };

class Memory {
public:
    explicit Memory(Scheduler& scheduler, bool nic_has_atomics)
        : scheduler_(scheduler), nic_has_atomics_(nic_has_atomics) {}

    Status create(Rank owner, uint64_t size, std::unique_ptr<fabric::Segment>& segment);
    Status attach(Bytes handle, std::unique_ptr<fabric::Segment>& segment);
    void add_usage(Rank owner, Usage& usage) const;

    // Each happens at once, and wakes the memory's owner.
    void write(std::byte* to, Bytes from);
    uint64_t fetch_add(Executor executor, std::byte* word, uint64_t addend);
    uint64_t compare_swap(Executor executor, std::byte* word, uint64_t expected, uint64_t desired);

private:
    struct Mapping;
    class Attachment;

    Mapping& mapping_at(const std::byte* place);
    void note_atomic(Executor executor, const std::byte* word);

    Scheduler& scheduler_;
    bool nic_has_atomics_;
    std::vector<std::weak_ptr<Mapping>> by_handle_;
    std::map<const std::byte*, Mapping*> by_address_;
};

}  // namespace gdi::simulator
