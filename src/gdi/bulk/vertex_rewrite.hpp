// The part of a collective write that changes this rank's vertices, through holders.
//
// It holds one vertex at a time, so each is edited twice: in a rehearsal that acquires the extents, and for good.
#pragma once

#include "gdi/bulk/collective_write.hpp"
#include "gdi/bulk/id_table.hpp"
#include "gdi/holders/vertex_writer.hpp"

namespace gdi {

class VertexEditor {
public:
    virtual ~VertexEditor() = default;

    // Asked once about each of this rank's vertices, in the order of their blocks.
    virtual bool selects(LocalVertex& vertex) = 0;
    // Whether a vertex is to be made in this vacant primary block, which the editor has acquired.
    virtual bool creates(uint32_t /*block*/) { return false; }
    // Must do the same both times, read no other vertex, and not delete this one. Whoever changes an edge changes both
    // of its entries.
    virtual Status edit(Vertex& vertex) = 0;
    // Nothing more will be asked about this block, or those before it.
    virtual void done_with(uint32_t /*block*/) {}
};

class VertexRewrite final : public Change {
public:
    enum class Scope : uint8_t {
        // The editor changes only properties of vertices, and not their IDs.
        properties,
        // Holders come with their edge list and heap loaded, and the ID table is built anew.
        everything,
    };

    VertexRewrite(Database& database, VertexEditor& editor, Scope scope);

    Status stage() override;
    void apply(bgdl::Version version) override;
    void undo() override;

private:
    Status rehearse();
    Status edit(uint32_t block, Serial serial_if_new);
    void open_stored();

    Database& database_;
    VertexEditor& editor_;
    Scope scope_;
    LocalVertex stored_;
    Vertex holder_;
    VertexWriter writer_;
    IdTableRebuild ids_;
    std::vector<uint32_t> blocks_;
};

// A whole collective write that does nothing else.
Status rewrite_vertices(Database& database, std::string_view call, Bytes arguments, VertexEditor& editor,
                        VertexRewrite::Scope scope);

}  // namespace gdi
