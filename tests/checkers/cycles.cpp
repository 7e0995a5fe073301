#include <deque>

#include "checkers/arena.hpp"
#include "checkers/workloads.hpp"

namespace gdi::checkers {

// Each rank keeps its latest vertices alive, so that buckets overflow and edge lists leave their blocks.
void create_and_delete(Communicator& communicator, uint64_t cycles) {
    constexpr size_t kAlivePerRank = 40;
    Arena arena(communicator, {.block_size = 256, .table_roots = 4, .memory_size = 1U << 20});
    const std::string anchor = fmt::format("anchor {}", number(communicator.rank()));
    arena.insist([&](Client client) { client.create(anchor, arena.label(0)); });
    const AuditTotals before = arena.audit();

    std::deque<std::string> alive;
    const auto create = [&](Client client) {
        GDI_VertexHolder vertex = client.create(alive.back(), arena.label(1));
        Holder(vertex).store(arena.data(), {}, arena.some_padding());
        const Holder edge = connect(client.find(arena.label(0), anchor), vertex);
        if (arena.one_in(4)) edge.store(arena.data(), {});
    };
    const auto delete_oldest = [&] {
        arena.insist([&](Client client) {
            GDI_VertexHolder vertex = client.find(arena.label(1), alive.front());
            unless_doomed(vertex != nullptr, "a vertex was missing");
            call(GDI_FreeVertex(&vertex));
        });
        alive.pop_front();
    };
    for (uint64_t left = divide_up(cycles, communicator.size()); left > 0; --left) {
        alive.push_back(std::to_string(arena.unique()));
        arena.insist(create);
        if (alive.size() > kAlivePerRank) delete_oldest();
    }
    always(arena.audit().vertices == before.vertices + arena.sum(alive.size()), "vertices were lost or left behind");
    while (!alive.empty()) delete_oldest();
    always(arena.audit() == before, "the blocks or the table space in use are not where they began");
}

}  // namespace gdi::checkers
