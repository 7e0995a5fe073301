#include "gdi/persistence/placement.hpp"

#include "durability/frames.hpp"
#include "gdi/bulk/shuffle.hpp"
#include "gdi/persistence/serial_directory.hpp"
#include "gdi/storage/id_keys.hpp"

namespace gdi::persistence {
namespace {

class Placement {
public:
    Placement(Database& database, durability::Folder& folder, const durability::Manifest& manifest, Patches& patches,
              bulk::RowStore<PlacedRow>& rows)
        : database_(database),
          communicator_(database.communicator()),
          folder_(folder),
          manifest_(manifest),
          patches_(patches),
          rows_(rows),
          files_(static_cast<uint32_t>(manifest.checkpoint_sizes.size())),
          next_file_(files_ == 0 ? 0 : number(communicator_.rank()) % files_),
          patched_(communicator_.allreduce(patches.empty() ? 0 : 1, collectives::Op::max) != 0),
          to_keepers_(communicator_),
          to_homes_(communicator_) {}

    Status run() {
        GDI_TRY(in_rounds([&] { return move_checkpoint(); }));
        return in_rounds([&] { return move_new_vertices(); });
    }

private:
    // send() returns whether it has more.
    template <class Send>
    Status in_rounds(Send&& send) {
        bulk::in_rounds(communicator_, [&] {
            const bool more = send();
            to_homes_.exchange();
            bulk::for_each_row<PlacedRow>(to_homes_.received(), [&](const PlacedRow& row) { settle(row); });
            return more && trouble_.ok();
        });
        return communicator_.agree(trouble_);
    }

    bool move_checkpoint() {
        if (trouble_.ok() && has_frames()) trouble_ = send_frame();
        if (!patched_) return has_frames();
        to_keepers_.exchange();
        bulk::for_each_row<PlacedRow>(to_keepers_.received(), [&](const PlacedRow& row) {
            send_folded(patches_.fold(bulk::body_of(row), folded_), bulk::body_of(row));
        });
        return has_frames();
    }

    bool move_new_vertices() {
        while (!patches_.empty() && !to_homes_.full()) send_folded(patches_.fold_next_new(folded_), {});
        return !patches_.empty();
    }

    bool has_frames() const { return reading_ || next_file_ < files_; }

    // A rank reads several files, or else shares one with the ranks whose numbers are the same modulo their count.
    Status open_next_file() {
        const uint32_t ranks = communicator_.size();
        const uint32_t file = std::exchange(next_file_, next_file_ + ranks);
        const uint32_t sharers = ranks <= files_ ? 1 : static_cast<uint32_t>(divide_up(ranks - file, files_));
        reading_ = true;
        return reader_.open(folder_, manifest_, file, number(communicator_.rank()) / files_, sharers);
    }

    Status send_frame() {
        if (!reading_) GDI_TRY(open_next_file());
        std::optional<durability::Frame> frame;
        GDI_TRY(reader_.next(frame));
        reading_ = frame.has_value();
        for (Decoder in(frame ? frame->payload : Bytes()); !in.at_end();) {
            const Bytes row = in.string();
            Decoder fields(row);
            const RowHead head = RowHead::decode(fields);
            if (!fields.ok()) return durability::damaged(reader_.shown(), "one of its vertices makes no sense");
            if (patched_) {
                to_keepers_.send_row(keeper_of(head.serial, communicator_.size()), PlacedRow{row.size(), {}}, row);
            } else {
                send_home(row, head);
            }
        }
        return {};
    }

    void send_folded(Patches::Fold fold, Bytes row) {
        if (fold == Patches::Fold::deleted) return;
        if (fold == Patches::Fold::senseless) {
            trouble_ = durability::damaged(printable(folder_.path()), "its logs do not fit its checkpoint");
            return;
        }
        if (fold == Patches::Fold::changed) row = folded_.view();
        Decoder fields(row);
        send_home(row, RowHead::decode(fields));
    }

    void send_home(Bytes row, const RowHead& head) {
        const Bytes id = Attributes{head.identity, {}}.id();
        const Rank home = id.empty() ? database_.next_home() : IdHash(id).home(communicator_.size());
        to_homes_.send_row(home, PlacedRow{row.size(), {}}, row);
    }

    void settle(const PlacedRow& row) {
        bgdl::Primary primary;
        if (trouble_.ok()) trouble_ = database_.pool().acquire(communicator_.rank(), primary);
        if (trouble_.ok()) rows_.add({row.size, primary.pointer}, bulk::body_of(row));
    }

    Database& database_;
    collectives::Communicator& communicator_;
    durability::Folder& folder_;
    const durability::Manifest& manifest_;
    Patches& patches_;
    bulk::RowStore<PlacedRow>& rows_;
    uint32_t files_;
    uint32_t next_file_;
    // Whether any rank has patches. If not, rows need not pass by their keepers.
    bool patched_;
    bool reading_ = false;
    durability::CheckpointReader reader_;
    bulk::Shuffle to_keepers_;
    bulk::Shuffle to_homes_;
    Encoder folded_;
    // Why this rank cannot go on. It still takes part in the rounds.
    Status trouble_;
};

}  // namespace

Status place_rows(Database& database, durability::Folder& folder, const durability::Manifest& manifest,
                  Patches& patches, bulk::RowStore<PlacedRow>& rows) {
    return Placement(database, folder, manifest, patches, rows).run();
}

}  // namespace gdi::persistence
