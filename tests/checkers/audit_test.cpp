// Damages a small graph in one way at a time, mostly with fresh checksums, and expects the audit to say what is wrong.
#include <gmock/gmock.h>

#include "checkers/arena.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::checkers {
namespace {

using ::testing::HasSubstr;

// "a" has a short property, a lightweight edge to "b" in slot 0, and two free slots. "h" has a spilled property and two
// heavyweight edges to "b", in slots 1 and 2 there. One more vertex has been deleted.
void build_specimen(Arena& arena) {
    const auto at = [&](Client client, const char* id) { return client.find(arena.label(0), id); };
    arena.insist([&](Client client) {
        for (const char* id : {"a", "b", "h", "gone"}) client.create(id, arena.label(0));
        Holder(at(client, "a")).store(arena.data(), {1});
        Holder(at(client, "h")).store(arena.data(), {2}, 50);
        Holder(connect(at(client, "a"), at(client, "b"))).add(arena.label(1));
        for (int i = 0; i < 2; ++i) connect(at(client, "a"), at(client, "gone"));
        for (int i = 0; i < 2; ++i) Holder(connect(at(client, "h"), at(client, "b"))).store(arena.data(), {3});
    });
    arena.insist([&](Client client) {
        GDI_VertexHolder gone = at(client, "gone");
        call(GDI_FreeVertex(&gone));
    });
}

template <class T>
T* writable(const T* place) {
    return const_cast<T*>(place);
}

// One of this rank's vertices, open to changes.
struct Patient {
    LocalVertex& vertex;
    bgdl::Pool& pool;
    VertexHeader& header = *writable(&vertex.header());

    std::byte* section(Section which) const { return writable(vertex.section(which).data()); }
    std::byte* spill(Section which) const { return pool.local(vertex.pointer().block()) + header.offset_of(which); }
    bgdl::Extent& heap_extent() const { return *writable(vertex.heap().segments().data()); }
    std::byte* heap() const { return pool.local(heap_extent().first().block()); }
    Entry& entry(Slot slot) const {
        if (header.list_is_inline()) return *writable(&vertex.block().inline_list()[slot]);
        return reinterpret_cast<Entry*>(pool.local(vertex.list().segments().front().first().block()))[slot];
    }
    void relabel(Slot slot, LabelId label) const { entry(slot) = entry(slot).with(label, entry(slot).heap()); }
    void reweigh(Slot slot, uint32_t heap) const { entry(slot) = entry(slot).with(entry(slot).label(), heap); }
    void redirect(Slot slot, bgdl::Pointer neighbour, Slot twin) const {
        const Entry old = entry(slot);
        entry(slot) = Entry(old.is_origin(), old.directed(), neighbour, twin, old.label(), old.heap());
    }
};

class Clinic {
public:
    explicit Clinic(collectives::Communicator& communicator)
        : arena_(communicator, {.block_size = 256, .table_roots = 2, .memory_size = 1U << 14}) {
        if (arena_.is_first()) build_specimen(arena_);
        healthy_ = arena_.audit();
    }

    Database& engine() const { return arena_.engine(); }
    const AuditTotals& healthy() const { return healthy_; }

    // Empty if the audit passes.
    std::string verdict() const {
        AuditTotals totals;
        const Status status = audit(engine(), totals);
        EXPECT_EQ(status.code(), status.ok() ? GDI_SUCCESS : GDI_ERROR_INTERN);
        return std::string(status.message());
    }

    // Afterwards the pool is as it was.
    std::string verdict_after(std::string_view id, const std::function<void(Patient)>& damage,
                              bool reseal = true) const {
        bgdl::Pool& pool = engine().pool();
        const Buffer saved(pool.local(0), pool.local(pool.blocks_per_rank()));
        for_each_local_vertex(pool, [&](LocalVertex& vertex) {
            if (as_text(vertex.id()) != id) return;
            damage({vertex, pool});
            if (reseal)
                writable(&vertex.header())->checksum = vertex.block().checksum(vertex.pointer(), engine().salt());
        });
        const std::string result = verdict();
        copy_bytes(pool.local(0), saved);
        return result;
    }

private:
    Arena arena_;
    AuditTotals healthy_;
};

void in_clinic(const std::function<void(Clinic&)>& body) {
    testing::on_communicator([&](collectives::Communicator& communicator) {
        Clinic clinic(communicator);
        body(clinic);
        EXPECT_EQ(clinic.verdict(), "");
    });
}

struct Injury {
    const char* vertex;
    const char* verdict;
    void (*inflict)(Patient);
};

void expect_reported(std::initializer_list<Injury> injuries, bool reseal = true) {
    in_clinic([&](Clinic& clinic) {
        for (const Injury& injury : injuries) {
            EXPECT_THAT(clinic.verdict_after(injury.vertex, injury.inflict, reseal), HasSubstr(injury.verdict))
                << "injury " << &injury - injuries.begin();
        }
    });
}

TEST(Audit, CountsAHealthyGraph) {
    in_clinic([](Clinic& clinic) {
        // Three primary blocks, and for "h" two of properties, one of edges and one of their records.
        EXPECT_EQ(clinic.healthy(), (AuditTotals{.vertices = 3, .edges = 3, .used_blocks = 7, .table_entries = 3}));
    });
}

TEST(Audit, FindsChangedBytesAndHeldLocks) {
    expect_reported({{"a", "does not match its checksum", [](Patient p) { p.section(kProperties)[5] ^= std::byte{1}; }},
                     {"a", "does not match its checksum", [](Patient p) { p.header.slots = UINT32_MAX; }},
                     {"h", "spilled section", [](Patient p) { p.section(kProperties)[99] ^= std::byte{1}; }},
                     {"a", "still locked", [](Patient p) { p.header.lock.bits += bgdl::LockWord::kWriter; }},
                     {"a", "still locked", [](Patient p) { p.header.lock.bits += bgdl::LockWord::kReader; }},
                     {"a", "another version", [](Patient p) { ++p.header.lock.bits; }}},
                    false);
}

TEST(Audit, FindsBadRecords) {
    expect_reported({
        {"a", "past the end", [](Patient p) { --p.header.properties_size; }},
        {"a", "unknown property type", [](Patient p) { store<uint16_t>(p.section(kProperties), 99); }},
        {"a", "unknown label", [](Patient p) { store(p.section(kIdentity) + 5, RecordKey(LabelId{99})); }},
        {"a", "wrong section", [](Patient p) { store(p.section(kProperties), RecordKey(PropertyId::id)); }},
        {"a", "does not admit", [](Patient p) { store(p.section(kIdentity), RecordKey(PropertyId::first_own)); }},
        {"a", "twice",
         [](Patient p) {
             copy_bytes(p.section(kProperties), bytes_of(std::array<uint16_t, 10>{5, 0, 5, 0, 5, 0, 5, 0, 5}));
         }},
        {"h", "unknown property type", [](Patient p) { store<uint16_t>(p.heap() + 4, 99); }},
    });
}

TEST(Audit, FindsBadEdgeListsAndHeaps) {
    expect_reported({
        {"a", "degrees", [](Patient p) { std::swap(p.header.degrees.outgoing, p.header.degrees.incoming); }},
        {"a", "broken chain", [](Patient p) { p.header.first_free = 0; }},
        {"a", "broken chain", [](Patient p) { p.header.first_free = p.entry(p.header.first_free).next_free(); }},
        {"a", "broken chain", [](Patient p) { p.entry(1) = p.entry(2) = Entry::free_before(1); }},
        {"a", "unknown label", [](Patient p) { p.relabel(0, LabelId{99}); }},
        {"a", "unknown label", [](Patient p) { p.relabel(0, LabelId::several); }},
        {"a", "outside the pool", [](Patient p) { p.redirect(0, bgdl::Pointer(Rank{kMaxRanks - 1}, 0), 0); }},
        {"a", "impossible direction", [](Patient p) { mutable_bytes_of(p.entry(0))[6] ^= std::byte{0x80}; }},
        {"h", "more data than its extents hold", [](Patient p) { p.header.slots = 1000; }},
        {"h", "outside the heap", [](Patient p) { p.reweigh(0, 1000); }},
        {"h", "outside the heap", [](Patient p) { store<uint32_t>(p.heap(), UINT32_MAX); }},
        {"h", "overlap", [](Patient p) { p.reweigh(0, p.entry(1).heap()); }},
        {"h", "differs from its record", [](Patient p) { p.relabel(0, LabelId{1}); }},
        {"h", "do not add up", [](Patient p) { ++p.header.heap_waste; }},
    });
}

TEST(Audit, FindsEdgesWhoseEndsDiffer) {
    constexpr const char* kDiffer = "whose ends differ";
    expect_reported({
        {"a", kDiffer, [](Patient p) { p.relabel(0, LabelId{1}); }},
        {"a", kDiffer, [](Patient p) { p.redirect(0, p.entry(0).neighbour(), 1); }},
        {"a", kDiffer, [](Patient p) { p.redirect(0, p.vertex.pointer(), 0); }},
        {"b", kDiffer, [](Patient p) { std::swap(p.entry(1), p.entry(2)); }},
        {"b", kDiffer, [](Patient p) { p.reweigh(1, 0); }},
        {"b", kDiffer, [](Patient p) { p.header.degrees.incoming = --p.header.slots; }},
        {"b", kDiffer,
         [](Patient p) {
             p.entry(0) = Entry(false, false, p.entry(0).neighbour(), 0, p.entry(0).label());
             p.header.degrees = {2, 0, 1};
         }},
    });
}

TEST(Audit, LetsATargetKnowLessThanItsOrigin) {
    in_clinic([](Clinic& clinic) {
        EXPECT_EQ(clinic.verdict_after("b", [](Patient p) { p.entry(0) = p.entry(0).with(LabelId::several, 1); }), "");
    });
}

TEST(Audit, FindsIdsAndSerialsThatClash) {
    expect_reported({
        {"a", "has the ID \"b\" twice", [](Patient p) { p.section(kIdentity)[4] = std::byte{'b'}; }},
        {"a", "does not find", [](Patient p) { p.section(kIdentity)[4] = std::byte{'z'}; }},
        {"a", "no serial", [](Patient p) { p.header.serial = {}; }},
        // Rank 0 made "a" first, with its lowest serial.
        {"b", "another vertex's serial", [](Patient p) { p.header.serial = Serial{1}; }},
    });
}

TEST(Audit, FindsATableEntryTooMany) {
    in_clinic([](Clinic& clinic) {
        dht::Table& table = clinic.engine().table();
        const dht::Item stray{{clinic.engine().job().rank(), 1}, {}};
        const auto change_root = [&](auto change) {
            dht::Bucket root;
            table.get(table.root_of(stray.key), root);
            clinic.engine().job().await();
            change(root);
            table.put_root(table.root_of(stray.key), root, root.lock.version());
        };
        change_root([&](dht::Bucket& root) { testing::require(table.insert(stray, root)); });
        EXPECT_THAT(clinic.verdict(), HasSubstr("entries for"));
        change_root([&](dht::Bucket& root) { table.erase(stray, root); });
    });
}

TEST(Audit, FindsExtentsOutOfPlace) {
    using bgdl::Extent;
    expect_reported({
        {"h", "outside the pool", [](Patient p) { store(p.spill(kProperties), Extent(p.vertex.pointer(), 40)); }},
        {"h", "more data than", [](Patient p) { store(p.spill(kProperties), Extent(p.vertex.pointer(), 0)); }},
        // The edge list lies just above the heap.
        {"h", "two owners", [](Patient p) { p.heap_extent() = Extent(p.heap_extent().first(), 1); }},
        {"h", "never handed out",
         [](Patient p) {
             const bgdl::Pointer untouched(p.vertex.pointer().rank(), p.pool.blocks_per_rank() / 2);
             copy_bytes(p.pool.local(untouched.block()), {p.heap(), p.pool.block_size()});
             p.heap_extent() = Extent(untouched, 0);
         }},
        {"a", "is leaked", [](Patient p) { p.header.stamp = bgdl::Stamp::vacated_at(p.header.stamp.version()); }},
    });
}

TEST(Audit, FindsAnExtentThatNobodyOwns) {
    in_clinic([](Clinic& clinic) {
        bgdl::Pool& pool = clinic.engine().pool();
        const Rank next{(number(pool.job().rank()) + 1) % pool.job().size()};
        bgdl::Extent extent;
        testing::require(pool.acquire(next, 1, extent));
        EXPECT_THAT(clinic.verdict(), HasSubstr("is leaked"));
        pool.release(extent);
    });
}

}  // namespace
}  // namespace gdi::checkers
