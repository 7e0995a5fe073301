#include "checkers/arena.hpp"

namespace gdi::checkers {
namespace {

constexpr uint64_t kAmpleMemory = 64U << 20;

// Before any simulation starts.
[[maybe_unused]] const bool kSessionIsPerRank =
    (testing::keep_per_rank(reinterpret_cast<void**>(&api::current_session)), true);

// Returns what made the body stop early, if that was an inconsistency.
const char* run_body(const Arena::Body& body, GDI_Transaction transaction) {
    try {
        body(Client(transaction));
        return nullptr;
    } catch (const Inconsistency& inconsistency) {
        return inconsistency.what;
    }
}

void check_committed(const char* inconsistency) {
    if (inconsistency != nullptr) throw Violation(fmt::format("a transaction committed although {}", inconsistency));
}

// Carries a body, and what it throws, through the C interface.
struct Errand {
    const Arena::Body& body;
    const char* inconsistency = nullptr;
    std::exception_ptr exception = nullptr;

    static int run(GDI_Transaction transaction, void* context) {
        Errand& errand = *static_cast<Errand*>(context);
        try {
            errand.inconsistency = run_body(errand.body, transaction);
            return GDI_SUCCESS;
        } catch (const Refusal& refusal) {
            return refusal.code;
        } catch (...) {
            errand.exception = std::current_exception();
            return -1;
        }
    }
};

}  // namespace

Arena::Arena(collectives::Communicator& communicator, Sizes sizes)
    : communicator_(communicator),
      tickets_(communicator),
      scope_(communicator),
      random_(communicator.job().random()),
      may_run_short_(sizes.memory_size != 0) {
    Random common = testing::common_random(communicator);
    locking_quarters_ = std::array<uint64_t, 5>{0, 0, 1, 2, 4}[common.below(5)];
    const DatabaseOptions options{
        .block_size =
            sizes.block_size != 0 ? sizes.block_size : std::array<uint64_t, 4>{128, 176, 256, 512}[common.below(4)],
        .memory_size = may_run_short_ ? sizes.memory_size : kAmpleMemory,
        .read_mode = locking_quarters_ == 4 ? ReadMode::locking : ReadMode::optimistic,
        .table_roots = sizes.table_roots != 0 ? sizes.table_roots : 1U << (2 * common.below(3))};

    // The number of roots is no public setting.
    std::unique_ptr<Database> database;
    testing::require(Database::create(communicator, options, database));
    engine_ = database.get();
    testing::require(scope_.session().adopt(std::move(database), database_));
    for (size_t i = 0; i < labels_.size(); ++i)
        call(GDI_CreateLabel(std::to_string(i).c_str(), database_, &labels_[i]));
    call(GDI_CreatePropertyType("data", GDI_SINGLE_ENTITY, GDI_UINT64_T, GDI_NO_SIZE_LIMIT, 0, database_, &data_));
}

size_t Arena::some_padding() {
    return one_in(3) ? below(engine_->pool().block_size() / 2) : below(3);
}

Outcome Arena::attempt(const Body& body) {
    GDI_Transaction transaction = GDI_TRANSACTION_NULL;
    call(GDIX_StartTransaction(database_, below(4) < locking_quarters_ ? GDIX_READ_LOCKING : GDIX_READ_OPTIMISTIC,
                               &transaction));
    Outcome outcome = Outcome::aborted;
    try {
        const char* inconsistency = run_body(body, transaction);
        if (inconsistency != nullptr || !one_in(16)) {
            call(GDI_CloseTransaction(&transaction, GDI_TRANSACTION_COMMIT));
            check_committed(inconsistency);
            return Outcome::committed;
        }
    } catch (const Refusal&) {
        outcome = judge_refusal();
    }
    if (transaction != GDI_TRANSACTION_NULL) call(GDI_CloseTransaction(&transaction, GDI_TRANSACTION_ABORT));
    return outcome;
}

Outcome Arena::judge_refusal() const {
    if (last_error_cause() == GDIX_ERROR_CONFLICT) return Outcome::conflict;
    always(may_run_short_, last_message());
    return Outcome::shortage;
}

void Arena::insist(const Body& body) {
    Errand errand{body};
    const int code = GDIX_RunTransaction(database_, Errand::run, &errand);
    if (errand.exception) std::rethrow_exception(errand.exception);
    try {
        call(code);
    } catch (const Refusal&) {
        throw Violation("a transaction never got through: " + last_message());
    }
    check_committed(errand.inconsistency);
}

void Arena::peek(const Body& body) {
    const auto abort = [](GDI_Transaction* handle) { GDI_CloseTransaction(handle, GDI_TRANSACTION_ABORT); };
    GDI_Transaction transaction = GDI_TRANSACTION_NULL;
    call(GDIX_StartTransaction(database_, GDIX_READ_OPTIMISTIC, &transaction));
    const std::unique_ptr<GDI_Transaction, decltype(abort)> closer(&transaction, abort);
    body(Client(transaction));
}

void Arena::survey(const Body& body) {
    GDI_Transaction transaction = GDI_TRANSACTION_NULL;
    call(GDI_StartCollectiveTransaction(database_, &transaction));
    check_committed(run_body(body, transaction));
    call(GDI_CloseCollectiveTransaction(&transaction, GDI_TRANSACTION_COMMIT));
}

// It backs off only a little, since conflicts are what it is after.
void Arena::race(uint64_t steps, const std::function<Outcome()>& step) {
    communicator_.barrier();
    bool committed = false;
    uint64_t conflicts_in_a_row = 0;
    for (uint64_t done = 0, part = testing::steps_per_rank(job(), steps); done < part || !committed; ++done) {
        const fabric::Duration start = job().now();
        const Outcome outcome = step();
        committed = committed || outcome == Outcome::committed;
        conflicts_in_a_row = outcome == Outcome::conflict ? conflicts_in_a_row + 1 : 0;
        if (conflicts_in_a_row < 2) continue;
        const fabric::Duration took = std::min<fabric::Duration>(job().now() - start, std::chrono::milliseconds(1));
        job().sleep(took * below(2 * conflicts_in_a_row));
    }
    communicator_.barrier();
}

AuditTotals Arena::audit() {
    AuditTotals totals;
    testing::require(gdi::audit(*engine_, totals));
    return totals;
}

}  // namespace gdi::checkers
