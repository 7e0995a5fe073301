#include "api/session.hpp"

#include <algorithm>
#include <new>
#include <utility>

namespace gdi::api {
namespace {

constexpr uint64_t kUidTags = (uint64_t{1} << (64 - bgdl::Pointer::kBits)) - 1;

// Runs `finally` after `work`, whether that returns or throws.
template <class Work, class Finally>
Status with_ending(Work&& work, Finally&& finally) {
    Status status;
    try {
        status = work();
    } catch (...) {
        finally();
        throw;
    } finally();
    return status;
}

}  // namespace

Session* current_session = nullptr;

Session::Session() = default;
Session::~Session() = default;

void Session::start(const fabric::JobOptions& options) {
    has_run_ = true;
    own_job_ = fabric::Job::start(options);
    own_communicator_ = std::make_unique<collectives::Communicator>(*own_job_);
    start(*own_communicator_);
}

void Session::start(collectives::Communicator& communicator) {
    has_run_ = true;
    communicator_ = &communicator;
}

Status Session::finish() {
    const auto free_all = [&]() -> Status {
        communicator_->job().check();
        if (const Status same = communicator_->require_same("GDI_Finalize", {}); !same.ok()) {
            communicator_->job().fail(same);
        }
        Status first_failure;
        for (const auto& database : databases_) {
            if (!database->database) continue;
            Status status = free(*database);
            if (first_failure.ok()) first_failure = std::move(status);
        }
        return first_failure;
    };
    return with_ending(free_all, [&] {
        transactions_.clear();
        databases_.clear();
        communicator_ = nullptr;
        own_communicator_.reset();
        own_job_.reset();
    });
}

bool Session::is_uid_tag(uint64_t tag) const {
    return std::ranges::any_of(databases_, [&](const auto& open) { return open->database && open->uid_tag == tag; });
}

Status Session::adopt(std::unique_ptr<Database> database, GDI_Database& handle) {
    auto unused = std::ranges::find_if(databases_, [](const auto& open) { return !open->database; });
    if (unused == databases_.end()) {
        if (databases_.size() == kUidTags)
            return error(GDI_ERROR_RESOURCE, "at most {} databases can be open", kUidTags);
        unused = databases_.insert(databases_.end(), std::make_unique<OpenDatabase>());
        (*unused)->slot = static_cast<uint16_t>(databases_.size() - 1);
    }
    OpenDatabase& open = **unused;
    do {
        open.uid_tag = (1 + databases_adopted_++ % kUidTags) << bgdl::Pointer::kBits;
    } while (is_uid_tag(open.uid_tag));
    open.database = std::move(database);
    handle = open.handle(Kind::database).as<GDI_Database>();
    return {};
}

Status Session::free(OpenDatabase& database) {
    if (communicator_->job().failed()) {
        drop(database);
        return {};
    }
    const auto close = [&]() -> Status {
        for (OpenTransaction* open : transactions_of(database)) GDI_TRY(end(*open, false));
        return database.database->close();
    };
    return with_ending(close, [&] { drop(database); });
}

void Session::drop(OpenDatabase& database) {
    for (const auto& open : transactions_) {
        if (open->owner != &database) continue;
        open->transaction.reset();
        open->owner = nullptr;
        ++open->generation;
        unused_transactions_.push_back(open->slot);
    }
    // The database goes last, since what belongs to it may refer to it.
    const std::unique_ptr<Database> last = std::move(database.database);
    OpenDatabase next;
    next.slot = database.slot;
    next.generation = static_cast<uint16_t>(database.generation + 1);
    database = std::move(next);
}

Status Session::add_transaction(OpenDatabase& database) {
    if (unused_transactions_.empty()) {
        if (transactions_.size() == Handle::kSlots) {
            return error(GDI_ERROR_RESOURCE, "a rank can have at most {} transactions open", Handle::kSlots);
        }
        transactions_.push_back(std::make_unique<OpenTransaction>());
        transactions_.back()->slot = static_cast<uint16_t>(transactions_.size() - 1);
        unused_transactions_.push_back(transactions_.back()->slot);
    }
    OpenTransaction& open = *transactions_[unused_transactions_.back()];
    open.transaction = std::make_unique<Transaction>(*database.database);
    open.owner = &database;
    unused_transactions_.pop_back();
    database.idle_transactions.push_back(open.slot);
    return {};
}

Status Session::begin(OpenDatabase& database, ReadMode mode, OpenTransaction*& open) {
    if (database.idle_transactions.empty()) [[unlikely]]
        GDI_TRY(add_transaction(database));
    open = transactions_[database.idle_transactions.back()].get();
    GDI_TRY(open->transaction->start(mode));
    database.idle_transactions.pop_back();
    return {};
}

Status Session::end(OpenTransaction& open, bool commit) {
    ++open.generation;
    open.owner->idle_transactions.push_back(open.slot);
    if (commit) return open.transaction->commit();
    open.transaction->abort();
    return {};
}

std::vector<OpenTransaction*> Session::transactions_of(const OpenDatabase& database) const {
    std::vector<OpenTransaction*> found;
    for (const auto& open : transactions_) {
        if (open->owner == &database && is_open(*open)) found.push_back(open.get());
    }
    return found;
}

int Session::report(Status status) noexcept {
    last_error_ = std::move(status);
    return last_error_.code() == GDIX_ERROR_CONFLICT ? GDI_ERROR_TRANSACTION_CRITICAL : last_error_.code();
}

int Session::report_exception() noexcept {
    try {
        try {
            throw;
        } catch (const Failure& failure) {
            return report(failure.status());
        } catch (const std::bad_alloc&) {
            return report(error(GDI_ERROR_NO_MEMORY, "this rank has run out of memory"));
        } catch (const std::exception& other) {
            return report(error(GDI_ERROR_INTERN, "internal error: {}", other.what()));
        }
    } catch (...) {
        last_error_ = {};
        return GDI_ERROR_UNKNOWN;
    }
}

SessionScope::SessionScope(collectives::Communicator& communicator)
    : outer_(std::exchange(current_session, &session_)), exceptions_(std::uncaught_exceptions()) {
    session_.start(communicator);
}

SessionScope::~SessionScope() {
    try {
        if (session_.running() && std::uncaught_exceptions() == exceptions_) static_cast<void>(session_.finish());
    } catch (...) {
        // The job has failed, and its next wait says so.
        session_.report_exception();
    }
    current_session = outer_;
}

}  // namespace gdi::api
