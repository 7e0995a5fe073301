#include "gdi/indexes/upkeep.hpp"

#include <map>
#include <utility>

namespace gdi::indexes {

Status Upkeep::plan_and_insert() {
    const IndexSet& indexes = database_.indexes();
    if (indexes.reads_properties()) GDI_TRY(vertices_.load_sections(vertices_.changed(), kProperties));
    for (const auto& index : indexes.all()) {
        if (index->forest) plan(*index);
    }
    for (; inserted_ < batches_.size(); ++inserted_) {
        const Batch& batch = batches_[inserted_];
        GDI_TRY(batch.forest->update(batch.tree, batch.arriving));
    }
    return {};
}

void Upkeep::plan(const Index& index) {
    std::map<Rank, std::vector<Delta>> trees;
    std::vector<Delta> cells;
    const auto note = [&](Subject subject, const Attributes& attributes, EdgeName object, int32_t change) {
        cells.clear();
        index.definition.add_cells(database_.catalog(), subject, attributes, object, change, cells);
        if (cells.empty()) return;
        std::vector<Delta>& deltas = trees[object.origin.rank()];
        deltas.insert(deltas.end(), cells.begin(), cells.end());
    };
    for (const Vertex* vertex : vertices_.changed()) {
        if (!vertex->created) note(Subject::vertices, vertex->stored_attributes(), {vertex->pointer, 0}, -1);
        if (!vertex->deleted) note(Subject::vertices, vertex->attributes(), {vertex->pointer, 0}, 1);
    }
    for (const Edge* edge : edges_.changed()) {
        if (!edge->created) note(Subject::edges, edge->stored_attributes(), edge->stored_name, -1);
        if (!edge->deleted) note(Subject::edges, edge->attributes(), edge->name(), 1);
    }
    for (auto& [tree, deltas] : trees) {
        normalise(deltas);
        if (deltas.empty()) continue;
        Batch& batch = batches_.emplace_back(Batch{index.forest.get(), tree, {}, {}});
        for (const Delta& delta : deltas) (delta.change > 0 ? batch.arriving : batch.leaving).push_back(delta);
    }
}

void Upkeep::keep() {
    if (batches_.empty()) return;
    inserted_ = 0;
    for (const Batch& batch : std::exchange(batches_, {})) {
        static_cast<void>(batch.forest->update(batch.tree, batch.leaving));
    }
}

void Upkeep::undo() {
    batches_.resize(inserted_);
    for (Batch& batch : batches_) {
        batch.leaving = std::move(batch.arriving);
        for (Delta& delta : batch.leaving) delta.change = -delta.change;
    }
    keep();
}

}  // namespace gdi::indexes
