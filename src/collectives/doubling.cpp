#include "collectives/doubling.hpp"

#include "collectives/combine.hpp"

namespace gdi::collectives {

void dissemination_barrier(Context& context) {
    for (uint32_t distance = 1; distance < context.size(); distance *= 2) {
        context.send_and_receive(context.after(distance), {}, context.before(distance), {});
    }
}

// The steps need a power of two of ranks. Each rank beyond that has a deputy among them.
void doubling_allreduce(Context& context, MutableBytes values, Reduction reduction) {
    const uint32_t me = context.rank();
    const uint32_t core = std::bit_floor(context.size());
    const Rank twin{me ^ core};
    if (me >= core) {
        context.send(twin, {values});
        context.receive(twin, {values});
        return;
    }
    const bool deputy = number(twin) < context.size();
    if (deputy) context.receive(twin, {values}, reduction);
    for (uint32_t distance = 1; distance < core; distance *= 2) {
        const Rank partner{me ^ distance};
        context.send(partner, {values});
        context.receive(partner, {values}, reduction);
    }
    if (deputy) context.send(twin, {values});
}

void doubling_inclusive_scan(Context& context, MutableBytes values, Reduction reduction) {
    context.for_segments(values, [&](MutableBytes segment) {
        for (uint32_t distance = 1; distance < context.size(); distance *= 2) {
            if (context.rank() + distance < context.size()) context.send(context.after(distance), {segment});
            if (context.rank() >= distance) context.receive(context.before(distance), {segment}, reduction);
        }
    });
}

// The ranks above need this rank's own values too, so an inclusive scan runs beside the result.
void doubling_exclusive_scan(Context& context, MutableBytes values, Reduction reduction) {
    context.for_segments(values, [&](MutableBytes segment) {
        const MutableBytes scratch = context.scratch(2 * segment.size());
        const MutableBytes inclusive = scratch.first(segment.size());
        const MutableBytes arrived = scratch.last(segment.size());
        copy_bytes(inclusive.data(), segment);
        for (uint32_t distance = 1; distance < context.size(); distance *= 2) {
            if (context.rank() + distance < context.size()) context.send(context.after(distance), {inclusive});
            if (context.rank() < distance) continue;
            const MutableBytes into = distance == 1 ? segment : arrived;
            context.receive(context.before(distance), {into});
            combine(inclusive, into.data(), reduction);
            if (distance > 1) combine(segment, arrived.data(), reduction);
        }
    });
    if (context.rank() == 0) fill_with_identity(values, reduction);
}

}  // namespace gdi::collectives
