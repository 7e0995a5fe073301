#include "gdi/bulk/directory.hpp"

#include "gdi/bulk/shuffle.hpp"
#include "gdi/storage/id_bearers.hpp"
#include "gdi/storage/id_keys.hpp"

namespace gdi::bulk {
namespace {

// Its body is a list of records with an ID in it.
struct StoredName {
    Owner owner;
    uint64_t size;

    size_t body_size() const { return size; }
};

}  // namespace

void Directory::learn(Database& database) {
    Shuffle shuffle(database.communicator());
    LocalVertex vertex(database.pool());
    const auto announce = [&](Records records, bool of_vertex) {
        const Bytes id = Attributes{records, {}}.id();
        if (id.empty()) return;
        const StoredName name{of_vertex ? owner_at(vertex.pointer()) : Owner::edge, records.bytes().size()};
        shuffle.send_row(IdHash(id).home(database.job().size()), name, records.bytes());
    };
    const uint32_t primaries = database.pool().local_frontier().primaries;
    uint32_t block = 0;
    in_rounds(database.communicator(), [&] {
        for (; block < primaries && !shuffle.full(); ++block) {
            if (vertex.open(block)) for_each_id_bearer(vertex, announce);
        }
        shuffle.exchange();
        for_each_row<StoredName>(shuffle.received(), [&](const StoredName& name) {
            const Bytes id = Attributes{body_of(name), {}}.id();
            enter({id, IdHash(id).bits()}, body_of(name), name.owner);
        });
        return block < primaries;
    });
}

std::optional<LabelId> Directory::find_clash(Id id, Records labels) const {
    for (const Record record : labels) {
        if (!record.key.is_label()) continue;
        if (find(id, space_of(record.key.label())) != Owner::nobody) return record.key.label();
    }
    return std::nullopt;
}

void Directory::enter(Id id, IdSpace space, Owner owner) {
    Cell& cell = cell_for(id, space);
    if (cell.size != 0) {
        cell.owner = Owner::several;
        return;
    }
    has_unlabelled_cells_ = has_unlabelled_cells_ || space == kUnlabelled;
    cell = {id.hash, owner, {}, static_cast<uint32_t>(id.bytes.size()), space};
    if (id.bytes.size() <= cell.text.size()) {
        copy_bytes(cell.text.data(), id.bytes);
    } else {
        store(cell.text.data(), long_ids_.keep(as_text(id.bytes)).data());
    }
    if (++used_ * 10 > mask_ * 7) grow();
}

void Directory::enter(Id id, Records labels, Owner owner) {
    bool labelled = false;
    Attributes{labels, {}}.for_each_label([&](LabelId label) {
        enter(id, space_of(label), owner);
        labelled = true;
    });
    if (!is_vertex(owner)) return;
    enter(id, labelled ? IdSpace::any : kUnlabelled, owner);
    has_sort_[labelled ? 1 : 0] = true;
    if (unlabelled_never_win_ && has_other_sort(id, labelled)) cell_for(id, kUnlabelled).owner = Owner::several;
}

void Directory::grow() {
    const std::span<const Cell> old(cells(), mask_ + 1);
    const Pages old_pages = std::exchange(pages_, Pages(2 * old.size_bytes()));
    mask_ = 2 * old.size() - 1;
    for (const Cell& cell : old) {
        if (cell.size != 0) cell_for({cell.id(), cell.hash}, cell.space) = cell;
    }
}

std::string describe(const Catalog& catalog, VertexName name) {
    const std::string id = printable(as_text(name.id));
    const LabelId label = label_of(name.space);
    if (label == LabelId::none) return "the ID " + id;
    return fmt::format("the ID {} within the label {}", id, printable(catalog.labels.find(label)->name));
}

}  // namespace gdi::bulk
