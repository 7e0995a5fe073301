// What the C interface's handles are: numbers, not addresses, so that a wrong one can be told without following it.
//
//   [ kind : 4 | slot : 16 | generation : 16 | item : 28 ]
//
// Slot and generation name a transaction if the handle is one or a holder, and a database otherwise. The item names
// something within that. The null and predefined handles have kind 0.
#pragma once

#include <cstdint>

namespace gdi::api {

static_assert(sizeof(void*) == sizeof(uint64_t), "GDI-Fabric needs a 64-bit machine");

enum class Kind : uint8_t {
    predefined,
    database,
    label,
    property_type,
    transaction,
    vertex,
    edge,
    index,
    constraint,
    subconstraint,
    projection,
    gcn,
};

struct Handle {
    static constexpr uint32_t kSlots = 1U << 16;
    static constexpr uint32_t kItems = 1U << 28;

    Kind kind = Kind::predefined;
    uint16_t slot = 0;
    uint16_t generation = 0;
    uint32_t item = 0;

    static Handle of(const void* pointer) {
        const auto bits = reinterpret_cast<uintptr_t>(pointer);
        return {static_cast<Kind>(bits >> 60), static_cast<uint16_t>(bits >> 44), static_cast<uint16_t>(bits >> 28),
                static_cast<uint32_t>(bits % kItems)};
    }

    template <class Pointer>
    Pointer as() const {
        return reinterpret_cast<Pointer>(uint64_t{static_cast<uint8_t>(kind)} << 60 | uint64_t{slot} << 44 |
                                         uint64_t{generation} << 28 | item);
    }
};

}  // namespace gdi::api
