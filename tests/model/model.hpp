// A database as the specification and docs/specification.md describe it: plain maps, searched from end to end.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "model/values.hpp"

namespace gdi::model {

// Names one object of any kind, and is never used again.
using Key = uint32_t;
inline constexpr Key kNothing = 0;
inline constexpr Key kNoLabel = 1;
inline constexpr Key kId = 2;
inline constexpr Key kDegree = 3;
inline constexpr Key kIndegree = 4;
inline constexpr Key kOutdegree = 5;
inline constexpr Key kFirstFreeKey = 6;

inline constexpr int kAnyOrientation = GDI_EDGE_INCOMING | GDI_EDGE_OUTGOING | GDI_EDGE_UNDIRECTED;

struct Type {
    std::string name;
    int entity = GDI_SINGLE_ENTITY;
    GDI_Datatype datatype = GDI_BYTE;
    int limit = GDI_NO_SIZE_LIMIT;
    size_t count = 0;

    bool admits(const Value& value) const;
    size_t count_of(const Value& value) const { return value.size() / size_of(datatype); }
};

// A vertex, or an edge if it has ends.
struct Element {
    Key origin = kNothing;
    Key target = kNothing;
    int direction = 0;
    std::set<Key> labels = {};
    // No list is empty.
    std::map<Key, std::vector<Value>> properties = {};

    bool is_edge() const { return origin != kNothing; }
    bool has_label(Key label) const { return label == kNoLabel ? labels.empty() : labels.contains(label); }
    // Empty if it has none.
    const Value& id() const;
    bool touches(Key vertex, int orientation) const;
    bool operator==(const Element&) const = default;
};
using Graph = std::map<Key, Element>;

// Equal for elements that the interface cannot tell apart.
std::string shown(const Element& element);
std::string shown(const Type& type);

struct Condition {
    bool on_label;
    Key subject;
    GDI_Op op;
    Value value;
};

struct Constraint {
    std::vector<std::vector<Condition>> alternatives;
    bool stale = false;
};

struct Index {
    int kind = GDI_INDEXTYPE_BTREE;
    std::set<Key> labels = {};
    std::set<Key> types = {};

    bool operator==(const Index&) const = default;
};

// The codes that a call may return. A call that is wrong in several ways may report any of them.
struct Verdict {
    std::set<int> errors = {};
    std::set<int> otherwise = {GDI_SUCCESS};

    Verdict& refuse_if(bool wrong, int code);
    bool refused() const { return !errors.empty(); }
    const std::set<int>& codes() const { return refused() ? errors : otherwise; }
};

enum class Edit : uint8_t { add, set, update, update_specific, remove_specific, remove_all };

// Rules that are wrong on purpose, to show that the comparison can fail.
enum class Flaw : uint8_t { none, loops_count_once, constraints_stay_fresh, abort_keeps_changes };

// A function that returns a Verdict changes nothing if it refuses. Labels and types may be ones that were freed.
class Model {
public:
    explicit Model(Flaw flaw);

    std::map<Key, std::string> labels;
    std::map<Key, Type> types;
    std::map<Key, Index> indexes;
    std::map<Key, Constraint> constraints;
    // As the open transaction sees it, and as it was before.
    Graph graph;
    Graph committed;
    bool read_only = false;

    Verdict writing() const;
    Verdict add_label(Key element, Key label);
    Verdict remove_label(Key element, Key label);
    // `old` is the value that a specific edit looks for.
    Verdict edit(Edit edit, Key element, Key type, const Value& old, const Value& value);
    void erase(Key element);
    void close(bool commit);

    // Both create what does not exist yet. `filler` is the default value, if one is given.
    Verdict name_label(Key label, const std::string& name);
    Verdict define_type(Key key, Type type, const std::optional<Value>& filler);
    Verdict free_label(Key label);
    Verdict free_type(Key type);
    Verdict judge(const Condition& condition) const;

    std::vector<Value> values(Key element, Key type) const;
    std::vector<Key> with_id(Key label, const Value& id) const;
    bool satisfies(Key element, Key constraint) const;
    bool is_indexed(Key element, const Index& index) const;

private:
    Verdict replace(Key key, Element changed, Verdict verdict);
    bool has_twin(Key key, const Element& element, Key label) const;
    void make_stale(Key subject);

    Flaw flaw_;
};

}  // namespace gdi::model
