// A serializable transaction. It works on private copies, and nothing shows or is write-locked before its commit.
//
// The object is used over and over, so that a small transaction allocates nothing. A status of GDIX_ERROR_CONFLICT
// from any call means that it can only be aborted; after other errors it is as it was.
#pragma once

#include "gdi/holders/vertex_writer.hpp"
#include "gdi/indexes/upkeep.hpp"
#include "gdi/transactions/id_index.hpp"

namespace gdi {

class Transaction {
public:
    explicit Transaction(Database& database);
    // Does not abort: close it first, unless the job has failed.
    ~Transaction() = default;
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;

    // Collective if the mode is.
    Status start(ReadMode mode);
    // Both close the transaction, whatever the outcome, and are collective if it is. A failed commit leaves no trace,
    // unless it says GDIX_ERROR_OUTCOME_UNKNOWN.
    Status commit();
    void abort();

    Database& database() const { return database_; }
    bool is_open() const { return open_; }
    ReadMode mode() const { return locks_.mode(); }
    // Ask before each call, and the second before each change.
    const Status& fate() const { return locks_.fate(); }
    Status check_writable() const;
    // Fails with a conflict if anything read so far has changed.
    Status validate() { return locks_.validate(); }
    Status doom(Status reason) { return locks_.doom(std::move(reason)); }

    VertexSet& vertices() { return vertices_; }
    EdgeSet& edges() { return edges_; }
    IdIndex& ids() { return ids_; }

    // An empty ID is none.
    Status create_vertex(Bytes id, Vertex*& vertex);
    Status delete_vertex(Vertex& vertex);
    Status set_origin(Edge& edge, Vertex& origin);
    Status set_target(Edge& edge, Vertex& target) { return edges_.set_target(edge, target); }
    // These fail with GDI_ERROR_UID where there is no such thing, or with a conflict if stale reads may be to blame.
    Status associate(bgdl::Pointer pointer, Vertex*& vertex) {
        GDI_TRY(vertices_.hold(pointer, vertex));
        return vertex != nullptr ? Status() : missing("vertex");
    }
    Status associate(EdgeName name, Edge*& edge);
    [[gnu::cold]] Status missing(std::string_view what);

    void touch(Element& element);

private:
    // In commit.cpp.
    Status commit_alone();
    [[gnu::noinline]] Status finish_reads();
    [[gnu::noinline]] Status commit_writes();
    Status prepare();
    Status reserve_blocks(bool bystanders);
    Status lock();
    Status catch_up_with_bystanders(size_t refused, uint32_t attempt);
    void publish();
    void roll_back();

    [[gnu::noinline]] Status close_collective(bool commit);
    void close();

    Database& database_;
    LockSet locks_;
    VertexSet vertices_;
    EdgeSet edges_;
    IdIndex ids_;
    indexes::Upkeep indexes_;
    VertexWriter writer_;
    std::vector<Vertex*> scratch_;
    bgdl::Version version_ = 0;
    bool open_ = false;
};

}  // namespace gdi
