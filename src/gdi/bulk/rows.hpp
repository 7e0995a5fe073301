// What a bulk load is fed with. Record lists must be well-formed, name what the catalog has, respect its limits, and
// repeat no label. All views need to last only for the call that takes them.
#pragma once

#include <string>

#include "base/status.hpp"
#include "gdi/storage/records.hpp"

namespace gdi::bulk {

// Orders the rows of one source, whichever ranks feed them. No two rows share one.
using Position = uint64_t;

// Where an ID is looked up: within a label, or within a space that lasts for one load, as some file formats have them.
enum class IdSpace : uint16_t {
    // The vertex without a label that has the ID, or else the only vertex that has it.
    any = UINT16_MAX,
};
inline constexpr uint16_t kPrivateSpaces = 0x7FFF;

constexpr IdSpace space_of(LabelId label) {
    return static_cast<IdSpace>(number(label));
}
// `index` is below kPrivateSpaces.
constexpr IdSpace private_space(uint16_t index) {
    return static_cast<IdSpace>(kLastCatalogNumber + 1 + index);
}
constexpr bool is_private(IdSpace space) {
    return space >= private_space(0) && space != IdSpace::any;
}
// LabelId::none if the space is no label's.
constexpr LabelId label_of(IdSpace space) {
    return static_cast<uint16_t>(space) <= kLastCatalogNumber ? static_cast<LabelId>(space) : LabelId::none;
}

struct VertexName {
    Bytes id;
    IdSpace space = IdSpace::any;
};

struct VertexRow {
    Position position = 0;
    // Empty if there is none.
    Bytes id;
    Records labels;
    Records properties;
    // A private space in which the ID is to be unique and to be found, besides the labels.
    std::optional<IdSpace> space;
    // If not empty, this and not the ID names the vertex in `space`. Rows that share a key are all loaded, but an edge
    // that names it is bad.
    Bytes key{};
    // The row is bad if it has a label and a vertex without one has its ID, or the other way round.
    bool must_not_shadow = false;
};

struct EdgeRow {
    Position position = 0;
    VertexName origin;
    VertexName target;
    bool directed = true;
    // Labels, properties, and an ID if it has one.
    Records records;
};

// More properties, but no ID, for a vertex that is stored or was fed earlier.
struct PropertyRow {
    Position position = 0;
    VertexName vertex;
    Records properties;
};

template <class Row>
class Sink {
public:
    virtual ~Sink() = default;
    virtual void add(const Row& row) = 0;
    // A row that the source cannot make sense of. It is a bad row like any other.
    virtual void reject(Position position, std::string cause) = 0;
};

class SourceBase {
public:
    virtual ~SourceBase() = default;
    // Collective, once all ranks have fed their rows, and with the same result everywhere. Its error goes before
    // those of bad rows.
    virtual Status finish() { return {}; }
    // Names a row of any rank, as in "edges.txt:41". Only after finish().
    virtual std::string where(Position position) const { return "row " + std::to_string(position); }
};

// One file, say. Each rank feeds any share of its rows.
template <class Row>
class Source : public SourceBase {
public:
    // Local. Adds the next thousand rows or so, and returns false when there will be no more.
    virtual bool feed(Sink<Row>& sink) = 0;
};

}  // namespace gdi::bulk
