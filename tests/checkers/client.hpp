// The C interface as the workloads use it. Any result that a correct database cannot give is a violation.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "gdix.h"

namespace gdi::checkers {

using Words = std::vector<uint64_t>;

// The database is wrong.
struct Violation : std::runtime_error {
    using std::runtime_error::runtime_error;
};
// The transaction met a conflict or a shortage.
struct Refusal {
    int code;
};
// The transaction saw what no serial order explains. That is allowed so long as it cannot commit.
struct Inconsistency {
    const char* what;
};

// What must hold even for a doomed transaction.
inline void always(bool condition, std::string_view what) {
    if (!condition) throw Violation(std::string(what));
}
inline void unless_doomed(bool condition, const char* what) {
    if (!condition) throw Inconsistency{what};
}

std::string last_message();
int last_error_cause();
// Passes warnings. Throws Refusal, Failure if the job is over, or Violation.
void call(int code);
// The same, but returns false for GDI_ERROR_NON_UNIQUE_ID.
bool call_unless_taken(int code);

// A vertex or an edge.
class Holder {
public:
    Holder(GDI_VertexHolder vertex) : vertex_(vertex) {}
    Holder(GDI_EdgeHolder edge) : edge_(edge) {}

    std::string id() const;
    // An empty one is none. Returns whether it was free.
    bool set_id(const std::string& id) const;
    std::vector<GDI_Label> labels() const;
    bool has(GDI_Label label) const;
    // Returns whether the ID was free.
    bool add(GDI_Label label) const;
    void remove(GDI_Label label) const;

    // Numbers in one property, coded so that any mixture of two values is a violation. Padding is in words.
    Words load(GDI_PropertyType type) const;
    void store(GDI_PropertyType type, const Words& numbers, size_t padding = 0) const;
    void remove(GDI_PropertyType type) const;

private:
    template <class T>
    std::vector<T> elements(GDI_PropertyType type) const;
    int set(GDI_PropertyType type, const void* value, size_t count) const;

    GDI_VertexHolder vertex_ = GDI_VERTEX_NULL;
    GDI_EdgeHolder edge_ = GDI_EDGE_NULL;
};

// An open transaction.
class Client {
public:
    static constexpr int kAllEdges = GDI_EDGE_INCOMING | GDI_EDGE_OUTGOING | GDI_EDGE_UNDIRECTED;

    explicit Client(GDI_Transaction transaction) : transaction_(transaction) {}

    GDI_VertexHolder create(const std::string& id) const;
    // The ID must have been seen to be free.
    GDI_VertexHolder create(const std::string& id, GDI_Label label) const;
    // Null for none.
    GDI_VertexHolder find(GDI_Label label, const std::string& id) const;
    GDI_VertexHolder find(GDIX_Permanent_uid uid) const;
    std::vector<GDI_VertexHolder> find_all(GDI_Label label, const std::vector<std::string>& ids) const;
    GDI_VertexHolder hold(GDI_Vertex_uid uid) const;
    GDI_EdgeHolder hold(GDI_Edge_uid uid) const;
    std::vector<GDI_VertexHolder> hold_all(const std::vector<GDI_Vertex_uid>& uids) const;
    std::vector<GDI_Vertex_uid> local_vertices() const;

private:
    GDI_Transaction transaction_;
};

struct Ends {
    GDI_Vertex_uid origin = 0;
    GDI_Vertex_uid target = 0;
    int direction = 0;
};

GDI_EdgeHolder connect(GDI_VertexHolder origin, GDI_VertexHolder target, int direction = GDI_EDGE_DIRECTED);
Ends ends_of(GDI_EdgeHolder edge);
GDI_Vertex_uid uid_of(GDI_VertexHolder vertex);
GDIX_Permanent_uid permanent_uid_of(GDI_VertexHolder vertex);
uint64_t degree_of(GDI_VertexHolder vertex);
std::vector<GDI_Edge_uid> edges_of(GDI_VertexHolder vertex);
std::vector<GDI_Vertex_uid> neighbours_of(GDI_VertexHolder vertex);

}  // namespace gdi::checkers
