// A vertex row goes to the rank that its ID hashes to, which so sees every row that it could clash with. A key
// goes there too, and then on to the rank that the key hashes to, with the new vertex's pointer.
#include "gdi/bulk/intake.hpp"
#include "gdi/storage/id_keys.hpp"

namespace gdi::bulk {
namespace {

// Its body is the key.
struct StagedKey {
    Position position;
    Owner owner;
    uint32_t size;
    IdSpace space;
    uint16_t unused = 0;

    size_t body_size() const { return size; }
};

class VertexIntake final : public Intake<VertexRow> {
public:
    explicit VertexIntake(Staging& staging) : Intake(staging), shuffle_(communicator_), key_shuffle_(communicator_) {}

    void add(const VertexRow& row) override {
        const Bytes properties = row.properties.bytes();
        if (!check_size(row.position, record_size(row.id.size()) + row.labels.bytes().size() + properties.size()))
            return;
        identity_.clear();
        if (!row.id.empty()) append_record(identity_, PropertyId::id, row.id);
        append(identity_, row.labels.bytes());
        const Rank home = row.id.empty() ? staging_.database.next_home() : IdHash(row.id).home(communicator_.size());
        const StagedVertex staged{row.position, static_cast<uint32_t>(identity_.size()),
                                  static_cast<uint32_t>(properties.size()), row.key.empty() ? row.space : std::nullopt,
                                  row.must_not_shadow};
        shuffle_.send_row(home, staged, identity_, properties);
        if (row.key.empty() || !row.space) return;
        key_shuffle_.send_row(
            home, StagedKey{row.position, Owner::nobody, static_cast<uint32_t>(row.key.size()), *row.space}, row.key);
    }

private:
    bool full() const override { return shuffle_.full() || key_shuffle_.full(); }

    void pass_on() override {
        shuffle_.exchange();
        for_each_row<StagedVertex>(shuffle_.received(), [&](const StagedVertex& row) {
            rows_.emplace_back(row.position, &staging_.vertex_rows.add(row, body_of(row)));
        });
        key_shuffle_.exchange();
        for_each_row<StagedKey>(key_shuffle_.received(), [&](const StagedKey& key) {
            keys_.emplace_back(key.position, &key_rows_.add(key, body_of(key)));
        });
    }

    void settle() override {
        sort_by_position(rows_);
        sort_by_position(keys_);
        auto next_key = keys_.begin();
        for (const auto& [position, row] : rows_) {
            if (!staging_.trouble.ok()) break;
            StagedKey* key = next_key != keys_.end() && next_key->first == position ? (next_key++)->second : nullptr;
            const Bytes bytes = Attributes{row->identity(), {}}.id();
            const Directory::Id id{bytes, IdHash(bytes).bits()};
            if (const auto space = bytes.empty() ? std::nullopt : find_clash(*row, id, key != nullptr)) {
                reject_taken(position, {bytes, *space});
            } else if (row->must_not_shadow && !bytes.empty() &&
                       staging_.directory->has_other_sort(id, is_labelled(*row))) {
                reject_shadow(position, bytes, is_labelled(*row));
            } else if (const Owner owner = staging_.create_vertex(*row, id); key != nullptr) {
                key->owner = owner;
            }
        }
        enter_keys();
    }

    static bool is_labelled(const StagedVertex& row) { return !Attributes{row.identity(), {}}.has(LabelId::none); }

    void reject_shadow(Position position, Bytes id, bool labelled) {
        bad_rows_.add(position, [&] {
            return error(GDI_ERROR_NON_UNIQUE_ID, "the ID {} is a duplicate: a vertex {} a label has it",
                         printable(as_text(id)), labelled ? "without" : "with");
        });
    }

    void enter_keys() {
        size_t next = 0;
        in_rounds(communicator_, [&] {
            for (; next < keys_.size() && !key_shuffle_.full(); ++next) {
                const StagedKey& key = *keys_[next].second;
                if (!is_vertex(key.owner)) continue;
                key_shuffle_.send_row(IdHash(body_of(key)).home(communicator_.size()), key, body_of(key));
            }
            key_shuffle_.exchange();
            for_each_row<StagedKey>(key_shuffle_.received(), [&](const StagedKey& key) {
                staging_.directory->enter({body_of(key), IdHash(body_of(key)).bits()}, key.space, key.owner);
            });
            return next < keys_.size();
        });
    }

    std::optional<IdSpace> find_clash(const StagedVertex& row, Directory::Id id, bool has_key) {
        const Directory& directory = *staging_.directory;
        if (const auto label = directory.find_clash(id, row.identity())) return space_of(*label);
        if (has_key) return std::nullopt;
        if (row.space) return directory.find(id, *row.space) != Owner::nobody ? row.space : std::nullopt;
        const IdSpace unlabelled = space_of(LabelId::none);
        if (is_labelled(row) || directory.find(id, unlabelled) == Owner::nobody) {
            return std::nullopt;
        }
        if (!staging_.options.allow_unlabelled_duplicates) return unlabelled;
        ++staging_.report.shared_ids;
        return std::nullopt;
    }

    Shuffle shuffle_;
    Shuffle key_shuffle_;
    RowStore<StagedKey> key_rows_;
    std::vector<std::pair<Position, StagedKey*>> keys_;
    Buffer identity_;
    std::vector<std::pair<Position, StagedVertex*>> rows_;
};

}  // namespace

Status take_in(Staging& staging, Source<VertexRow>& source) {
    return VertexIntake(staging).run(source);
}

}  // namespace gdi::bulk
