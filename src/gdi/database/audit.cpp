// Each rank first checks its vertices one by one. Each further step sends what the vertices say about something
// elsewhere to the rank that can compare it: extents to their rank, edges to their targets, IDs to their homes.
#include "gdi/database/audit.hpp"

#include <algorithm>

#include "gdi/database/audit_vertex.hpp"
#include "gdi/indexes/index_set.hpp"
#include "gdi/storage/id_bearers.hpp"
#include "gdi/storage/id_keys.hpp"

namespace gdi {
namespace {

// Which of this rank's blocks are accounted for.
class BlockLedger {
public:
    explicit BlockLedger(const bgdl::Pool& pool)
        : rank_(pool.job().rank()), blocks_(pool.blocks_per_rank()), frontier_(pool.local_frontier()) {}

    Status open() {
        const uint64_t touched = uint64_t{frontier_.primaries} + frontier_.extent_blocks;
        if (touched > blocks_) return error(GDI_ERROR_INTERN, "the pool of rank {} overlaps itself", number(rank_));
        entered_.resize(touched);
        return {};
    }

    Status enter(bgdl::Extent extent) {
        const uint64_t first = extent.first().block();
        const bool primary = first < frontier_.primaries && extent.order() == 0;
        if (!primary && (first < first_extent_block() || first + extent.blocks() > blocks_)) {
            return block_damage(extent.first(), "is in use or free, but was never handed out");
        }
        const uint64_t start = primary ? first : first - untouched();
        for (uint64_t i = start; i < start + extent.blocks(); ++i) {
            if (entered_[i]) return block_damage(pointer_of(i), "has two owners, or is both in use and free");
            entered_[i] = true;
        }
        return {};
    }
    Status enter_primary(uint32_t block) { return enter({bgdl::Pointer(rank_, block), 0}); }

    Status close() const {
        const auto lost = std::find(entered_.begin(), entered_.end(), false);
        if (lost == entered_.end()) return {};
        return block_damage(pointer_of(static_cast<uint64_t>(lost - entered_.begin())), "is leaked");
    }

private:
    uint64_t first_extent_block() const { return blocks_ - frontier_.extent_blocks; }
    uint64_t untouched() const { return first_extent_block() - frontier_.primaries; }
    bgdl::Pointer pointer_of(uint64_t index) const {
        return {rank_, static_cast<uint32_t>(index < frontier_.primaries ? index : index + untouched())};
    }

    Rank rank_;
    uint64_t blocks_;
    bgdl::Pool::Frontier frontier_;
    std::vector<bool> entered_;
};

// An origin's entry, as its target hears of it.
struct EdgeClaim {
    EdgeName name;
    Entry entry;

    std::pair<uint32_t, Slot> twin() const { return {entry.neighbour().block(), entry.twin()}; }

    // A target may know less than its origin, so long as it knows that it must ask.
    bool agrees_with(Entry target) const {
        if (target.neighbour() != name.origin || target.twin() != name.slot) return false;
        if (target.directed() != entry.directed() || target.heap() > 1) return false;
        return (target.is_heavy() || !entry.is_heavy()) &&
               (target.label() == entry.label() || target.label() == LabelId::several);
    }
};

struct SerialClaim {
    Serial serial;
    bgdl::Pointer holder;
};

class Audit {
public:
    explicit Audit(Database& database)
        : database_(database),
          communicator_(database.communicator()),
          pool_(database.pool()),
          ranks_(communicator_.size()),
          ledger_(pool_),
          extents_(ranks_) {}

    Status run(std::span<const bgdl::Extent> index_nodes, AuditTotals& totals) {
        for (const bgdl::Extent extent : index_nodes) claim(extent);
        GDI_TRY(communicator_.agree(check_vertices()));
        GDI_TRY(communicator_.agree(check_blocks()));
        GDI_TRY(communicator_.agree(check_edges()));
        GDI_TRY(communicator_.agree(check_serials()));
        GDI_TRY(communicator_.agree(check_ids()));
        GDI_TRY(communicator_.agree(check_table()));
        return add_up(totals);
    }

private:
    template <class T>
    using Outbox = std::vector<std::vector<T>>;

    // Frees the outbox.
    template <class T>
    std::vector<T> deliver(Outbox<T>&& outbox) {
        const Outbox<T> sent = std::move(outbox);
        return std::move(communicator_.alltoallv(sent).values);
    }

    void claim(bgdl::Extent extent) {
        extents_[number(extent.first().rank())].push_back(extent);
        mine_.used_blocks += extent.blocks();
    }

    Status check_vertices() {
        GDI_TRY(ledger_.open());
        LocalVertex vertex(pool_);
        VertexAudit vertex_audit(database_);
        const uint32_t primaries = pool_.local_frontier().primaries;
        for (uint32_t block = 0; block < primaries; ++block) {
            const bool owned = vertex.open(block);
            GDI_TRY(check_lock(vertex));
            if (!owned) continue;
            GDI_TRY(vertex_audit.check(vertex));
            GDI_TRY(ledger_.enter_primary(block));
            for (const bgdl::Extent extent : vertex_audit.extents()) claim(extent);
            ++mine_.vertices;
            ++mine_.used_blocks;
        }
        return {};
    }

    static Status check_lock(const LocalVertex& vertex) {
        const VertexHeader& header = vertex.header();
        if (header.lock.has_writer() || header.lock.readers() != 0) {
            return block_damage(vertex.pointer(), "is still locked");
        }
        if (header.lock.version() == header.stamp.version()) return {};
        return block_damage(vertex.pointer(), "has another version than its lock word");
    }

    Status check_blocks() {
        for (const bgdl::Extent extent : deliver(std::move(extents_))) GDI_TRY(ledger_.enter(extent));
        const bgdl::Pool::Unused unused = pool_.local_unused();
        for (const uint32_t block : unused.primaries) GDI_TRY(ledger_.enter_primary(block));
        for (const bgdl::Extent extent : unused.extents) GDI_TRY(ledger_.enter(extent));
        return ledger_.close();
    }

    Status check_edges() {
        Outbox<EdgeClaim> outbox(ranks_);
        for_each_local_vertex(pool_, [&](LocalVertex& vertex) {
            vertex.for_each_entry([&](Slot slot, Entry entry) {
                if (!entry.is_origin()) return;
                outbox[number(entry.neighbour().rank())].push_back({{vertex.pointer(), slot}, entry});
                ++mine_.edges;
            });
        });
        std::vector<EdgeClaim> claims = deliver(std::move(outbox));
        std::ranges::sort(claims, {}, &EdgeClaim::twin);
        return match_targets(claims);
    }

    // The claims are in the order in which the targets' entries are met.
    Status match_targets(std::span<const EdgeClaim> claims) const {
        Status status;
        const auto mismatch = [&](bgdl::Pointer vertex, Slot slot) {
            if (status.ok())
                status = block_damage(vertex, fmt::format("has an edge in slot {} whose ends differ", slot));
        };
        for_each_local_vertex(pool_, [&](LocalVertex& vertex) {
            vertex.for_each_entry([&](Slot slot, Entry entry) {
                if (entry.is_origin()) return;
                const std::pair here(vertex.pointer().block(), slot);
                if (claims.empty() || claims.front().twin() > here) return mismatch(vertex.pointer(), slot);
                const EdgeClaim& next = claims.front();
                if (next.twin() < here || !next.agrees_with(entry)) mismatch(next.name.origin, next.name.slot);
                claims = claims.subspan(1);
            });
        });
        if (!claims.empty()) mismatch(claims.front().name.origin, claims.front().name.slot);
        return status;
    }

    Status check_serials() {
        Outbox<SerialClaim> outbox(ranks_);
        for_each_local_vertex(pool_, [&](const LocalVertex& vertex) {
            const Serial serial = vertex.header().serial;
            outbox[scale_to(mix(static_cast<uint64_t>(serial)), ranks_)].push_back({serial, vertex.pointer()});
        });
        std::vector<SerialClaim> claims = deliver(std::move(outbox));
        std::ranges::sort(claims, {}, &SerialClaim::serial);
        const auto twice = std::ranges::adjacent_find(claims, {}, &SerialClaim::serial);
        return twice == claims.end() ? Status() : block_damage(twice->holder, "has another vertex's serial number");
    }

    // Each ID travels as a record whose key is its label.
    Status check_ids() {
        Outbox<std::byte> outbox(ranks_);
        for_each_local_vertex(pool_, [&](LocalVertex& vertex) {
            for_each_id_bearer(vertex, [&](Records identity, bool) {
                const Attributes attributes{identity, {}};
                const Bytes id = attributes.id();
                if (id.empty()) return;
                Buffer& list = outbox[number(IdHash(id).home(ranks_))];
                attributes.for_each_label([&](LabelId label) { append_record(list, label, id); });
            });
        });
        const Buffer list = deliver(std::move(outbox));
        std::vector<std::pair<LabelId, std::string_view>> ids;
        for (const Record record : Records(list)) ids.emplace_back(record.key.label(), as_text(record.value));
        std::ranges::sort(ids);
        const auto twice = std::ranges::adjacent_find(ids);
        if (twice == ids.end()) return {};
        return error(GDI_ERROR_INTERN, "the label {} has the ID {} twice",
                     printable(database_.catalog().labels.find(twice->first)->name), printable(twice->second));
    }

    Status check_table() {
        Outbox<dht::Item> outbox(ranks_);
        for_each_local_vertex(pool_, [&](LocalVertex& vertex) {
            for_each_id_bearer(vertex, [&](Records identity, bool is_vertex) {
                for_each_id_key(identity, is_vertex, ranks_,
                                [&](dht::Key key) { outbox[number(key.home)].push_back({key, vertex.pointer()}); });
            });
        });
        std::vector<dht::Item> items = deliver(std::move(outbox));

        dht::Table::Usage usage;
        GDI_TRY(database_.table().audit(usage));
        mine_.table_entries = usage.entries;
        mine_.overflow_buckets = usage.overflow_buckets;
        GDI_TRY(look_up_all(items));
        if (usage.entries == items.size()) return {};
        return error(GDI_ERROR_INTERN, "the ID table of rank {} has {} entries for {} IDs",
                     number(communicator_.rank()), usage.entries, items.size());
    }

    // One look-up per key, since any number of vertices without a label may share one.
    Status look_up_all(std::vector<dht::Item>& items) const {
        const dht::Table& table = database_.table();
        std::sort(items.begin(), items.end());
        std::vector<bgdl::Pointer> candidates;
        for (size_t i = 0; i < items.size(); ++i) {
            const dht::Item& item = items[i];
            if (i == 0 || item.key != items[i - 1].key) {
                dht::Bucket root;
                table.get(table.root_of(item.key), root);
                pool_.job().await();
                candidates.clear();
                table.find(item.key, root, candidates);
                std::sort(candidates.begin(), candidates.end());
            }
            if (!std::binary_search(candidates.begin(), candidates.end(), item.value)) {
                return block_damage(item.value, "has an ID that the ID table does not find");
            }
        }
        return {};
    }

    Status add_up(AuditTotals& totals) {
        std::array sums{mine_.vertices,         mine_.edges,
                        mine_.used_blocks,      mine_.table_entries,
                        mine_.overflow_buckets, static_cast<uint64_t>(pool_.balance())};
        communicator_.allreduce(std::span(sums), collectives::Op::sum);
        totals = {sums[0], sums[1], sums[2], sums[3], sums[4]};
        if (sums[5] == totals.used_blocks) return {};
        return error(GDI_ERROR_INTERN, "the pool counts {} blocks in use, but {} are", sums[5], totals.used_blocks);
    }

    Database& database_;
    collectives::Communicator& communicator_;
    const bgdl::Pool& pool_;
    uint32_t ranks_;
    BlockLedger ledger_;
    Outbox<bgdl::Extent> extents_;
    AuditTotals mine_;
};

}  // namespace

Status audit(Database& database, AuditTotals& totals) {
    GDI_TRY(database.quiesce("checking a database"));
    database.pool().return_spares();
    database.communicator().barrier();
    // An index is compared with the graph only once that is known to be safe to walk.
    GDI_TRY(Audit(database).run(database.indexes().local_nodes(), totals));
    return database.communicator().agree(database.indexes().check());
}

}  // namespace gdi
