// How a Store starts.
#include "gdi/indexes/index_set.hpp"
#include "gdi/persistence/assembly.hpp"
#include "gdi/persistence/log_merge.hpp"
#include "gdi/persistence/schema.hpp"
#include "gdi/persistence/store.hpp"

namespace gdi::persistence {
namespace {

durability::Directory::Expect expectation_of(Access access) {
    using Expect = durability::Directory::Expect;
    if (access == Access::write) return Expect::anything;
    return access == Access::scratch ? Expect::nothing : Expect::database;
}

}  // namespace

Store::Store(Database& database, const DatabaseOptions& options)
    : database_(database),
      communicator_(database.communicator()),
      folder_(options.folder),
      access_(options.access),
      sync_(options.syncs_periodically ? durability::Sync::periodic : durability::Sync::each_commit),
      directory_(*folder_, database.job()),
      redo_(database.pool()) {}

Status Store::open() {
    GDI_TRY(fabric::Window::create(database_.job(), communicator_, sizeof(uint64_t), stop_));
    GDI_TRY(read_manifest());
    GDI_TRY(restore());
    if (access_ != Access::read) return start_writing();
    // All is in memory now, so a writer may have the directory.
    directory_.unlock();
    return {};
}

durability::Manifest Store::blank_manifest() const {
    durability::Manifest blank;
    blank.identity = database_.identity();
    blank.contents = blank_schema();
    return blank;
}

Status Store::read_manifest() {
    Status status;
    Buffer encoded;
    if (leads()) {
        manifest_ = blank_manifest();
        status = access_ == Access::read ? directory_.open_to_read(manifest_)
                                         : directory_.open_to_write(manifest_, expectation_of(access_));
        encoded = manifest_.encode();
    }
    GDI_TRY(communicator_.agree(status));
    is_new_ = communicator_.allreduce(directory_.is_new() ? 1 : 0, collectives::Op::max) != 0;
    erases_ = access_ == Access::scratch;
    communicator_.broadcast_resizing(encoded, Rank{0});
    GDI_TRY(manifest_.decode(encoded, folder_->path_of(durability::kManifestName)));
    generation_ = manifest_.log_generation;

    status = communicator_.agree(leads() ? Status() : directory_.follow(manifest_));
    if (status.failed() && leads() && is_new_) static_cast<void>(directory_.erase(blank_manifest()));
    return status;
}

Status Store::restore() {
    Serial saved_serial{};
    if (!decode_schema(manifest_.contents, database_, saved_serial)) {
        return durability::damaged(folder_->path_of(durability::kManifestName), "its catalog makes no sense");
    }
    Patches patches;
    bulk::RowStore<PlacedRow> rows;
    GDI_TRY(merge_logs(communicator_, *folder_, manifest_, patches, recovery_));
    GDI_TRY(place_rows(database_, *folder_, manifest_, patches, rows));
    GDI_TRY(assemble(database_, *folder_, rows, serials_));
    database_.indexes().rebuild();

    // A job that did not close may have handed out permanent UIDs of vertices that no log has.
    constexpr uint64_t kUnloggedPerRank = uint64_t{1} << 32;
    const auto logged = communicator_.allreduce(static_cast<uint64_t>(patches.highest_serial()), collectives::Op::max);
    first_new_serial_ =
        Serial{std::max(static_cast<uint64_t>(saved_serial), logged + 1) + manifest_.logs * kUnloggedPerRank};
    database_.resume(manifest_.identity, first_new_serial_, rank_bits(communicator_.size()));
    return {};
}

// The directory of an empty database has a checkpoint too, so that the loss of its manifest shows.
Status Store::start_writing() {
    if (leads()) directory_.sweep(manifest_);
    const bool saved = recovery_.commits == 0 && !manifest_.checkpoint_sizes.empty();
    return renew(saved ? Graph::as_saved : Graph::changed, Logs::fresh);
}

std::optional<bgdl::Pointer> Store::locate(Serial serial, bgdl::Pointer hint) const {
    return serial >= first_new_serial_ ? hint : serials_.find(serial);
}

}  // namespace gdi::persistence
