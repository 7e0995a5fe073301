#include "gdi/indexes/index_set.hpp"

#include <algorithm>
#include <new>

#include "gdi/storage/local_vertex.hpp"

namespace gdi::indexes {

Index* IndexSet::find(uint32_t number) const {
    const auto found = std::ranges::lower_bound(indexes_, number, {}, &Index::number);
    return found != indexes_.end() && (*found)->number == number ? found->get() : nullptr;
}

Status IndexSet::create(bool ordered, Index*& index) {
    constexpr uint32_t kMostIndexes = 1U << 28;
    if (created_ == kMostIndexes) return error(GDI_ERROR_RESOURCE, "at most {} indexes can be created", kMostIndexes);
    index = indexes_.emplace_back(std::make_unique<Index>()).get();
    index->number = created_++;
    index->definition.ordered = ordered;
    Status saved = database_.save_schema();
    if (!saved.ok()) indexes_.pop_back();
    return saved;
}

Status IndexSet::free(Index& index) {
    auto place = std::ranges::lower_bound(indexes_, index.number, {}, &Index::number);
    std::unique_ptr<Index> leaving = std::move(*place);
    place = indexes_.erase(place);
    if (Status saved = database_.save_schema(); !saved.ok()) {
        indexes_.insert(place, std::move(leaving));
        return saved;
    }
    discard(leaving->forest);
    take_stock();
    return {};
}

Status IndexSet::redefine(Index& index, Definition definition) {
    if (definition == index.definition && !index.lacks_room()) return {};
    if (definition.labels.size() + definition.properties.size() > Definition::kMostColumns) {
        return error(GDI_ERROR_RESOURCE, "an index has at most {} labels and property types", Definition::kMostColumns);
    }
    std::unique_ptr<Forest> forest;
    GDI_TRY(build(definition, forest));
    std::swap(index.definition, definition);
    if (Status saved = database_.save_schema(); !saved.ok()) {
        index.definition = std::move(definition);
        discard(forest);
        return saved;
    }
    discard(index.forest);
    index.forest = std::move(forest);
    take_stock();
    return {};
}

void IndexSet::rebuild() {
    for (const auto& index : indexes_) discard(index->forest);
    for (const auto& index : indexes_) static_cast<void>(build(index->definition, index->forest));
    take_stock();
}

void IndexSet::forget(RecordKey key) {
    for (const auto& index : indexes_) {
        std::erase_if(index->definition.labels, [&](LabelId label) { return key == RecordKey(label); });
        std::erase_if(index->definition.properties, [&](PropertyId property) { return key == RecordKey(property); });
    }
}

std::vector<Delta> IndexSet::local_cells(const Definition& definition) const {
    const Catalog& catalog = database_.catalog();
    std::vector<Delta> cells;
    for_each_local_vertex(database_.pool(), [&](LocalVertex& vertex) {
        definition.add_cells(catalog, Subject::vertices, vertex.attributes(), {vertex.pointer(), 0}, 1, cells);
        if (!definition.properties.empty() && vertex.header().heap_units == 0) return;
        vertex.for_each_entry([&](Slot slot, Entry entry) {
            if (!entry.is_origin()) return;
            const Records records = vertex.edge_records(entry);
            definition.add_cells(catalog, Subject::edges, {records, records}, {vertex.pointer(), slot}, 1, cells);
        });
    });
    normalise(cells);
    return cells;
}

Status IndexSet::build(const Definition& definition, std::unique_ptr<Forest>& forest) {
    if (definition.covers_nothing()) return {};
    collectives::Communicator& communicator = database_.communicator();
    GDI_TRY(Forest::create(database_.pool(), communicator, forest));
    Status status;
    try {
        status = forest->update(communicator.rank(), local_cells(definition));
    } catch (const std::bad_alloc&) {
        status = error(GDI_ERROR_NO_MEMORY, "rank {} ran out of memory for an index", number(communicator.rank()));
    }
    status = communicator.agree(status);
    if (!status.ok()) discard(forest);
    return status;
}

void IndexSet::discard(std::unique_ptr<Forest>& forest) {
    if (!forest) return;
    forest->clear();
    database_.pool().return_spares();
    database_.communicator().barrier();
    forest.reset();
}

void IndexSet::take_stock() {
    bool covers_light_edges = false;
    any_kept_ = reads_properties_ = false;
    for (const auto& index : indexes_) {
        if (!index->forest) continue;
        any_kept_ = true;
        (index->definition.properties.empty() ? covers_light_edges : reads_properties_) = true;
    }
    database_.set_tracks_edges(covers_light_edges);
}

std::vector<bgdl::Extent> IndexSet::local_nodes() const {
    std::vector<bgdl::Extent> nodes;
    for (const auto& index : indexes_) {
        if (index->forest) std::ranges::copy(index->forest->extents(), std::back_inserter(nodes));
    }
    return nodes;
}

Status IndexSet::check() const {
    const Rank rank = database_.job().rank();
    const Range everything{{}, Range::of_keys(static_cast<Column>(UINT16_MAX)).last};
    for (const auto& index : indexes_) {
        if (!index->forest) continue;
        const std::vector<Delta> expected = local_cells(index->definition);
        std::vector<Cell> stored;
        index->forest->scan({&rank, 1}, {&everything, 1}, [&](Rank, const Cell& cell) { stored.push_back(cell); });
        const bool same = std::ranges::equal(expected, stored, [](const Delta& delta, const Cell& cell) {
            return delta.cell == cell && static_cast<uint64_t>(delta.change) == cell.payload();
        });
        if (!same) {
            return error(GDI_ERROR_INTERN, "index {} of rank {} differs from the graph: it has {} cells for {}",
                         index->number, number(rank), stored.size(), expected.size());
        }
    }
    return {};
}

}  // namespace gdi::indexes
