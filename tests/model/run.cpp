// Takes the ranks through a program: whose turn it is, when transactions end, and when everything is compared.
#include "model/run.hpp"

#include <sstream>

#include "api/session.hpp"

namespace gdi::model {
namespace {

// Collective. Gives every rank the difference that the lowest has found.
void agree(Run& run) {
    std::string& difference = run.subject.difference;
    int32_t finder = difference.empty() ? run.ranks : run.rank;
    const int code = GDIX_Allreduce(&finder, &finder, 1, GDI_INT32_T, GDIX_MIN);
    run.subject.succeed("Allreduce", code);
    if (code != GDI_SUCCESS) throw std::runtime_error(difference);
    if (finder == run.ranks || std::exchange(run.over, true)) return;
    difference = fmt::format("On rank {} of {}, {}", finder, run.ranks, difference);
    uint64_t length = difference.size();
    GDIX_Broadcast(&length, 1, GDI_UINT64_T, finder);
    difference.resize(length);
    GDIX_Broadcast(difference.data(), length, GDI_CHAR, finder);
}

void start_transaction(Run& run, uint64_t mode) {
    Subject& subject = run.subject;
    const int read_mode = mode == 1 ? GDIX_READ_LOCKING : GDIX_READ_OPTIMISTIC;
    subject.succeed("StartTransaction", mode == 0 ? GDI_StartTransaction(subject.db, &subject.transaction)
                                                  : GDIX_StartTransaction(subject.db, read_mode, &subject.transaction));
}

// Collective. The next rank checks what the last one did.
void compare_everything(Run& run) {
    agree(run);
    if (run.over) return;
    compare_catalog(run);
    run.turn = (run.turn + 1) % run.ranks;
    if (run.rank == run.turn) {
        start_transaction(run, 0);
        compare_graph(run);
        run.subject.close(GDI_TRANSACTION_COMMIT);
    }
    agree(run);
}

void end_turn(Run& run, bool commit) {
    if (!std::exchange(run.in_transaction, false)) return;
    run.note("{} on rank {}", commit ? "Commit" : "Abort", run.turn);
    if (run.subject.acting()) run.subject.close(commit ? GDI_TRANSACTION_COMMIT : GDI_TRANSACTION_ABORT);
    run.model.close(commit);
    run.subject.share_vertices(run.turn);
    compare_everything(run);
}

void commit_turn(Run& run, Random&) {
    end_turn(run, true);
}

void abort_turn(Run& run, Random&) {
    end_turn(run, false);
}

// All ranks read everything, and try a few commands, of which those that write must be refused.
void read_collectively(Run& run, Random& random) {
    Subject& subject = run.subject;
    run.note("StartCollectiveTransaction");
    subject.succeed("StartCollectiveTransaction", GDI_StartCollectiveTransaction(subject.db, &subject.transaction));
    run.model.read_only = true;
    for (int i = 0; i < 8; ++i) {
        const CommandKind& kind = command_kinds()[random.below(command_kinds().size())];
        if (kind.scope == Scope::transaction) kind.perform(run, random);
    }
    compare_local_vertices(run);
    compare_graph(run);
    const bool one_aborts = one_in(random, 4);
    const bool aborts = one_aborts && run.rank == run.turn;
    run.note("CloseCollectiveTransaction{}", one_aborts ? ", which one rank aborts" : "");
    const int how = aborts ? GDI_TRANSACTION_ABORT : GDI_TRANSACTION_COMMIT;
    subject.expect("CloseCollectiveTransaction", GDI_CloseCollectiveTransaction(&subject.transaction, how),
                   Verdict().refuse_if(one_aborts && !aborts, GDI_ERROR_TRANSACTION_COMMIT_FAIL));
    subject.holders.clear();
    run.model.close(false);
}

constexpr std::array<CommandKind, 28> kCommandKinds{{
    {"create_label", Scope::collective, 3, 3, create_label},
    {"rename_label", Scope::collective, 1, 0, rename_label},
    {"free_label", Scope::collective, 2, 0, free_label},
    {"create_type", Scope::collective, 3, 4, create_type},
    {"update_type", Scope::collective, 10, 0, update_type},
    {"free_type", Scope::collective, 1, 0, free_type},
    {"create_index", Scope::collective, 2, 1, create_index},
    {"redefine_index", Scope::collective, 3, 0, redefine_index},
    {"free_index", Scope::collective, 2, 0, free_index},
    {"read_collectively", Scope::collective, 2, 0, read_collectively},
    {"reopen", Scope::collective, 4, 0, reopen_database},
    {"extend_constraint", Scope::anywhere, 20, 0, extend_constraint},
    {"commit", Scope::anywhere, 25, 0, commit_turn},
    {"abort", Scope::anywhere, 6, 0, abort_turn},
    {"create_vertex", Scope::transaction, 30, 2, create_vertex},
    {"create_edge", Scope::transaction, 45, 0, create_edge},
    {"create_many", Scope::transaction, 2, 0, create_many},
    {"delete_element", Scope::transaction, 20, 0, delete_element},
    {"delete_many", Scope::transaction, 1, 0, delete_many},
    {"change_edge", Scope::transaction, 30, 0, change_edge},
    {"contest_id", Scope::transaction, 20, 0, contest_id},
    {"add_values", Scope::transaction, 25, 0, add_values},
    {"change_label", Scope::transaction, 50, 0, change_label},
    {"change_property", Scope::transaction, 90, 0, change_property},
    {"read_element", Scope::transaction, 15, 0, read_element},
    {"look_up_id", Scope::transaction, 15, 0, look_up_id},
    {"query_edges", Scope::transaction, 25, 0, query_edges},
    {"query_index", Scope::transaction, 20, 0, query_index},
}};

void perform(Run& run, Command command) {
    const CommandKind& kind = kCommandKinds[command.kind];
    if (kind.scope == Scope::collective) end_turn(run, true);
    if (run.over) return;
    if (kind.scope == Scope::transaction && !std::exchange(run.in_transaction, true) && run.rank == run.turn) {
        start_transaction(run, command.seed % 3);
    }
    Random random(command.seed);
    kind.perform(run, random);
    if (kind.scope == Scope::collective) compare_everything(run);
}

}  // namespace

std::span<const CommandKind> command_kinds() {
    return kCommandKinds;
}

std::string run_program(collectives::Communicator& communicator, const Program& program, Flaw flaw) {
    const api::SessionScope scope(communicator);
    Run run(flaw);
    GDIX_GetRank(&run.rank);
    GDIX_GetSize(&run.ranks);
    create_database(run, program.settings);
    for (const Command command : program.commands) perform(run, command);
    end_turn(run, true);
    if (!run.over) audit_database(run);
    remove_database(run);
    agree(run);
    return run.over ? run.trace + run.subject.difference : "";
}

std::string program_text(const Program& program) {
    std::string text = std::to_string(program.settings);
    for (const Command command : program.commands) {
        text += fmt::format(" {} {}", kCommandKinds[command.kind].name, command.seed);
    }
    return text;
}

std::optional<Program> parse_program(const std::string& text) {
    std::istringstream words(text);
    Program program;
    if (!(words >> program.settings)) return std::nullopt;
    for (std::string name; words >> name;) {
        Command command{0, 0};
        while (command.kind < kCommandKinds.size() && name != kCommandKinds[command.kind].name) ++command.kind;
        if (command.kind == kCommandKinds.size() || !(words >> command.seed)) return std::nullopt;
        program.commands.push_back(command);
    }
    return program;
}

}  // namespace gdi::model
