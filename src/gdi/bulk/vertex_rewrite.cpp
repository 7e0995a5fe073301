#include "gdi/bulk/vertex_rewrite.hpp"

namespace gdi {

VertexRewrite::VertexRewrite(Database& database, VertexEditor& editor, Scope scope)
    : database_(database),
      editor_(editor),
      scope_(scope),
      stored_(database.pool()),
      writer_(database.pool(), database.salt(), VertexWriter::Fit::tight),
      ids_(database) {}

Status VertexRewrite::stage() {
    GDI_TRY(database_.communicator().agree(rehearse()));
    return scope_ == Scope::everything ? ids_.build() : Status();
}

Status VertexRewrite::rehearse() {
    const uint32_t primaries = database_.pool().local_frontier().primaries;
    for (uint32_t block = 0; block < primaries; ++block) {
        const bool exists = stored_.open(block);
        if (exists ? editor_.selects(stored_) : editor_.creates(block)) {
            blocks_.push_back(block);
            GDI_TRY(edit(block, Serial{}));
            if (scope_ == Scope::everything) ids_.add(holder_);
        } else if (exists && scope_ == Scope::everything) {
            ids_.add(stored_);
        }
    }
    return {};
}

void VertexRewrite::apply(bgdl::Version version) {
    writer_.replay();
    for (const uint32_t block : blocks_) {
        const Status status = edit(block, stored_.open(block) ? Serial{} : database_.next_serial());
        if (!status.ok()) {
            database_.job().fail(
                error(GDI_ERROR_INTERN, "an edit of a vertex went unlike its rehearsal: {}", status.message()));
        }
        editor_.done_with(block);
        writer_.write(holder_, version);
        holder_.guard.lock.advance(holder_.guard.version, version);
    }
    database_.job().await();
    writer_.keep();
    if (scope_ == Scope::everything) ids_.install();
}

void VertexRewrite::undo() {
    writer_.undo();
}

// `stored_` is open on the block.
Status VertexRewrite::edit(uint32_t block, Serial serial_if_new) {
    holder_.reset(0, bgdl::Pointer(database_.job().rank(), block), database_.pool());
    if (stored_.header().stamp.owned()) {
        open_stored();
    } else {
        holder_.open_new(serial_if_new, stored_.header().stamp.version());
    }
    GDI_TRY(editor_.edit(holder_));
    if (holder_.identity.now().size() > kMaxRecordsSize || holder_.properties.now().size() > kMaxRecordsSize) {
        return error(GDI_ERROR_SIZE_LIMIT, "the properties of one vertex take at most {} bytes", kMaxRecordsSize);
    }
    return writer_.reserve(holder_);
}

void VertexRewrite::open_stored() {
    const bgdl::Pool& pool = database_.pool();
    copy_bytes(holder_.block_bytes().data(), {pool.local(holder_.pointer.block()), stored_.header().used_size()});
    holder_.open_stored();
    holder_.present = true;
    for (const Section section : kSections) {
        if (!holder_.part(section).loaded()) holder_.part(section).load(stored_.section(section));
    }
    if (scope_ == Scope::properties || holder_.list.loaded()) return;

    Buffer& heap = holder_.heap.stored().fetched();
    heap.resize(holder_.heap.stored_size());
    stored_.heap().get(0, heap);
    stored_.list().get(0, std::as_writable_bytes(holder_.list.room_to_fetch()));
    database_.job().await();
    holder_.heap.stored().load(heap);
    holder_.list.load(holder_.list.room_to_fetch());
}

Status rewrite_vertices(Database& database, std::string_view call, Bytes arguments, VertexEditor& editor,
                        VertexRewrite::Scope scope) {
    VertexRewrite rewrite(database, editor, scope);
    return write_collectively(database, call, arguments, rewrite);
}

}  // namespace gdi
