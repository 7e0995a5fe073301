// A database for the tests of the algorithms.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>

#include "analytics/model.hpp"
#include "analytics/projection/projection.hpp"
#include "gdi/transactions/transaction.hpp"

namespace gdi::testing {

using analytics::Index;
using analytics::Projection;

// Throws, which fails the test on all ranks.
void must(const Status& status);

class Stored {
public:
    explicit Stored(Database& database) : database_(database) {}

    Database& database() const { return database_; }
    bool leads() const { return database_.job().rank() == Rank{0}; }

    // All below are collective. This one also makes the labels A, B and C, and the double property "weight".
    void load(const Model& model) const;
    // Commits the work on the last rank, while the others wait.
    void change(const std::function<void(Transaction&)>& work) const;

    // With weights if there are any. Labels are bits, as in a Model.
    analytics::Selection selection(unsigned vertex_labels = 0, unsigned edge_labels = 0) const;
    std::shared_ptr<const Projection> project(unsigned vertex_labels = 0, unsigned edge_labels = 0) const;

private:
    Database& database_;
};

// Runs the body on every rank with an empty database.
void with_stored(const std::function<void(const Stored&)>& body, uint64_t memory_size = 16U << 20);

Vertex& held(Transaction& transaction, const Model::Vertex& vertex);
analytics::Home home_of(const Projection& projection, uint64_t id);
// Of each of this rank's vertices, read from its block.
std::vector<uint64_t> numeric_ids(const Projection& projection);

// Collective. All ranks' values by rising ID.
template <class T>
std::vector<T> by_id(const Projection& projection, const std::vector<T>& own) {
    const std::vector<uint64_t> ids = projection.communicator().allgatherv(numeric_ids(projection)).values;
    const std::vector<T> values = projection.communicator().allgatherv(own).values;
    std::vector<uint64_t> sorted = ids;
    std::ranges::sort(sorted);
    std::vector<T> result(ids.size());
    for (size_t i = 0; i < ids.size(); ++i)
        result[std::ranges::lower_bound(sorted, ids[i]) - sorted.begin()] = values[i];
    return result;
}

// Collective. Each runs a kernel, and returns its values by rising ID.
std::vector<int64_t> run_bfs(const Projection& projection, uint64_t source, uint64_t max_depth = UINT64_MAX,
                             analytics::Partition partition = {});
std::vector<double> run_pagerank(const Projection& projection, uint64_t iterations,
                                 analytics::Partition partition = {});
std::vector<uint64_t> run_wcc(const Projection& projection);
std::vector<uint64_t> run_cdlp(const Projection& projection, uint64_t iterations);
std::vector<double> run_lcc(const Projection& projection, uint64_t& triangles);
std::vector<double> run_sssp(const Projection& projection, uint64_t source);

// Collective. Checks every kernel against its verifier.
void expect_verified(const Projection& projection, const Model& model);

}  // namespace gdi::testing
