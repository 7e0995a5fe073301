// A property row waits a round for the pointer of its vertex, and then goes to that vertex's rank.
#include <set>

#include "gdi/bulk/intake.hpp"
#include "gdi/bulk/resolver.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::bulk {
namespace {

// Its body is the properties.
struct StagedProperties {
    Position position;
    uint32_t block;
    uint32_t size;

    size_t body_size() const { return size; }
};

// The properties that one vertex has so far. The lists must outlive it.
class KnownProperties {
public:
    void add(Records records) {
        for (const Record record : records) add(record);
    }
    // Returns whether the value is new.
    bool add(const Record& record) {
        types_.insert(record.key.property());
        return values_.insert(as_text(record.whole)).second;
    }
    // The first single-entity type among `records` of which the vertex has a value.
    const PropertyType* find_clash(Records records, const Catalog& catalog) const {
        for (const Record record : records) {
            const PropertyType* type = catalog.properties.find(record.key.property());
            if (!type->multiple && types_.contains(type->id)) return type;
        }
        return nullptr;
    }

private:
    std::set<PropertyId> types_;
    std::set<std::string_view> values_;
};

class PropertyIntake final : public Intake<PropertyRow> {
public:
    explicit PropertyIntake(Staging& staging)
        : Intake(staging), resolver_(staging, false), shuffle_(communicator_), stored_(staging.database.pool()) {}

    void add(const PropertyRow& row) override {
        const Bytes properties = row.properties.bytes();
        if (!check_name(row.position, row.vertex) || !check_size(row.position, properties.size())) return;
        append(records_, properties);
        waiting_.push_back({resolver_.ask(row.vertex), row.position, static_cast<uint32_t>(properties.size())});
    }

private:
    struct Waiting {
        Resolver::Ticket vertex;
        Position position;
        uint32_t size;
    };
    using Rows = std::span<const StagedProperties* const>;

    bool full() const override { return resolver_.full() || records_.size() >= kHugePageSize; }

    void pass_on() override {
        resolver_.resolve();
        size_t at = 0;
        for (const Waiting& row : waiting_) {
            if (const Owner owner = resolver_.answer(row.vertex); is_vertex(owner)) {
                const bgdl::Pointer vertex = pointer_of(owner);
                shuffle_.send_row(vertex.rank(), StagedProperties{row.position, vertex.block(), row.size},
                                  Bytes(records_).subspan(at, row.size));
            } else {
                bad_rows_.add(row.position, [&] { return resolver_.complaint(row.vertex); });
            }
            at += row.size;
        }
        waiting_.clear();
        records_.clear();
        shuffle_.exchange();
        for_each_row<StagedProperties>(shuffle_.received(), [&](const StagedProperties& row) {
            if (row.size != 0) rows_.push_back(&store_.add(row, body_of(row)));
        });
    }

    void settle() override {
        std::ranges::sort(rows_, {}, [](const StagedProperties* row) { return std::pair(row->block, row->position); });
        for (size_t first = 0, end = 0; first < rows_.size(); first = end) {
            while (end < rows_.size() && rows_[end]->block == rows_[first]->block) ++end;
            settle_vertex(rows_[first]->block, Rows(rows_).subspan(first, end - first));
        }
    }

    void settle_vertex(uint32_t block, Rows rows) {
        Buffer& earlier = staging_.added_properties[block];
        KnownProperties known;
        known.add(stored_.open(block) ? stored_.section(kProperties) : staging_.new_vertex(block)->properties());
        known.add(Bytes(earlier));
        Buffer added;
        for (const StagedProperties* row : rows) {
            if (const PropertyType* type = known.find_clash(body_of(*row), staging_.database.catalog())) {
                bad_rows_.add(row->position, [&] {
                    return error(GDI_ERROR_PROPERTY_TYPE_EXISTS, "the vertex already has its one property of type {}",
                                 printable(type->name));
                });
                continue;
            }
            for (const Record record : Records(body_of(*row))) {
                if (known.add(record)) append(added, record.whole);
            }
        }
        append(earlier, added);
    }

    Resolver resolver_;
    Shuffle shuffle_;
    LocalVertex stored_;
    std::vector<Waiting> waiting_;
    Buffer records_;
    RowStore<StagedProperties> store_;
    std::vector<const StagedProperties*> rows_;
};

}  // namespace

Status take_in(Staging& staging, Source<PropertyRow>& source) {
    return PropertyIntake(staging).run(source);
}

}  // namespace gdi::bulk
