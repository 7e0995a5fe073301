#include "gdi/transactions/transaction.hpp"

#include "base/flatten.hpp"
#include "gdi/bulk/id_table.hpp"

namespace gdi {

Transaction::Transaction(Database& database)
    : database_(database),
      locks_(database.job()),
      vertices_(database, locks_),
      edges_(database, locks_, vertices_),
      ids_(database, locks_, vertices_, edges_),
      indexes_(database, vertices_, edges_),
      writer_(database.pool(), database.salt()) {}

Status Transaction::start(ReadMode mode) {
    database_.job().check();
    if (mode == ReadMode::collective) GDI_TRY(database_.quiesce("GDI_StartCollectiveTransaction"));
    if (database_.retired_) [[unlikely]] {
        return error(GDI_ERROR_IO, "the database could not save its last collective write; close it and reopen it");
    }
    if (mode == ReadMode::collective) {
        grow_id_table_if_crowded(database_);
        database_.in_collective_transaction_ = true;
    } else if (database_.in_collective_transaction_) {
        return error(GDI_ERROR_TRANSACTION, "no other transaction may start during a collective one; close that first");
    }
    locks_.start(mode);
    ++database_.open_transactions_;
    open_ = true;
    return {};
}

GDI_FLATTEN Status Transaction::commit() {
    try {
        Status status = mode() == ReadMode::collective ? close_collective(true) : commit_alone();
        close();
        return status;
    } catch (...) {
        close();
        throw;
    }
}

void Transaction::abort() {
    try {
        if (mode() == ReadMode::collective) {
            static_cast<void>(close_collective(false));
        } else if (!database_.job().failed()) {
            roll_back();
        }
        close();
    } catch (...) {
        close();
        throw;
    }
}

Status Transaction::close_collective(bool commit) {
    collectives::Communicator& communicator = database_.communicator();
    if (commit) return communicator.agree(fate());
    return communicator.agree(
        error(GDI_ERROR_TRANSACTION_COMMIT_FAIL, "rank {} aborted the transaction", number(communicator.rank())));
}

void Transaction::close() {
    if (mode() == ReadMode::collective) database_.in_collective_transaction_ = false;
    --database_.open_transactions_;
    open_ = false;
    locks_.clear();
    vertices_.clear();
    edges_.clear();
    ids_.clear();
}

Status Transaction::check_writable() const {
    if (mode() != ReadMode::collective) return database_.read_only_ ? database_.read_only_error() : Status();
    return error(GDI_ERROR_READ_ONLY_TRANSACTION, "a collective transaction only reads; use GDI_StartTransaction");
}

Status Transaction::create_vertex(Bytes id, Vertex*& vertex) {
    if (id.empty()) return vertices_.create(database_.next_home(), vertex);
    if (record_size(id.size()) > kMaxRecordsSize || id.size() > kMaxRecordsSize) {
        return error(GDI_ERROR_SIZE, "an ID of {} bytes is too long; the limit is {}", id.size(), kMaxRecordsSize - 8);
    }
    const IdHash hash(id);
    GDI_TRY(vertices_.create(hash.home(database_.job().size()), vertex));
    append_record(vertex->identity.edit(), PropertyId::id, id);
    ids_.note(*vertex, hash);
    return {};
}

Status Transaction::delete_vertex(Vertex& vertex) {
    GDI_TRY(edges_.detach(vertex));
    vertex.deleted = true;
    vertices_.touch(vertex);
    return {};
}

// Until the commit, the ID table leads to the former origin, which no longer has the edge.
Status Transaction::set_origin(Edge& edge, Vertex& origin) {
    if (const Bytes id = edge.attributes().id(); !id.empty()) ids_.note(edge, IdHash(id));
    return edges_.set_origin(edge, origin);
}

Status Transaction::associate(EdgeName name, Edge*& edge) {
    GDI_TRY(edges_.hold(name, edge));
    return edge != nullptr ? Status() : missing("edge");
}

Status Transaction::missing(std::string_view what) {
    GDI_TRY(locks_.validate());
    return error(GDI_ERROR_UID, "the UID names no {}; it is deleted, or the UID is from another transaction", what);
}

void Transaction::touch(Element& element) {
    if (element.is_vertex) return vertices_.touch(static_cast<Vertex&>(element));
    edges_.touch(static_cast<Edge&>(element));
}

}  // namespace gdi
