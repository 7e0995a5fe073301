#include "gdi/bulk/new_entries.hpp"

#include "gdi/storage/local_vertex.hpp"

namespace gdi::bulk {
namespace {

// From an edge's origin to its target, which answers with the slot that it gave the entry.
struct Arrival {
    Entry entry;
    uint32_t block;
};

// An origin's entry that lacks only its twin.
struct Departure {
    Entry entry;
    Entry* place;
};

}  // namespace

Status NewEntries::arrange(Staging& staging) {
    GDI_TRY(staging.database.communicator().agree(lay_out(staging.database.pool(), count(staging))));
    fill(staging);
    return {};
}

std::vector<NewEntries::Counts> NewEntries::count(Staging& staging) {
    collectives::Communicator& communicator = staging.database.communicator();
    std::vector<Counts> counts(staging.database.pool().local_frontier().primaries);
    Shuffle targets(communicator);
    size_t chunk = 0;
    in_rounds(communicator, [&] {
        staging.edges.for_each_in(chunk++, [&](const StagedEdge& edge) {
            Counts& origin = counts[edge.origin.block()];
            ++origin.at_origin;
            if (edge.size != 0) origin.heap_units += heap_units_for(edge.size);
            targets.send(edge.target.rank(), edge.target.block());
        });
        targets.exchange();
        for (uint32_t from = 0; from < communicator.size(); ++from) {
            for (const uint32_t block : targets.received_from<uint32_t>(Rank{from})) ++counts[block].at_target;
        }
        return chunk < staging.edges.chunks();
    });
    for (const Counts& vertex : counts) staging.report.edges += vertex.at_origin;
    return counts;
}

Status NewEntries::lay_out(const bgdl::Pool& pool, std::span<const Counts> counts) {
    growth_.resize(counts.size());
    LocalVertex vertex(pool);
    uint64_t entries = 0;
    uint64_t units = 0;
    for (uint32_t block = 0; block < counts.size(); ++block) {
        const auto [at_origin, at_target, heap_units] = counts[block];
        if (at_origin + at_target == 0) continue;
        const VertexHeader stored = vertex.open(block) ? vertex.header() : VertexHeader();
        if (stored.slots + at_origin + at_target > kNoSlot) {
            return error(GDI_ERROR_RESOURCE, "a vertex has at most {} edges", kNoSlot);
        }
        if (stored.heap_units + heap_units >= kMaxHeapUnits) {
            return error(GDI_ERROR_RESOURCE, "the edges that start at one vertex have at most {} bytes of properties",
                         uint64_t{kMaxHeapUnits} * kHeapUnit);
        }
        growth_[block] = {entries - stored.slots, units - stored.heap_units, stored.slots,
                          stored.slots + static_cast<Slot>(at_origin), stored.heap_units};
        entries += at_origin + at_target;
        units += heap_units;
    }
    entries_ = Pages(entries * sizeof(Entry));
    heaps_ = Pages(units * kHeapUnit);
    return {};
}

uint32_t NewEntries::add_heap_record(Growth& growth, Bytes records) {
    if (records.empty()) return 0;
    encode_heap_record(heaps_.data() + (growth.heap_base + growth.next_unit) * kHeapUnit, records, {});
    return std::exchange(growth.next_unit, growth.next_unit + heap_units_for(records.size())) + 1;
}

void NewEntries::fill(Staging& staging) {
    collectives::Communicator& communicator = staging.database.communicator();
    Shuffle arrivals(communicator);
    Shuffle twins(communicator);
    std::vector<std::vector<Departure>> departures(communicator.size());
    const auto depart = [&](const StagedEdge& edge) {
        Growth& origin = growth_[edge.origin.block()];
        const Slot slot = origin.next_at_origin++;
        const uint32_t heap = add_heap_record(origin, body_of(edge));
        const bool directed = edge.directed != 0;
        departures[number(edge.target.rank())].push_back(
            {Entry(true, directed, edge.target, 0, edge.label, heap), &entry_at(origin, slot)});
        arrivals.send(
            edge.target.rank(),
            Arrival{Entry(false, directed, edge.origin, slot, edge.label, heap != 0 ? 1 : 0), edge.target.block()});
    };
    in_rounds(communicator, [&] {
        const bool more = staging.edges.consume_chunk(depart);
        arrivals.exchange();
        for (uint32_t from = 0; from < communicator.size(); ++from) {
            for (const Arrival& arrival : arrivals.received_from<Arrival>(Rank{from})) {
                Growth& target = growth_[arrival.block];
                entry_at(target, target.next_at_target) = arrival.entry;
                twins.send(Rank{from}, target.next_at_target++);
            }
        }
        twins.exchange();
        for (uint32_t to = 0; to < communicator.size(); ++to) {
            const Slot* twin = twins.received_from<Slot>(Rank{to}).data();
            for (const auto& [entry, place] : departures[to]) {
                *place = Entry(true, entry.directed(), entry.neighbour(), *twin++, entry.label(), entry.heap());
            }
            departures[to].clear();
        }
        return more;
    });
}

void NewEntries::add_to(Vertex& vertex) const {
    if (!has_any(vertex.pointer.block())) return;
    const Growth& growth = growth_[vertex.pointer.block()];
    VertexHeader& header = vertex.header;
    const std::span<const Entry> entries(&entry_at(growth, header.slots), growth.next_at_target - header.slots);
    for (const Entry entry : entries) ++header.degrees.facing(entry.orientation());
    vertex.list.append(entries);
    header.slots = growth.next_at_target;
    if (growth.next_unit == header.heap_units) return;
    vertex.heap.add_encoded(header, {heaps_.data() + (growth.heap_base + header.heap_units) * kHeapUnit,
                                     size_t{growth.next_unit - header.heap_units} * kHeapUnit});
}

void NewEntries::release_through(uint32_t block) {
    if (!has_any(block)) return;
    const Growth& growth = growth_[block];
    entries_.release_before((growth.list_base + growth.next_at_target) * sizeof(Entry));
    heaps_.release_before((growth.heap_base + growth.next_unit) * kHeapUnit);
}

}  // namespace gdi::bulk
