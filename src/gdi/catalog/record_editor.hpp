// Carries a RecordChange out on each of this rank's vertices, and on the edges that start or end there.
//
// No rank hears from another. An edge's target sees by its own entry whether the edge's only label goes, and may go on
// calling it heavy or of several labels, which means no more than "ask the origin".
#pragma once

#include "gdi/bulk/vertex_rewrite.hpp"
#include "gdi/catalog/record_change.hpp"

namespace gdi {

class RecordEditor final : public VertexEditor {
public:
    explicit RecordEditor(RecordChange change) : change_(std::move(change)) {}

    bool selects(LocalVertex& vertex) override;
    Status edit(Vertex& vertex) override;

private:
    bool concerns(Records records) const { return records.find(change_.key()).has_value(); }
    // For an entry without a record.
    bool concerns(Entry entry) const { return entry.label() != LabelId::several && change_.key() == entry.label(); }
    Status rewrite_heap(Vertex& vertex);

    RecordChange change_;
    Buffer records_;
};

}  // namespace gdi
