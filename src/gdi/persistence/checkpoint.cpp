#include "gdi/persistence/checkpoint.hpp"

#include "durability/frames.hpp"
#include "gdi/persistence/rows.hpp"
#include "gdi/persistence/translator.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::persistence {
namespace {

// Works in batches of vertices, each of which becomes one frame.
class CheckpointWriter {
public:
    explicit CheckpointWriter(Database& database)
        : communicator_(database.communicator()),
          pool_(database.pool()),
          ranks_(communicator_.size()),
          blocks_(pool_.local_frontier().primaries),
          vertex_(pool_),
          translator_(communicator_, communicator_.allreduce<uint64_t>(blocks_, collectives::Op::max) * ranks_) {}

    Status write(durability::Folder& folder, const durability::FileId& id, uint64_t& size) {
        Status status = file_.create(folder, id, durability::Folder::Use::write);
        uint32_t first = 0;
        bulk::in_rounds(communicator_, [&] {
            neighbours_.clear();
            const uint32_t end = status.ok() ? gather_neighbours(first) : first;
            learn_serials();
            if (first < end) status = write_frame(std::exchange(first, end), end);
            return status.ok() && first < blocks_;
        });
        size = file_.size();
        return status.ok() ? file_.file().sync() : status;
    }

private:
    // Returns the end of the batch.
    uint32_t gather_neighbours(uint32_t block) {
        constexpr uint64_t kBatchBytes = uint64_t{1} << 20;
        for (uint64_t bytes = 0; block < blocks_ && bytes < kBatchBytes; ++block) {
            if (!vertex_.open(block)) continue;
            const VertexHeader& header = vertex_.header();
            bytes += sizeof(Serial) + header.identity_size + header.properties_size +
                     uint64_t{header.slots} * sizeof(Serial) + uint64_t{header.heap_units} * kHeapUnit;
            vertex_.for_each_entry([&](Slot, Entry entry) {
                const bgdl::Pointer other = entry.neighbour();
                neighbours_.push_back(1 + other.block() * ranks_ + number(other.rank()));
            });
        }
        return block;
    }

    void learn_serials() {
        translator_.translate(
            neighbours_, [&](uint64_t key) { return static_cast<Rank>((key - 1) % ranks_); },
            [&](uint64_t key) {
                const PrimaryBlock block(pool_.local(static_cast<uint32_t>((key - 1) / ranks_)));
                return static_cast<uint64_t>(block.header().serial);
            });
    }

    Status write_frame(uint32_t first, uint32_t end) {
        Encoder& out = file_.begin();
        const uint64_t* neighbour = neighbours_.data();
        for (uint32_t block = first; block < end; ++block) {
            if (!vertex_.open(block)) continue;
            encode_row(neighbour);
            out.string(row_.view());
        }
        return file_.end();
    }

    void encode_row(const uint64_t*& neighbour) {
        const VertexHeader& header = vertex_.header();
        row_.clear();
        RowHead{header.serial, vertex_.section(kIdentity), vertex_.section(kProperties), header.slots}.encode(row_);
        Slot next = 0;
        vertex_.for_each_entry([&](Slot slot, Entry entry) {
            for (; next < slot; ++next) Link().encode(row_);
            Link link = Link::of(entry, static_cast<Serial>(*neighbour++));
            if (link.has_records()) link.records = vertex_.edge_records(entry).bytes();
            link.encode(row_);
            ++next;
        });
        for (; next < header.slots; ++next) Link().encode(row_);
    }

    collectives::Communicator& communicator_;
    const bgdl::Pool& pool_;
    uint64_t ranks_;
    uint32_t blocks_;
    LocalVertex vertex_;
    Translator translator_;
    durability::FrameWriter file_;
    // Of the batch's edges, in order: first as keys for the translator, and then as serial numbers.
    std::vector<uint64_t> neighbours_;
    Encoder row_;
};

}  // namespace

Status write_checkpoint(Database& database, durability::Folder& folder, const durability::FileId& id, uint64_t& size) {
    return CheckpointWriter(database).write(folder, id, size);
}

}  // namespace gdi::persistence
