#include "gdi/transactions/lock_set.hpp"

#include <algorithm>

namespace gdi {

Status LockSet::doom(Status reason) {
    if (fate_.ok()) fate_ = std::move(reason);
    return fate_;
}

Status LockSet::conflict(std::string_view what) {
    return doom(error(GDIX_ERROR_CONFLICT, "conflict with another transaction: {}; try again", what));
}

void LockSet::share(Guard& guard) {
    guard.lock.share(guard.result);
    guard.sharing = true;
}

Status LockSet::check_share(Guard& guard) {
    if (guard.result.readers() < bgdl::LockWord::kMaxReaders) return {};
    end_share(guard);
    return conflict("too many transactions hold a lock on the same data");
}

// Only a refused share needs its own answer here, and check_share() ends that at once.
void LockSet::end_share(Guard& guard) {
    if (guard.sharing) guard.lock.end_share(guard.result);
    guard.sharing = false;
}

Status LockSet::confirm(std::span<Guard* const> guards) {
    if (mode_ != ReadMode::optimistic) return {};
    for (Patience patience(job_);;) {
        for (Guard* guard : guards) guard->lock.read(guard->result);
        job_.await();
        bool undecided = false;
        for (const Guard* guard : guards) {
            if (guard->result.version() != guard->version) return conflict("it changed data while this one read it");
            undecided = undecided || guard->result.has_writer();
        }
        if (!undecided) return {};
        if (!patience.wait()) return conflict("it keeps data locked");
    }
}

size_t LockSet::lock() {
    for (Guard* guard : guards_) {
        if (guard->to_write) guard->lock.try_write(guard->version, guard->sharing, guard->result);
    }
    job_.await();
    size_t refused = 0;
    for (Guard* guard : guards_) {
        if (!guard->to_write) continue;
        guard->writing = bgdl::Lock::granted(guard->version, guard->sharing, guard->result);
        guard->sharing = guard->sharing && !guard->writing;
        guard->result = {};
        refused += guard->writing ? 0 : 1;
    }
    return refused;
}

void LockSet::withdraw() {
    std::erase_if(guards_, [](const Guard* guard) { return guard->to_write && !guard->writing; });
    for (Guard* guard : guards_) {
        if (guard->writing) guard->lock.end_write(guard->version, guard->version);
        guard->writing = false;
    }
}

Status LockSet::validate() {
    const auto unprotected = [](const Guard* guard) { return !guard->sharing && !guard->writing; };
    for (Guard* guard : guards_) {
        if (unprotected(guard)) guard->lock.read(guard->result);
    }
    job_.await();
    for (const Guard* guard : guards_) {
        if (unprotected(guard) && !guard->result.rests_at(guard->version)) {
            return conflict("it has changed data that this one read");
        }
    }
    return {};
}

bgdl::Version LockSet::highest_version() const {
    bgdl::Version highest = 0;
    for (const bgdl::Primary vacancy : vacancies_) highest = std::max(highest, vacancy.version);
    for (const Guard* guard : guards_) highest = std::max(highest, guard->version);
    return highest;
}

void LockSet::release(std::optional<bgdl::Version> committed) {
    for (Guard* guard : guards_) {
        if (guard->writing) guard->lock.end_write(guard->version, committed.value_or(guard->version));
        guard->writing = false;
        end_share(*guard);
    }
    guards_.clear();
}

void LockSet::clear() {
    guards_.clear();
    vacancies_.clear();
    fate_ = {};
}

}  // namespace gdi
