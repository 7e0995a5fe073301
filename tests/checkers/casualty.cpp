// Usage: casualty SCENE
//
// A program of the C interface in which something happens to rank 1. Each other rank prints the error that it gets, or
// "fine", and then "finalized". failure_test.py runs it.
#include <sys/time.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>

#include "api/resolve.hpp"
#include "checkers/client.hpp"

namespace gdi::checkers {
namespace {

struct Play {
    int rank = 0;
    GDI_Database database = GDI_DATABASE_NULL;
    GDI_Label label = GDI_LABEL_NULL;
    GDI_PropertyType data = GDI_PROPERTY_TYPE_NULL;

    bool is_victim() const { return rank == 1; }
};

// Retries for a minute, so a conflict that hid the loss would outlast the job.
void transact(const Play& play, void (*body)(const Play&, Client)) {
    using Errand = std::pair<const Play*, decltype(body)>;
    Errand errand(&play, body);
    const auto run = [](GDI_Transaction transaction, void* context) {
        try {
            const auto [in, work] = *static_cast<Errand*>(context);
            work(*in, Client(transaction));
            return GDI_SUCCESS;
        } catch (const Refusal& refusal) {
            return refusal.code;
        }
    };
    call(GDIX_RunTransaction(play.database, run, &errand));
}

void count_up(const Play& play, Client client) {
    const Holder counter = client.find(play.label, "counter");
    counter.store(play.data, {counter.load(play.data).at(0) + 1});
}

void set_up(Play& play) {
    GDIX_DatabaseParams params = GDIX_DATABASE_PARAMS_INIT;
    params.memory_size = 1U << 20;
    call(GDIX_GetRank(&play.rank));
    call(GDI_CreateDatabase(&params, sizeof params, &play.database));
    call(GDI_CreateLabel("label", play.database, &play.label));
    call(GDI_CreatePropertyType("data", GDI_SINGLE_ENTITY, GDI_UINT64_T, GDI_NO_SIZE_LIMIT, 0, play.database,
                                &play.data));
    if (play.rank == 0) {
        transact(play,
                 [](const Play& in, Client client) { Holder(client.create("counter", in.label)).store(in.data, {0}); });
    }
    call(GDIX_Barrier());
}

GDI_VertexHolder open_counter(const Play& play, int read_mode) {
    GDI_Transaction transaction = GDI_TRANSACTION_NULL;
    call(GDIX_StartTransaction(play.database, read_mode, &transaction));
    return Client(transaction).find(play.label, "counter");
}

// No call of the interface returns with a write lock, so this takes one as a commit would.
void lock_counter_for_writing(const Play& play) {
    api::OpenTransaction* open = nullptr;
    Vertex* vertex = nullptr;
    always(api::resolve(*api::current_session, open_counter(play, GDIX_READ_OPTIMISTIC), open, vertex).ok(),
           "no counter");
    Guard& guard = vertex->guard;
    guard.lock.try_write(guard.version, false, guard.result);
    open->transaction->database().job().await();
    always(bgdl::Lock::granted(guard.version, false, guard.result), "the counter was locked already");
}

void kill_soon() {
    std::signal(SIGALRM, [](int) { std::raise(SIGKILL); });
    const itimerval timer{{}, {0, 20'000}};
    setitimer(ITIMER_REAL, &timer, nullptr);
}

// The others are at work on the counter by the time that the victim dies.
void die_after(const Play& play, void (*prepare)(const Play&)) {
    if (play.is_victim()) prepare(play);
    call(GDIX_Barrier());
    if (play.is_victim()) {
        kill_soon();
        for (;;) pause();
    }
    for (;;) transact(play, count_up);
}

void die_while_repeating(const Play& play, void (*work)(const Play&)) {
    if (play.is_victim()) kill_soon();
    for (;;) work(play);
}

// The others go on with transactions, and then wait for it in a collective.
void be_absent(const Play& play, void (*absence)()) {
    if (play.is_victim()) absence();
    transact(play, count_up);
    call(GDIX_Barrier());
}

void compute_for_a_minute() {
    using Clock = std::chrono::steady_clock;
    for (const auto end = Clock::now() + std::chrono::minutes(1); Clock::now() < end;) {
    }
}

void stop_until_continued() {
    fmt::print("{}\n", getpid());
    std::fflush(stdout);
    std::raise(SIGSTOP);
}

// The database must still work afterwards.
void differ_in_arguments(const Play& play) {
    GDI_Label label = GDI_LABEL_NULL;
    GDI_PropertyType type = GDI_PROPERTY_TYPE_NULL;
    const std::array codes{
        GDI_CreateLabel(play.is_victim() ? "one" : "other", play.database, &label),
        GDI_CreateLabel(play.is_victim() ? nullptr : "other", play.database, &label),
        GDI_UpdateLabel(play.is_victim() ? "one" : "other", play.label),
        GDI_CreatePropertyType("type", GDI_SINGLE_ENTITY, play.is_victim() ? GDI_CHAR : GDI_BYTE, GDI_NO_SIZE_LIMIT, 0,
                               play.database, &type),
    };
    for (const int code : codes) always(code == GDI_ERROR_NOT_SAME, fmt::format("a call gave {}", code));
    call(GDI_CreateLabel("other", play.database, &label));
    transact(play, count_up);
}

void differ_in_calls(const Play& play) {
    GDI_Transaction transaction = GDI_TRANSACTION_NULL;
    const int code = play.is_victim() ? GDIX_Barrier() : GDI_StartCollectiveTransaction(play.database, &transaction);
    throw Failure({code, last_message()});
}

void act(const Play& play, const std::string& scene) {
    if (scene == "transaction") {
        die_after(play, [](const Play& in) { Holder(open_counter(in, GDIX_READ_OPTIMISTIC)).store(in.data, {0}); });
    }
    if (scene == "read-lock") die_after(play, [](const Play& in) { open_counter(in, GDIX_READ_LOCKING); });
    if (scene == "write-lock") die_after(play, lock_counter_for_writing);
    if (scene == "commits") die_while_repeating(play, [](const Play& in) { transact(in, count_up); });
    if (scene == "collective") die_while_repeating(play, [](const Play&) { call(GDIX_Barrier()); });
    if (scene == "computing") return be_absent(play, compute_for_a_minute);
    if (scene == "stopped") return be_absent(play, stop_until_continued);
    if (scene == "arguments") return differ_in_arguments(play);
    if (scene == "calls") return differ_in_calls(play);
    throw Violation("there is no such scene");
}

int perform(const std::string& scene) {
    const char* rank = std::getenv("PMIX_RANK");
    if (scene == "start" && rank != nullptr && rank == std::string_view("1")) std::raise(SIGKILL);
    int status = 1;
    try {
        Play play;
        call(GDI_Init(nullptr, nullptr));
        set_up(play);
        act(play, scene);
        fmt::print("fine\n");
        status = 0;
    } catch (const Failure& failure) {
        fmt::print("error {}: {}\n", failure.status().code(), failure.what());
    }
    const int finalized = GDI_Finalize();
    fmt::print("finalized\n");
    return finalized == GDI_SUCCESS ? status : 1;
}

}  // namespace
}  // namespace gdi::checkers

int main(int argc, char** argv) {
    return argc == 2 ? gdi::checkers::perform(argv[1]) : 2;
}
