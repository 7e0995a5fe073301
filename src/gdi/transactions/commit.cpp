// The commit of a single rank's transaction.
#include <new>

#include "gdi/persistence/store.hpp"
#include "gdi/transactions/transaction.hpp"

namespace gdi {

Status Transaction::commit_alone() {
    database_.job().check();
    const bool writes = !vertices_.changed().empty() || !edges_.changed().empty();
    // One optimistic read has nothing to check, and no lock to release.
    if (!writes && fate().ok() && locks_.is_lone_read() && mode() == ReadMode::optimistic) return {};
    return writes && fate().ok() ? commit_writes() : finish_reads();
}

Status Transaction::finish_reads() {
    Status status = fate();
    if (status.ok() && !locks_.is_lone_read()) status = locks_.validate();
    roll_back();
    return status;
}

Status Transaction::commit_writes() {
    Status status;
    try {
        status = prepare();
        if (persistence::Store* store = database_.store(); store != nullptr && status.ok()) {
            status = store->log({version_, locks_, vertices_, edges_});
        }
    } catch (const std::bad_alloc&) {
        database_.job().await();
        status = error(GDI_ERROR_NO_MEMORY, "this rank has run out of memory");
    }
    if (!status.ok()) {
        try {
            roll_back();
        } catch (const Failure&) {
            if (status.code() != GDIX_ERROR_OUTCOME_UNKNOWN) throw;
        }
        return status;
    }
    try {
        publish();
    } catch (const Failure& failure) {
        return error(GDIX_ERROR_OUTCOME_UNKNOWN, "the commit may or may not have taken effect: {}", failure.what());
    } catch (const std::bad_alloc&) {
        database_.job().fail(error(GDIX_ERROR_OUTCOME_UNKNOWN, "rank {} ran out of memory in the middle of a commit",
                                   number(database_.job().rank())));
    }
    return {};
}

// Every conflict and shortage shows here, before the commit point.
Status Transaction::prepare() {
    GDI_TRY(edges_.settle());
    GDI_TRY(indexes_.insert());
    GDI_TRY(reserve_blocks(false));
    GDI_TRY(ids_.plan());
    GDI_TRY(lock());
    GDI_TRY(locks_.validate());
    if (vertices_.has_bystanders()) GDI_TRY(reserve_blocks(true));
    return ids_.insert();
}

// Bystanders only give up space, and wait for their locks, since until then they may be read again.
Status Transaction::reserve_blocks(bool bystanders) {
    scratch_.clear();
    for (Vertex* vertex : vertices_.changed()) {
        if (vertex->bystander != bystanders) continue;
        if (!vertex->directory.loaded() && VertexWriter::needs_directory(*vertex)) scratch_.push_back(vertex);
    }
    if (!scratch_.empty()) GDI_TRY(vertices_.load_sections(scratch_, kDirectory));
    for (Vertex* vertex : vertices_.changed()) {
        if (vertex->bystander == bystanders) GDI_TRY(writer_.reserve(*vertex));
    }
    return {};
}

// A lock that is granted proves that its vertex has not changed since it was read, so it vouches for a get beside it.
Status Transaction::lock() {
    for (uint32_t attempt = 1;; ++attempt) {
        for (Vertex* vertex : vertices_.changed()) {
            if (vertex->first_free_taken && !vertex->deleted) vertex->get_taken_entry(database_.pool());
        }
        const size_t refused = locks_.lock();
        if (refused == 0) [[likely]]
            break;
        GDI_TRY(catch_up_with_bystanders(refused, attempt));
    }
    bgdl::Version highest = locks_.highest_version();
    for (Vertex* vertex : vertices_.changed()) {
        highest = std::max(highest, vertex->guard.version);
        if (vertex->first_free_taken) vertex->pass_taken_entry();
    }
    version_ = database_.next_version(highest);
    if (version_ <= bgdl::LockWord::kMaxVersion) return {};
    return error(GDI_ERROR_RESOURCE, "the database has used up its {} versions", bgdl::LockWord::kMaxVersion);
}

// Deleting a vertex changes all its neighbours, and the hubs among them change all the time. That is no conflict.
Status Transaction::catch_up_with_bystanders(size_t refused, uint32_t attempt) {
    constexpr uint32_t kMostAttempts = 8;
    scratch_.clear();
    for (Vertex* vertex : vertices_.changed()) {
        if (vertex->bystander && !vertex->guard.writing) scratch_.push_back(vertex);
    }
    if (scratch_.size() < refused || attempt == kMostAttempts) {
        return locks_.conflict("it has changed or locked data that this one changes");
    }
    locks_.withdraw();
    return vertices_.refresh(scratch_);
}

void Transaction::publish() {
    ids_.publish(version_);
    for (Vertex* vertex : vertices_.changed()) writer_.write(*vertex, version_);
    database_.job().await();

    locks_.release(version_);
    for (const Vertex* vertex : vertices_.changed()) {
        if (vertex->created) vertex->guard.lock.advance(vertex->guard.version, version_);
    }
    // Releasing blocks may take round trips, so it waits until others can go on.
    for (const Vertex* vertex : vertices_.changed()) {
        if (vertex->deleted) database_.pool().release(bgdl::Primary{vertex->pointer, version_});
    }
    writer_.keep();
    indexes_.keep();
}

void Transaction::roll_back() {
    ids_.undo_inserts();
    locks_.release(std::nullopt);
    if (vertices_.changed().empty()) return;
    writer_.undo();
    indexes_.undo();
    for (const Vertex* vertex : vertices_.changed()) {
        if (vertex->created) database_.pool().release(bgdl::Primary{vertex->pointer, vertex->guard.version});
    }
}

}  // namespace gdi
