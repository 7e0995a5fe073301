// A vertex row goes to the rank that its ID hashes to, which so sees every row that it could clash with.
#include "gdi/bulk/intake.hpp"
#include "gdi/storage/id_keys.hpp"

namespace gdi::bulk {
namespace {

class VertexIntake final : public Intake<VertexRow> {
public:
    explicit VertexIntake(Staging& staging) : Intake(staging), shuffle_(communicator_) {}

    void add(const VertexRow& row) override {
        const Bytes properties = row.properties.bytes();
        if (!check_size(row.position, record_size(row.id.size()) + row.labels.bytes().size() + properties.size()))
            return;
        identity_.clear();
        if (!row.id.empty()) append_record(identity_, PropertyId::id, row.id);
        append(identity_, row.labels.bytes());
        const Rank home = row.id.empty() ? staging_.database.next_home() : IdHash(row.id).home(communicator_.size());
        const StagedVertex staged{row.position, static_cast<uint32_t>(identity_.size()),
                                  static_cast<uint32_t>(properties.size()), row.space};
        shuffle_.send_row(home, staged, identity_, properties);
    }

private:
    bool full() const override { return shuffle_.full(); }

    void pass_on() override {
        shuffle_.exchange();
        for_each_row<StagedVertex>(shuffle_.received(), [&](const StagedVertex& row) {
            rows_.emplace_back(row.position, &staging_.vertex_rows.add(row, body_of(row)));
        });
    }

    void settle() override {
        sort_by_position(rows_);
        for (const auto& [position, row] : rows_) {
            if (!staging_.trouble.ok()) return;
            const Bytes bytes = Attributes{row->identity(), {}}.id();
            const Directory::Id id{bytes, IdHash(bytes).bits()};
            if (const auto space = bytes.empty() ? std::nullopt : find_clash(*row, id)) {
                reject_taken(position, {bytes, *space});
            } else {
                staging_.create_vertex(*row, id);
            }
        }
    }

    std::optional<IdSpace> find_clash(const StagedVertex& row, Directory::Id id) {
        const Directory& directory = *staging_.directory;
        if (const auto label = directory.find_clash(id, row.identity())) return space_of(*label);
        if (row.space) return directory.find(id, *row.space) != Owner::nobody ? row.space : std::nullopt;
        const IdSpace unlabelled = space_of(LabelId::none);
        if (!Attributes{row.identity(), {}}.has(LabelId::none) || directory.find(id, unlabelled) == Owner::nobody) {
            return std::nullopt;
        }
        if (!staging_.options.allow_unlabelled_duplicates) return unlabelled;
        ++staging_.report.shared_ids;
        return std::nullopt;
    }

    Shuffle shuffle_;
    Buffer identity_;
    std::vector<std::pair<Position, StagedVertex*>> rows_;
};

}  // namespace

Status take_in(Staging& staging, Source<VertexRow>& source) {
    return VertexIntake(staging).run(source);
}

}  // namespace gdi::bulk
