// All that the C interface keeps for one rank: its databases, its transactions and its latest error.
#pragma once

#include <memory>
#include <vector>

#include "api/edge_uids.hpp"
#include "api/handle.hpp"
#include "api/local_objects.hpp"
#include "api/open_projection.hpp"
#include "gdi/constraints/constraint.hpp"
#include "gdi/transactions/transaction.hpp"

namespace gdi::analytics {
struct GcnModel;
}

namespace gdi::api {

// A database, with what belongs to it on this side of the interface.
struct OpenDatabase {
    std::unique_ptr<Database> database;
    uint16_t slot = 0;
    uint16_t generation = 0;
    // The bits that its vertex UIDs have above the pointer. The same on every rank.
    uint64_t uid_tag = 0;
    // Slots of closed transactions, which keep their memory for the next.
    std::vector<uint16_t> idle_transactions;
    LocalObjects<Constraint> constraints;
    LocalObjects<Subconstraint> subconstraints;
    LocalObjects<OpenProjection> projections;
    LocalObjects<std::shared_ptr<const analytics::GcnModel>> gcns;
    analytics::ProjectionCache latest_projection;

    Handle handle(Kind kind, uint32_t item = 0) const { return {kind, slot, generation, item}; }
    GDI_Vertex_uid uid(bgdl::Pointer vertex) const { return uid_tag | vertex.bits(); }
    GDI_Edge_uid uid(EdgeName edge) const { return edge_uid(uid_tag, edge); }
    // Makes stale whatever has a condition on a label or property type that was freed or updated.
    void forget(RecordKey key) {
        for (auto& [item, constraint] : constraints) constraint.forget(key);
        for (auto& [item, subconstraint] : subconstraints) subconstraint.forget(key);
    }
};

struct OpenTransaction {
    // Null while the slot is unused.
    std::unique_ptr<Transaction> transaction;
    OpenDatabase* owner = nullptr;
    uint16_t slot = 0;
    uint16_t generation = 0;

    Handle handle(Kind kind, uint32_t item = 0) const { return {kind, slot, generation, item}; }
    GDI_VertexHolder handle(const Vertex& vertex) const {
        return handle(Kind::vertex, vertex.index).as<GDI_VertexHolder>();
    }
    GDI_EdgeHolder handle(const Edge& edge) const { return handle(Kind::edge, edge.index).as<GDI_EdgeHolder>(); }
};

class Session {
public:
    // A session that is not running. It can still hold an error.
    Session();
    // Leaves whatever is open to the end of the process.
    ~Session();

    // Collective. The second uses a communicator that outlives the session.
    void start(const fabric::JobOptions& options);
    void start(collectives::Communicator& communicator);
    // Collective. Frees all databases. It ends the session even if it fails or throws.
    Status finish();
    bool running() const { return communicator_ != nullptr; }
    bool has_run() const { return has_run_; }
    collectives::Communicator& communicator() const { return *communicator_; }

    // Collective, in effect: every rank adopts the same databases in the same order.
    Status adopt(std::unique_ptr<Database> database, GDI_Database& handle);
    // Collective. Aborts this rank's transactions on it.
    Status free(OpenDatabase& database);
    // For a handle of any kind that belongs to a database; null if that is gone.
    OpenDatabase* database_of(Handle handle) const {
        OpenDatabase* found = handle.slot < databases_.size() ? databases_[handle.slot].get() : nullptr;
        return found != nullptr && found->database && found->generation == handle.generation ? found : nullptr;
    }
    bool is_uid_tag(uint64_t tag) const;

    Status begin(OpenDatabase& database, ReadMode mode, OpenTransaction*& open);
    // Closes the transaction and ends its handles, also when it fails or throws.
    Status end(OpenTransaction& open, bool commit);
    // For the handle of a transaction or a holder; null if that transaction is closed.
    OpenTransaction* transaction_of(Handle handle) const {
        OpenTransaction* found = handle.slot < transactions_.size() ? transactions_[handle.slot].get() : nullptr;
        return found != nullptr && found->generation == handle.generation && is_open(*found) ? found : nullptr;
    }
    std::vector<OpenTransaction*> transactions_of(const OpenDatabase& database) const;

    // Records a warning or an error, and returns the code for the caller.
    [[gnu::cold, gnu::noinline]] int report(Status status) noexcept;
    // The same for the exception that is being handled.
    [[gnu::cold, gnu::noinline]] int report_exception() noexcept;
    const Status& last_error() const { return last_error_; }

    // Kept between calls, so that listing edges allocates nothing.
    std::vector<EdgeSet::End> scratch_ends;
    IndexMap scratch_set;

private:
    static bool is_open(const OpenTransaction& open) { return open.transaction && open.transaction->is_open(); }
    [[gnu::noinline]] Status add_transaction(OpenDatabase& database);
    void drop(OpenDatabase& database);

    std::unique_ptr<fabric::Job> own_job_;
    std::unique_ptr<collectives::Communicator> own_communicator_;
    collectives::Communicator* communicator_ = nullptr;
    bool has_run_ = false;
    std::vector<std::unique_ptr<OpenDatabase>> databases_;
    uint64_t databases_adopted_ = 0;
    std::vector<std::unique_ptr<OpenTransaction>> transactions_;
    std::vector<uint16_t> unused_transactions_;
    Status last_error_;
};

// The library's only global. A simulator switches it with the rank.
extern Session* current_session;

// Makes the C interface work, while this lives, on a job that was started by other means than GDI_Init.
class SessionScope {
public:
    explicit SessionScope(collectives::Communicator& communicator);
    // Collective, unless the job has failed or an exception is under way.
    ~SessionScope();
    SessionScope(const SessionScope&) = delete;
    SessionScope& operator=(const SessionScope&) = delete;

    Session& session() { return session_; }

private:
    Session session_;
    Session* outer_;
    int exceptions_;
};

}  // namespace gdi::api
