// Transactions: where vertices and edges are made and found.
#pragma once

#include "elements.hpp"

namespace gdi::inline v1 {

// An open transaction, which someone else closes.
class Transaction {
public:
    Transaction(GDI_Database database, GDI_Transaction transaction) : scope_{database, transaction} {}

    GDI_Transaction handle() const { return scope_.transaction; }

    // An ID is unique within its label. An empty one gives the vertex none.
    Vertex create(Label label = {}, std::string_view id = {}) const {
        GDI_VertexHolder holder = GDI_VERTEX_NULL;
        check(GDI_CreateVertex(id.data(), id.size(), handle(), &holder));
        return detail::with_label(Vertex(scope_, holder), label);
    }

    std::optional<Vertex> find(Label label, std::string_view id) const {
        bool found = false;
        VertexUid uid = 0;
        check(GDI_TranslateVertexID(&found, &uid, label.handle(), id.data(), id.size(), handle()));
        return vertex_if(found, uid);
    }
    // Nothing if the vertex has been deleted.
    std::optional<Vertex> find(PermanentUid permanent) const {
        bool found = false;
        VertexUid uid = 0;
        check(GDIX_TranslatePermanentUID(&found, &uid, permanent, handle()));
        return vertex_if(found, uid);
    }
    // In as many round trips as for one.
    std::vector<std::optional<Vertex>> find_all(Label label, const std::vector<std::string>& ids) const {
        std::vector<const void*> starts(ids.size());
        std::vector<size_t> sizes(ids.size());
        std::ranges::transform(ids, starts.begin(), [](const std::string& id) { return id.data(); });
        std::ranges::transform(ids, sizes.begin(), [](const std::string& id) { return id.size(); });
        const auto found = std::make_unique<bool[]>(ids.size());
        std::vector<VertexUid> uids(ids.size());
        check(GDIX_TranslateVertexIDs(found.get(), uids.data(), label.handle(), starts.data(), sizes.data(), ids.size(),
                                      handle()));
        std::vector<std::optional<Vertex>> results(ids.size());
        for (size_t i = 0; i < ids.size(); ++i) results[i] = vertex_if(found[i], uids[i]);
        return results;
    }
    // Throws if there is none.
    Vertex at(Label label, std::string_view id) const {
        if (const std::optional<Vertex> found = find(label, id)) return *found;
        throw Error(GDI_ERROR_VERTEX, "no vertex with the label \"" + label.name() + "\" has that ID");
    }

    Vertex vertex(VertexUid uid) const { return detail::associate(scope_, uid); }
    std::vector<Vertex> vertices(std::span<const VertexUid> uids) const { return detail::associate_all(scope_, uids); }
    Edge edge(EdgeUid uid) const { return detail::associate(scope_, uid); }

    // What an index holds on all ranks, or on this one.
    std::vector<Vertex> vertices(Index index, const Filter& filter = {}) const {
        return query(GDI_GetVerticesOfIndex, index, filter);
    }
    std::vector<Vertex> local_vertices(Index index, const Filter& filter = {}) const {
        return query(GDI_GetLocalVerticesOfIndex, index, filter);
    }
    std::vector<Edge> edges(Index index, const Filter& filter = {}) const {
        return query(GDI_GetEdgesOfIndex, index, filter);
    }
    std::vector<Edge> local_edges(Index index, const Filter& filter = {}) const {
        return query(GDI_GetLocalEdgesOfIndex, index, filter);
    }

    // All that this rank stores. Only in a collective transaction.
    std::vector<Vertex> local_vertices() const { return vertices(detail::array_of(GDIX_GetLocalVertices, handle())); }

protected:
    GDI_Transaction release() { return std::exchange(scope_.transaction, GDI_TRANSACTION_NULL); }

private:
    std::optional<Vertex> vertex_if(bool found, VertexUid uid) const {
        return found ? std::optional(vertex(uid)) : std::nullopt;
    }

    template <class Uid>
    auto query(int (*call)(Uid*, size_t, size_t*, GDI_Constraint, GDI_Index, GDI_Transaction), Index index,
               const Filter& filter) const -> std::vector<decltype(detail::associate(detail::Scope(), Uid()))> {
        return detail::associate_all(scope_, filter.select(scope_.database, call, index.handle(), handle()));
    }

    detail::Scope scope_;
};

// A transaction that aborts at the end of its scope, unless it was committed. For a collective one, that is collective.
class [[nodiscard]] ScopedTransaction : public Transaction {
public:
    // Takes over an open transaction.
    ScopedTransaction(GDI_Database database, GDI_Transaction transaction) : Transaction(database, transaction) {
        int type = 0;
        check(GDI_GetTypeOfTransaction(&type, transaction));
        if (type == GDI_COLLECTIVE_READ_TRANSACTION) close_ = GDI_CloseCollectiveTransaction;
    }
    ScopedTransaction(ScopedTransaction&& other) noexcept : Transaction(other), close_(other.close_) {
        other.release();
    }
    ScopedTransaction& operator=(ScopedTransaction&&) = delete;
    ~ScopedTransaction() {
        if (handle() != GDI_TRANSACTION_NULL) close(GDI_TRANSACTION_ABORT);
    }

    // Both end the transaction, also when they throw.
    void commit() { check(close(GDI_TRANSACTION_COMMIT)); }
    void abort() { check(close(GDI_TRANSACTION_ABORT)); }

private:
    int close(int how) {
        GDI_Transaction transaction = release();
        return close_(&transaction, how);
    }

    int (*close_)(GDI_Transaction*, int) = GDI_CloseTransaction;
};

}  // namespace gdi::inline v1
