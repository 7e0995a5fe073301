// Who has which ID, for the IDs that hash to this rank, while a load lasts. Unlike the ID table it holds the IDs
// themselves, knows the rows that are not stored yet, and has private spaces.
#pragma once

#include "base/prefetch.hpp"
#include "bgdl/pointer.hpp"
#include "formats/arena.hpp"
#include "gdi/bulk/pages.hpp"
#include "gdi/bulk/rows.hpp"
#include "gdi/database/database.hpp"

namespace gdi::bulk {

// A vertex's pointer, or one of these.
enum class Owner : uint64_t { edge = UINT64_MAX - 2, several, nobody };

constexpr Owner owner_at(bgdl::Pointer vertex) {
    return static_cast<Owner>(vertex.bits());
}
constexpr bool is_vertex(Owner owner) {
    return owner < Owner::edge;
}
constexpr bgdl::Pointer pointer_of(Owner owner) {
    return bgdl::Pointer::from_bits(static_cast<uint64_t>(owner));
}

class Directory {
public:
    struct Id {
        Bytes bytes;
        // IdHash::bits().
        uint64_t hash;
    };

    // As in Options.
    explicit Directory(bool unlabelled_never_win) : unlabelled_never_win_(unlabelled_never_win) {}

    // Collective. Enters all that is stored.
    void learn(Database& database);

    void prefetch(uint64_t hash, IdSpace space) const {
        if (space == IdSpace::any && has_unlabelled_cells_) prefetch_line(&cells()[start_of(hash, kUnlabelled)]);
        if (space != IdSpace::any || has_sort_[1]) prefetch_line(&cells()[start_of(hash, space)]);
    }
    Owner find(Id id, IdSpace space) const {
        if (space == IdSpace::any && has_unlabelled_cells_) {
            if (const Owner owner = owner_in(cell_for(id, kUnlabelled)); owner != Owner::nobody) return owner;
        }
        return owner_in(cell_for(id, space));
    }
    // The first of these labels within which the ID is taken.
    std::optional<LabelId> find_clash(Id id, Records labels) const;
    // Whether a vertex of the other sort has the ID: without a label if `labelled`, and otherwise with one.
    bool has_other_sort(Id id, bool labelled) const {
        return has_sort_[labelled ? 0 : 1] && cell_for(id, labelled ? kUnlabelled : IdSpace::any).size != 0;
    }

    // An ID that is taken already then has Owner::several.
    void enter(Id id, IdSpace space, Owner owner);
    // Within every space in which a vertex or an edge with these labels is found.
    void enter(Id id, Records labels, Owner owner);

private:
    static constexpr IdSpace kUnlabelled = space_of(LabelId::none);
    static constexpr size_t kFirstCells = 1024;

    // Empty while its size is 0. Cells of IdSpace::any are for labelled vertices only.
    struct Cell {
        uint64_t hash;
        Owner owner;
        // A short ID itself, or else its address.
        std::array<std::byte, 8> text;
        uint32_t size;
        IdSpace space;

        Bytes id() const {
            return {size <= text.size() ? text.data() : gdi::load<const std::byte*>(text.data()), size};
        }
    };

    static Owner owner_in(const Cell& cell) { return cell.size != 0 ? cell.owner : Owner::nobody; }
    Cell* cells() const { return pages_.data<Cell>(); }
    // The hash's high bits chose this rank, so they say little here.
    size_t start_of(uint64_t hash, IdSpace space) const {
        return (hash + static_cast<uint64_t>(space) * 0x9E3779B97F4A7C15ULL) & mask_;
    }
    Cell& cell_for(Id id, IdSpace space) const {
        for (size_t at = start_of(id.hash, space);; at = (at + 1) & mask_) {
            Cell& cell = cells()[at];
            if (cell.size == 0) return cell;
            if (cell.hash == id.hash && cell.space == space && same_bytes(cell.id(), id.bytes)) return cell;
        }
    }
    void grow();

    bool unlabelled_never_win_;
    // Whether any vertex without a label was entered, and any with one.
    std::array<bool, 2> has_sort_{};
    bool has_unlabelled_cells_ = false;
    Pages pages_{kFirstCells * sizeof(Cell)};
    size_t mask_ = kFirstCells - 1;
    size_t used_ = 0;
    formats::Arena long_ids_;
};

// As in `the ID "7" of the label "Person"`.
std::string describe(const Catalog& catalog, VertexName name);

}  // namespace gdi::bulk
