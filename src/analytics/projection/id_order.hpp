// The vertices of a projection in the order of their IDs, by a distributed sample sort. Each rank holds one stretch.
//
// IDs sort by length and then by bytes, and equal ones by label. Vertices without an ID come last. A vertex's place in
// this order, its ordinal, does not depend on the number of ranks, and so breaks ties and stands for components.
//
// A vertex's name is its ID; LABEL:ID if it has a label and shares its ID with another; #SERIAL if it has no ID.
#pragma once

#include <string>

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

class IdOrder {
public:
    // Collective.
    explicit IdOrder(const Projection& projection);

    // Of this rank's vertices.
    std::span<const uint64_t> ordinals() const { return ordinals_; }

    // This rank's stretch. Its places count from 0.
    uint64_t first_ordinal() const { return starts_[number(communicator_.rank())]; }
    Index size() const { return static_cast<Index>(arrivals_.size()); }
    void append_name(Index place, std::string& text) const;
    // Collective. A ghost for each of some rising ordinals. What it stands for is a place in some rank's stretch.
    Halo halo_of(std::vector<uint64_t> ordinals) const;

    // Collective. From a value for each of this rank's vertices, one for each place of its stretch.
    template <class T>
    Array<T> arrange(std::span<const T> values) const {
        Array<T> arrived(size());
        Array<T> arranged(size());
        halo_.pull(values.data(), arrived.data());
        for (Index place = 0; place < size(); ++place) arranged[place] = arrived[arrivals_[place]];
        return arranged;
    }

    // Collective. Each rank asks for its own.
    std::vector<std::string> names_of(std::span<const uint64_t> ordinals) const;

private:
    class Tag;

    void collect(const Projection& projection);
    void sort();
    void assign_ordinals(Index vertices);
    Tag tag_at(Index place) const;

    collectives::Communicator& communicator_;
    const Catalog& catalog_;
    // The stretch's tags as they arrived, and where each starts.
    Buffer tags_;
    Array<uint64_t> offsets_;
    // A ghost for each arrival.
    Halo halo_;
    // By place.
    Array<Index> arrivals_;
    std::vector<uint64_t> starts_;
    Array<uint64_t> ordinals_;
};

// Collective. Finds the vertex with this name, or with this ID if only one has it. LABEL:ID always works. `role`
// introduces the name in a message, as in "the source".
Status find_named_vertex(const Projection& projection, std::string_view name, std::string_view role, Home& home);

}  // namespace gdi::analytics
