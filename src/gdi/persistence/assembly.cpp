#include "gdi/persistence/assembly.hpp"

#include "gdi/bulk/id_table.hpp"
#include "gdi/holders/vertex_writer.hpp"
#include "gdi/persistence/translator.hpp"

namespace gdi::persistence {
namespace {

class Assembly {
public:
    Assembly(Database& database, const durability::Folder& folder, SerialDirectory& directory)
        : database_(database),
          communicator_(database.communicator()),
          folder_(folder),
          directory_(directory),
          writer_(database.pool(), database.salt(), VertexWriter::Fit::tight),
          ids_(database) {}

    Status run(bulk::RowStore<PlacedRow>& rows) {
        uint64_t highest_serial = 0;
        GDI_TRY(fill_directory(rows, highest_serial));
        GDI_TRY(build_vertices(rows, highest_serial));
        GDI_TRY(communicator_.agree(ids_.build()));
        ids_.install();
        communicator_.barrier();
        return {};
    }

private:
    static constexpr uint64_t kNowhere = UINT64_MAX;

    struct Pending {
        bgdl::Pointer pointer;
        RowHead head;
    };

    Status senseless(std::string_view how) const { return durability::damaged(printable(folder_.path()), how); }

    Status fill_directory(bulk::RowStore<PlacedRow>& rows, uint64_t& highest_serial) {
        std::vector<std::vector<SerialDirectory::Cell>> cells(communicator_.size());
        rows.for_each([&](const PlacedRow& row) {
            Decoder in(bulk::body_of(row));
            const Serial serial = decode_serial(in);
            cells[number(keeper_of(serial, communicator_.size()))].push_back({serial, row.pointer});
            highest_serial = std::max(highest_serial, static_cast<uint64_t>(serial));
        });
        highest_serial = communicator_.allreduce(highest_serial, collectives::Op::max);
        return directory_.build(communicator_, cells);
    }

    Status build_vertices(bulk::RowStore<PlacedRow>& rows, uint64_t highest_serial) {
        Translator translator(communicator_, highest_serial);
        Status status;
        bulk::in_rounds(communicator_, [&] {
            pending_.clear();
            links_.clear();
            neighbours_.clear();
            rows.for_each_in(0, [&](const PlacedRow& row) {
                if (status.ok()) status = decode(row);
            });
            translator.translate(
                neighbours_, [&](uint64_t serial) { return keeper_of(Serial{serial}, communicator_.size()); },
                [&](uint64_t serial) {
                    const auto pointer = directory_.find_here(Serial{serial});
                    return pointer ? pointer->bits() : kNowhere;
                });
            if (status.ok()) status = build_pending();
            database_.job().await();
            return rows.consume_chunk([](const PlacedRow&) {}) && status.ok();
        });
        writer_.keep();
        return communicator_.agree(status);
    }

    Status decode(const PlacedRow& row) {
        Decoder in(bulk::body_of(row));
        const RowHead head = RowHead::decode(in);
        pending_.push_back({row.pointer, head});
        for (Slot slot = 0; slot < head.slots && in.ok(); ++slot) {
            const Link& link = links_.emplace_back(Link::decode(in));
            if (in.ok() && !link.is_free()) neighbours_.push_back(static_cast<uint64_t>(link.neighbour));
        }
        return in.finished() ? Status() : senseless("the edges of one of its vertices make no sense");
    }

    Status build_pending() {
        if (std::ranges::find(neighbours_, kNowhere) != neighbours_.end()) {
            return senseless("it has an edge to a vertex that it lacks");
        }
        std::span<const Link> links = links_;
        const uint64_t* neighbour = neighbours_.data();
        for (const auto& [pointer, head] : pending_) {
            holder_.reset(0, pointer, database_.pool());
            holder_.open_new(head.serial, 0);
            append(holder_.identity.edit(), head.identity);
            append(holder_.properties.edit(), head.properties);
            add_edges(links.first(head.slots), neighbour);
            links = links.subspan(head.slots);
            GDI_TRY(writer_.reserve(holder_));
            ids_.add(holder_);
            writer_.write(holder_, 0);
        }
        return {};
    }

    void add_edges(std::span<const Link> links, const uint64_t*& neighbour) {
        VertexHeader& header = holder_.header;
        entries_.clear();
        for (const Link& link : links) {
            if (link.is_free()) {
                entries_.push_back(Entry::free_before(std::exchange(header.first_free, entries_.size())));
                continue;
            }
            uint32_t heap = link.is_heavy() ? 1 : 0;
            if (link.has_records()) heap = holder_.heap.add(header, link.records, {});
            const Entry entry = link.entry(bgdl::Pointer::from_bits(*neighbour++), heap);
            entries_.push_back(entry);
            ++header.degrees.facing(entry.orientation());
        }
        header.slots = static_cast<uint32_t>(entries_.size());
        holder_.list.append(entries_);
    }

    Database& database_;
    collectives::Communicator& communicator_;
    const durability::Folder& folder_;
    SerialDirectory& directory_;
    VertexWriter writer_;
    IdTableRebuild ids_;
    // One round's vertices, all their slots, and the neighbours of those in use: first by serial, then by pointer.
    std::vector<Pending> pending_;
    std::vector<Link> links_;
    std::vector<uint64_t> neighbours_;
    Vertex holder_;
    std::vector<Entry> entries_;
};

}  // namespace

Status assemble(Database& database, const durability::Folder& folder, bulk::RowStore<PlacedRow>& rows,
                SerialDirectory& directory) {
    return Assembly(database, folder, directory).run(rows);
}

}  // namespace gdi::persistence
