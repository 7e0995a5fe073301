// The workloads that are mixtures of an Editor's actions.
#include "checkers/editor.hpp"
#include "checkers/workloads.hpp"

namespace gdi::checkers {
namespace {

// An action that is listed twice is taken twice as often.
constexpr std::array kIdActions{
    &Editor::create_vertex,  &Editor::create_vertex, &Editor::delete_vertex, &Editor::delete_vertex,
    &Editor::relabel_vertex, &Editor::rename_vertex, &Editor::relabel_edge,  &Editor::rename_edge,
    &Editor::move_edge,      &Editor::look_up_all,   &Editor::revisit,
};
constexpr std::array kLinkActions{
    &Editor::link,          &Editor::link,          &Editor::link,           &Editor::unlink,
    &Editor::delete_vertex, &Editor::delete_vertex, &Editor::rewrite_vertex, &Editor::relabel_edge,
    &Editor::reweight_edge, &Editor::move_edge,     &Editor::turn_edge,      &Editor::inspect_edges,
    &Editor::revisit,
};
constexpr std::array kHubActions{
    &Editor::link_many,     &Editor::link_many,     &Editor::unlink_many,    &Editor::link,      &Editor::unlink,
    &Editor::reweight_edge, &Editor::reweight_edge, &Editor::rewrite_vertex, &Editor::move_edge, &Editor::inspect_edges,
};
constexpr std::array kGreedyActions{
    &Editor::create_vertex,  &Editor::delete_vertex, &Editor::relabel_vertex, &Editor::rename_vertex,
    &Editor::rewrite_vertex, &Editor::link_many,     &Editor::unlink_many,    &Editor::reweight_edge,
    &Editor::rename_edge,    &Editor::look_up_all,
};

void play(Arena& arena, Editor& editor, std::span<const Editor::Action> actions, uint64_t steps) {
    arena.race(steps, [&] {
        return editor.attempt([&](Client client) {
            do {
                (editor.*actions[arena.below(actions.size())])(client);
            } while (arena.one_in(3));
        });
    });
    editor.settle_accounts();
}

// Each rank adds vertices until one is refused because `what` is full, and then deletes its last.
void fill(Arena& arena, Editor& editor, std::string_view what, const std::function<GDI_VertexHolder(Client)>& create) {
    std::optional<GDIX_Permanent_uid> last;
    for (Outcome outcome{}; outcome != Outcome::shortage || last_message().find(what) == std::string::npos;) {
        GDIX_Permanent_uid uid{};
        outcome = editor.attempt([&](Client client) { uid = permanent_uid_of(create(client)); });
        if (outcome == Outcome::committed) last = uid;
        if (outcome == Outcome::conflict) arena.job().sleep(std::chrono::microseconds(arena.below(100)));
    }
    arena.communicator().barrier();
    while (last &&
           editor.attempt([&](Client client) { editor.erase(client, client.find(*last)); }) != Outcome::committed) {
        arena.job().sleep(std::chrono::microseconds(arena.below(100)));
    }
}

}  // namespace

void race_for_ids(Communicator& communicator) {
    Arena arena(communicator);
    Editor editor(arena, 3);
    play(arena, editor, kIdActions, 32);
}

void link_and_delete(Communicator& communicator) {
    Arena arena(communicator);
    Editor editor(arena, 4);
    play(arena, editor, kLinkActions, 32);
}

void grow_and_shrink_hubs(Communicator& communicator) {
    Arena arena(communicator);
    Editor editor(arena, 2);
    play(arena, editor, kHubActions, 24);
}

// 37 blocks on each rank.
void crowd_the_pool(Communicator& communicator) {
    Arena arena(communicator, {.block_size = 128, .table_roots = 2, .memory_size = 6000});
    Editor editor(arena, 3);
    fill(arena, editor, "block pool", [&](Client client) {
        GDI_VertexHolder vertex = client.create({});
        editor.adopt(vertex, 100);
        return vertex;
    });
    play(arena, editor, kGreedyActions, 24);
}

// One bucket on each rank, which four vertices fill.
void crowd_the_table(Communicator& communicator) {
    Arena arena(communicator, {.block_size = 144, .table_roots = 1, .memory_size = 3064});
    Editor editor(arena, 2);
    fill(arena, editor, "ID table", [&](Client client) {
        GDI_VertexHolder vertex = client.create(std::to_string(arena.unique()));
        for (size_t i = 0; i < 3; ++i) Holder(vertex).add(arena.label(i));
        editor.adopt(vertex, 0);
        return vertex;
    });
    play(arena, editor, kIdActions, 24);
}

}  // namespace gdi::checkers
