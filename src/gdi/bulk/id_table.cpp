#include "gdi/bulk/id_table.hpp"

#include "gdi/persistence/store.hpp"
#include "gdi/storage/id_bearers.hpp"
#include "gdi/storage/id_keys.hpp"

namespace gdi {

void IdTableRebuild::add(Records identity, bool is_vertex, bgdl::Pointer pointer) {
    for_each_id_key(identity, is_vertex, database_.job().size(),
                    [&](dht::Key key) { items_.push_back({key, pointer}); });
}

void IdTableRebuild::add(LocalVertex& vertex) {
    for_each_id_bearer(vertex, [&](Records records, bool is_vertex) { add(records, is_vertex, vertex.pointer()); });
}

void IdTableRebuild::add(const Vertex& vertex) {
    add(vertex.identity.now(), true, vertex.pointer);
    if (vertex.header.heap_units == 0) return;
    heap_.clear();
    vertex.list.for_each([&](Slot, Entry entry) {
        if (!may_have_id_keys(entry)) return;
        if (heap_.empty()) vertex.heap.copy_to(heap_);
        add(heap_record_at(heap_.data() + entry.record_offset()), false, vertex.pointer);
    });
}

// Nearly all keys are at home already, since a vertex starts where its ID hashes to.
Status IdTableRebuild::build() {
    collectives::Communicator& communicator = database_.communicator();
    std::vector<std::vector<dht::Item>> leaving(communicator.size());
    std::erase_if(items_, [&](const dht::Item& item) {
        if (item.key.home == communicator.rank()) return false;
        leaving[number(item.key.home)].push_back(item);
        return true;
    });
    std::vector<dht::Item> items = std::move(items_);
    const std::vector<dht::Item> arrived = communicator.alltoallv(leaving).values;
    items.insert(items.end(), arrived.begin(), arrived.end());

    const dht::Table& table = database_.table();
    const auto most = communicator.allreduce<uint64_t>(items.size(), collectives::Op::max);
    return table.build(table.roots_for(most), items, image_);
}

void IdTableRebuild::install() {
    database_.table().install(image_);
    image_ = {};
}

void grow_id_table_if_crowded(Database& database) {
    collectives::Communicator& communicator = database.communicator();
    if (communicator.allreduce(database.table().is_outgrown() ? 1 : 0, collectives::Op::max) == 0) return;
    // The buckets' versions start again, so later commits could not name the ones that they build on.
    if (database.store() != nullptr && !database.store()->sync_logs().ok()) return;
    IdTableRebuild rebuild(database);
    for_each_local_vertex(database.pool(), [&](LocalVertex& vertex) { rebuild.add(vertex); });
    // The old table still works, if the new one does not fit.
    if (communicator.agree(rebuild.build()).ok()) rebuild.install();
    communicator.barrier();
}

}  // namespace gdi
