// What all ranks must agree on in one collective call.
#pragma once

#include <string>

#include "base/status.hpp"
#include "collectives/types.hpp"
#include "fabric/rank.hpp"

namespace gdi::collectives {

enum class Kind : uint8_t {
    barrier,
    broadcast,
    reduce,
    allreduce,
    inclusive_scan,
    exclusive_scan,
    reduce_scatter,
    allgather,
    allgatherv,
    gather,
    gatherv,
    alltoall,
    alltoallv,
    alltoallv_counts,
    agree,
    require_same,
    handles,
    leave,
};

// Fields that a kind does not use stay zero.
struct Call {
    Kind kind{};
    Reduction reduction{};
    uint8_t padding = 0;
    Rank root{};
    uint64_t size = 0;    // in bytes; for alltoallv, of one element
    uint64_t counts = 0;  // a hash of the counts that all ranks know
};
static_assert(std::has_unique_object_representations_v<Call>);

// Whether no rank can finish such a call before all have entered it.
bool synchronises(Kind kind);

// Such as "reduce (sum of 4 double, root 2)".
std::string describe(const Call& call);

// GDI_ERROR_NOT_SAME.
Status different_calls(Rank one, std::string_view its_call, Rank other, std::string_view others_call);

}  // namespace gdi::collectives
