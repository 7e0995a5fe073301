// Where each vertex was put when the database was opened. Vertices never move while it is open, so this never changes:
// a hash table with linear probing, spread over the ranks by serial number.
#pragma once

#include <optional>

#include "collectives/communicator.hpp"
#include "gdi/storage/primary_block.hpp"

namespace gdi::persistence {

// The rank that looks after a serial number, wherever its vertex lives.
inline Rank keeper_of(Serial serial, uint32_t ranks) {
    return static_cast<Rank>(scale_to(mix(static_cast<uint64_t>(serial)), ranks));
}

class SerialDirectory {
public:
    struct Cell {
        Serial serial{};
        bgdl::Pointer pointer;
    };

    // Collective. `cells` has this rank's vertices, by their keeper. Others may ask after the next barrier.
    Status build(collectives::Communicator& communicator, const std::vector<std::vector<Cell>>& cells);

    // Only on the serial's keeper.
    std::optional<bgdl::Pointer> find_here(Serial serial) const;
    // On any rank, usually in one round trip. The vertex may have been deleted since.
    std::optional<bgdl::Pointer> find(Serial serial) const;

private:
    uint64_t start_of(Serial serial) const { return scale_to(mix(~static_cast<uint64_t>(serial)), capacity_); }
    // The serial's cell, or the empty one that ends its search.
    Cell& probe(Serial serial) const;

    std::unique_ptr<fabric::Window> window_;
    uint64_t capacity_ = 0;
};

}  // namespace gdi::persistence
