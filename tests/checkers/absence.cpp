// At most one of three IDs exists at a time. Each transaction looks for all three, and takes away the one that it
// finds, or else brings one into being. Two that each rely on the other's ID being absent write nothing in common.
#include "checkers/arena.hpp"
#include "checkers/workloads.hpp"

namespace gdi::checkers {
namespace {

class Rivals {
public:
    // Collective. The first two have a vertex under another label, and appear when that is given a second one.
    explicit Rivals(Arena& arena) : arena_(arena), label_(arena.label(0)), waiting_(arena.label(1)) {
        Random common = testing::common_random(arena.communicator());
        for (int i = 0; i < 3; ++i) ids_.push_back(fmt::format("rival {} {}", i, common.below(100)));
        if (!arena.is_first()) return;
        arena.insist([&](Client client) {
            client.create(ids_[0], waiting_);
            client.create(ids_[1], waiting_);
        });
    }

    // Null if there is none.
    GDI_VertexHolder find_present(Client client) {
        std::vector<GDI_VertexHolder> found;
        if (arena_.one_in(3)) {
            found = client.find_all(label_, ids_);
        } else {
            for (const std::string& id : ids_) found.push_back(client.find(label_, id));
        }
        std::erase(found, nullptr);
        unless_doomed(found.size() <= 1, "two IDs existed of which each needed the other to be absent");
        return found.empty() ? nullptr : found.front();
    }

    void take_turn(Client client) {
        if (GDI_VertexHolder present = find_present(client)) {
            return Holder(present).has(waiting_) ? Holder(present).remove(label_) : call(GDI_FreeVertex(&present));
        }
        const std::string& id = ids_[arena_.below(ids_.size())];
        if (id == ids_.back()) {
            client.create(id, label_);
        } else {
            GDI_VertexHolder vertex = client.find(waiting_, id);
            unless_doomed(vertex != nullptr && Holder(vertex).add(label_), "an absent ID could not be given");
        }
    }

private:
    Arena& arena_;
    GDI_Label label_;
    GDI_Label waiting_;
    std::vector<std::string> ids_;
};

}  // namespace

void act_on_absence(Communicator& communicator) {
    Arena arena(communicator);
    Rivals rivals(arena);
    arena.race(24, [&] { return arena.attempt([&](Client client) { rivals.take_turn(client); }); });
    arena.survey([&](Client client) { rivals.find_present(client); });
    arena.audit();
}

}  // namespace gdi::checkers
