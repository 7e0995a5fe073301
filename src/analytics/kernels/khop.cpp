// A k-hop query as a breadth-first search through a transaction (Besta et al., "The Graph Database Interface", SC
// 2023).
//
// All vertices of a level are read together, and then all their edge lists, so the round trips grow with the number of
// hops and not with the number of vertices. The last level is read only if a filter must see it.
#include "analytics/kernels/khop.hpp"

namespace gdi::analytics {
namespace {

// The records of all edges that the filter must see are fetched together, and select() then finds them held.
Status hold_filtered_edges(Transaction& transaction, std::span<Vertex* const> level, const KhopOptions& options) {
    if (options.edges == nullptr) return {};
    const bool reads_properties = options.edges->reads_properties();
    std::vector<EdgeName> names;
    for (const Vertex* vertex : level) {
        vertex->for_each_edge(options.orientations, [&](Slot slot, Entry entry) {
            if (entry.is_heavy() && (reads_properties || entry.label() == LabelId::several)) {
                names.push_back(entry.edge(vertex->pointer, slot));
            }
        });
    }
    std::vector<Edge*> held;
    return transaction.edges().hold_all(names, held);
}

Status find_unseen_neighbours(Transaction& transaction, std::span<Vertex* const> level, const KhopOptions& options,
                              IndexMap& seen, std::vector<bgdl::Pointer>& found) {
    GDI_TRY(transaction.vertices().load_lists(level));
    GDI_TRY(hold_filtered_edges(transaction, level, options));
    found.clear();
    std::vector<EdgeSet::End> ends;
    for (Vertex* vertex : level) {
        GDI_TRY(transaction.edges().select(*vertex, options.orientations, options.edges, ends));
        for (const EdgeSet::End& end : ends) {
            if (seen.find(end.entry.neighbour().bits()) != IndexMap::kMissing) continue;
            seen.add(end.entry.neighbour().bits());
            found.push_back(end.entry.neighbour());
        }
    }
    return {};
}

Status hold_level(Transaction& transaction, std::span<const bgdl::Pointer> found, const Filter* filter,
                  std::vector<Vertex*>& level) {
    GDI_TRY(transaction.vertices().hold_all(found, level));
    if (std::ranges::find(level, nullptr) != level.end()) return transaction.missing("vertex");
    if (filter == nullptr) return {};
    if (filter->reads_properties()) GDI_TRY(transaction.vertices().load_sections(level, kProperties));
    std::erase_if(level, [&](const Vertex* vertex) { return !filter->matches(vertex->attributes()); });
    return {};
}

}  // namespace

Status khop(Transaction& transaction, Vertex& source, const KhopOptions& options, std::vector<bgdl::Pointer>& reached) {
    reached.clear();
    IndexMap seen;
    seen.add(source.pointer.bits());
    std::vector<Vertex*> level{&source};
    std::vector<bgdl::Pointer> found;
    for (uint64_t left = options.hops; left > 0 && !level.empty(); --left) {
        GDI_TRY(find_unseen_neighbours(transaction, level, options, seen, found));
        if (left == 1 && options.vertices == nullptr) {
            reached.insert(reached.end(), found.begin(), found.end());
            break;
        }
        GDI_TRY(hold_level(transaction, found, options.vertices, level));
        for (const Vertex* vertex : level) reached.push_back(vertex->pointer);
    }
    return {};
}

}  // namespace gdi::analytics
