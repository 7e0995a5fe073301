// A small database behind the C interface, and shorthands that fail the test when a call does not succeed.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "fabric/job.hpp"
#include "gdix.h"

#define EXPECT_GDI(call) EXPECT_EQ(call, GDI_SUCCESS) << ::gdi::testing::last_error()
#define ASSERT_GDI(call) ASSERT_EQ(call, GDI_SUCCESS) << ::gdi::testing::last_error()

namespace gdi {
class Database;
}

namespace gdi::testing {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAre;

inline constexpr int kAllEdges = GDI_EDGE_INCOMING | GDI_EDGE_OUTGOING | GDI_EDGE_UNDIRECTED;

std::string last_error();
int last_cause();

// Calls get(array, count, resultcount) twice, as the specification intends.
template <class T, class Get>
std::vector<T> list_of(Get&& get) {
    size_t count = 0;
    EXPECT_GDI(get(nullptr, 0, &count));
    std::vector<T> items(count);
    EXPECT_GDI(get(items.data(), items.size(), &count));
    EXPECT_EQ(count, items.size());
    return items;
}

struct Graph {
    fabric::Job& job;
    int rank = 0;
    int size = 1;
    GDI_Database db = nullptr;
    GDI_Label person = nullptr;
    GDI_Label city = nullptr;
    // One text of any length; any number of texts; one int64.
    GDI_PropertyType name = nullptr;
    GDI_PropertyType tags = nullptr;
    GDI_PropertyType age = nullptr;

    Database& engine() const;
    // Collective.
    int64_t used_blocks() const;
    // Runs the body on rank 0 while the others wait.
    void alone(const std::function<void()>& body) const;
    // An ID that starts with `prefix` and lives on that rank.
    std::string id_on(int owner, const std::string& prefix) const;
};

struct GraphOptions {
    size_t block_size = 256;
    size_t memory_size = 32U << 20;
    int read_mode = GDIX_READ_OPTIMISTIC;
};

// Runs the body on every rank with a new database, and audits that afterwards.
void with_graph(const std::function<void(Graph&)>& body, GraphOptions options = {});
// The same with the body on rank 0 alone, once in each read mode.
void with_graph_alone(const std::function<void(Graph&)>& body, GraphOptions options = {});

// Aborts unless committed.
class Txn {
public:
    explicit Txn(const Graph& graph);
    Txn(const Graph& graph, int read_mode);
    ~Txn();
    Txn(const Txn&) = delete;
    Txn& operator=(const Txn&) = delete;

    operator GDI_Transaction() const { return handle_; }
    int try_commit() { return GDI_CloseTransaction(&handle_, GDI_TRANSACTION_COMMIT); }
    void commit() { EXPECT_GDI(try_commit()); }

    GDI_VertexHolder create(const std::string& id, GDI_Label label = GDI_LABEL_NONE) const;
    // Null if there is none.
    GDI_VertexHolder find(const std::string& id, GDI_Label label = GDI_LABEL_NONE) const;
    std::vector<GDI_EdgeHolder> edges(GDI_VertexHolder vertex, int orientation = kAllEdges,
                                      GDI_Constraint constraint = GDI_CONSTRAINT_NULL) const;
    // Their IDs, sorted.
    std::vector<std::string> neighbours(GDI_VertexHolder vertex, int orientation = kAllEdges,
                                        GDI_Constraint constraint = GDI_CONSTRAINT_NULL) const;
    // "origin>target" or "origin-target".
    std::string ends(GDI_EdgeHolder edge) const;
    std::string id(GDI_Vertex_uid uid) const;

private:
    GDI_Transaction handle_ = GDI_TRANSACTION_NULL;
};

GDI_EdgeHolder link(GDI_VertexHolder origin, GDI_VertexHolder target, int direction = GDI_EDGE_DIRECTED);
GDI_Vertex_uid uid_of(GDI_VertexHolder vertex);
uint64_t degree(GDI_VertexHolder vertex, GDI_PropertyType kind = GDI_PROPERTY_TYPE_DEGREE);

// The values of a property type with one-byte elements.
std::vector<std::string> texts(GDI_VertexHolder vertex, GDI_PropertyType type);
std::vector<std::string> texts(GDI_EdgeHolder edge, GDI_PropertyType type);
void set_text(GDI_VertexHolder vertex, GDI_PropertyType type, const std::string& text);
void set_text(GDI_EdgeHolder edge, GDI_PropertyType type, const std::string& text);
std::vector<GDI_Label> labels(GDI_VertexHolder vertex);
std::vector<GDI_Label> labels(GDI_EdgeHolder edge);

}  // namespace gdi::testing
