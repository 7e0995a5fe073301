#include "gdi/persistence/store.hpp"

#include "gdi/persistence/checkpoint.hpp"
#include "gdi/persistence/schema.hpp"

namespace gdi::persistence {
namespace {

// For collective work that ends in a new manifest. A rank that hears of the job's end cannot tell how far rank 0 got,
// and one that fails alone cannot rejoin the others.
template <class Work>
Status saving(fabric::Job& job, Work&& work) {
    try {
        return work();
    } catch (const Failure& failure) {
        throw Failure(
            error(GDIX_ERROR_OUTCOME_UNKNOWN, "the change may or may not have taken effect: {}", failure.what()));
    } catch (const std::exception& trouble) {
        job.fail(error(GDIX_ERROR_OUTCOME_UNKNOWN,
                       "rank {} ran out of resources while saving the database ({}); reopen it", number(job.rank()),
                       trouble.what()));
    }
}

}  // namespace

Status Store::refusal() const {
    if (access_ == Access::read) return database_.read_only_error();
    uint64_t stopper = 0;
    stop_->get_own(0, mutable_bytes_of(stopper));
    if (stopper == 0) return {};
    return error(GDI_ERROR_IO, "the database {} takes no writes since rank {} failed to write to it; reopen it",
                 printable(folder_->path()), stopper - 1);
}

void Store::stop_writes() {
    for (uint32_t rank = 0; rank < communicator_.size(); ++rank) {
        stop_->put_word(Rank{rank}, 0, uint64_t{1} + number(communicator_.rank()));
    }
    database_.job().await();
}

Status Store::log(const Commit& commit) {
    GDI_TRY(refusal());
    redo_.encode(commit, log_->begin());
    Status status = log_->end();
    if (status.ok()) [[likely]] {
        redo_.confirm();
        return status;
    }
    try {
        if (log_->broken()) stop_writes();
    } catch (const Failure&) {
        throw Failure(std::move(status));
    }
    return status;
}

Status Store::sync_logs() {
    const Status status = log_ ? log_->sync() : Status();
    if (!status.ok()) stop_writes();
    return communicator_.agree(status);
}

Store::Graph Store::state_of_graph() {
    return communicator_.allreduce(log_->empty() ? 0 : 1, collectives::Op::max) != 0 ? Graph::changed : Graph::as_saved;
}

Status Store::switch_to(durability::Manifest next, bool names_new_files) {
    const auto serial = communicator_.allreduce(static_cast<uint64_t>(database_.unused_serial()), collectives::Op::max);
    next.contents = encode_schema(database_, Serial{serial});
    const Status mine = leads() ? directory_.replace(next, names_new_files) : Status();
    if (mine.code() == GDIX_ERROR_OUTCOME_UNKNOWN) stop_writes();
    GDI_TRY(communicator_.agree(mine));
    manifest_ = std::move(next);
    return {};
}

Status Store::rewrite_manifest() {
    return saving(database_.job(), [&] { return switch_to(manifest_, false); });
}

Status Store::renew(Graph graph, Logs logs) {
    return saving(database_.job(), [&] { return start_generation(graph, logs); });
}

Status Store::start_generation(Graph graph, Logs logs) {
    const uint32_t rank = number(communicator_.rank());
    generation_ = generation_after(generation_, database_.job().random());
    communicator_.broadcast(mutable_bytes_of(generation_), Rank{0});
    durability::Manifest next = manifest_;
    next.log_generation = generation_;
    next.logs = logs == Logs::fresh ? communicator_.size() : 0;
    next.sync = sync_;

    Status status;
    if (graph == Graph::changed) {
        uint64_t size = 0;
        next.checkpoint_generation = generation_;
        status = write_checkpoint(database_, *folder_, next.checkpoint(rank), size);
        next.checkpoint_sizes = communicator_.allgather(size);
    }
    std::unique_ptr<durability::LogWriter> log;
    if (status.ok() && logs == Logs::fresh) {
        log = std::make_unique<durability::LogWriter>();
        status = log->create(*folder_, next.log(rank), sync_);
    }
    status = communicator_.agree(status);
    if (status.ok()) status = switch_to(std::move(next), true);
    if (status.ok()) log_.swap(log);
    log.reset();

    const bgdl::Version highest = communicator_.allreduce(database_.clock(), collectives::Op::max);
    if (status.ok()) redo_.restart(database_.catch_up(highest));
    if (leads() && status.code() != GDIX_ERROR_OUTCOME_UNKNOWN) directory_.sweep(manifest_);
    return status;
}

Status Store::checkpoint() {
    GDI_TRY(communicator_.agree(refusal()));
    return state_of_graph() == Graph::changed ? renew(Graph::changed, Logs::fresh) : Status();
}

Status Store::save_schema() {
    if (in_collective_write_) return {};
    GDI_TRY(communicator_.agree(refusal()));
    return rewrite_manifest();
}

Status Store::begin_collective_write() {
    GDI_TRY(communicator_.agree(refusal()));
    in_collective_write_ = true;
    return {};
}

Status Store::end_collective_write(Written written) {
    in_collective_write_ = false;
    if (written == Written::nothing) return {};
    Status status = written == Written::graph ? renew(Graph::changed, Logs::fresh) : rewrite_manifest();
    if (status.ok()) return {};
    if (leads()) stop_writes();
    communicator_.barrier();
    database_.retire();
    if (status.code() == GDIX_ERROR_OUTCOME_UNKNOWN) return status;
    return error(status.code(), "{}; nothing of this change was saved", status.message());
}

Status Store::save_at_close() {
    const Status refused = communicator_.agree(refusal());
    const Status saved = refused.ok() ? renew(state_of_graph(), Logs::none) : refused;
    if (saved.ok()) return {};
    GDI_TRY(sync_logs());
    return error(saved.code() == GDIX_ERROR_OUTCOME_UNKNOWN ? GDI_ERROR_IO : saved.code(),
                 "closed without a checkpoint, though no commit is lost: {}", saved.message());
}

Status Store::close() {
    if (access_ == Access::read) return {};
    Status status = erases_ ? Status() : save_at_close();
    log_.reset();
    communicator_.barrier();
    if (erases_ && leads()) status = directory_.erase(blank_manifest());
    directory_.unlock();
    return communicator_.agree(status);
}

}  // namespace gdi::persistence
