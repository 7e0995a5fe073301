#include "collectives/doubling.hpp"

#include "collectives/combine.hpp"

namespace gdi::collectives {

void dissemination_barrier(const Group& group) {
    for (uint32_t distance = 1; distance < group.size(); distance *= 2) {
        group.send_and_receive(group.after(distance), {}, group.before(distance), {});
    }
}

// The steps need a power of two of ranks. Each rank beyond that has a deputy among them.
void doubling_allreduce(const Group& group, MutableBytes values, Reduction reduction) {
    const uint32_t me = group.place();
    const uint32_t core = std::bit_floor(group.size());
    const uint32_t twin = me ^ core;
    if (me >= core) {
        group.send(twin, {values});
        group.receive(twin, {values});
        return;
    }
    const bool deputy = twin < group.size();
    if (deputy) group.receive(twin, {values}, reduction);
    for (uint32_t distance = 1; distance < core; distance *= 2) {
        const uint32_t partner = me ^ distance;
        group.send(partner, {values});
        group.receive(partner, {values}, reduction);
    }
    if (deputy) group.send(twin, {values});
}

void doubling_inclusive_scan(const Group& group, MutableBytes values, Reduction reduction) {
    group.context().for_segments(values, [&](MutableBytes segment) {
        for (uint32_t distance = 1; distance < group.size(); distance *= 2) {
            if (group.place() + distance < group.size()) group.send(group.after(distance), {segment});
            if (group.place() >= distance) group.receive(group.before(distance), {segment}, reduction);
        }
    });
}

// The ranks above need this rank's own values too, so an inclusive scan runs beside the result.
void doubling_exclusive_scan(const Group& group, MutableBytes values, Reduction reduction) {
    group.context().for_segments(values, [&](MutableBytes segment) {
        const MutableBytes scratch = group.context().scratch(2 * segment.size());
        const MutableBytes inclusive = scratch.first(segment.size());
        const MutableBytes arrived = scratch.last(segment.size());
        copy_bytes(inclusive.data(), segment);
        for (uint32_t distance = 1; distance < group.size(); distance *= 2) {
            if (group.place() + distance < group.size()) group.send(group.after(distance), {inclusive});
            if (group.place() < distance) continue;
            const MutableBytes into = distance == 1 ? segment : arrived;
            group.receive(group.before(distance), {into});
            combine(inclusive, into.data(), reduction);
            if (distance > 1) combine(segment, arrived.data(), reduction);
        }
    });
    if (group.place() == 0) fill_with_identity(values, reduction);
}

}  // namespace gdi::collectives
