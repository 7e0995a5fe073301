// The lock words of everything that one transaction has read or will write, and whether it can still commit.
//
// 1. Only reads wait, only for writers, and only for a bounded time. Writers never wait, so nothing deadlocks.
// 2. Reads are validated after all write locks are held. Between those two moments the transaction takes effect.
// 3. A writer that gives up has written nothing, and leaves the version as it was.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gdi/database/database.hpp"
#include "gdi/holders/guard.hpp"

namespace gdi {

// Paces a read that meets a writer.
class Patience {
public:
    explicit Patience(fabric::Job& job) : waiter_(job) {}

    // Pauses, and returns whether to try again. The limit outlasts a commit that syncs a slow disk.
    bool wait() {
        waiter_.pause();
        return waiter_.elapsed() < std::chrono::seconds(2);
    }

private:
    fabric::Waiter waiter_;
};

class LockSet {
public:
    explicit LockSet(fabric::Job& job) : job_(job) {}

    void start(ReadMode mode) { mode_ = mode; }
    ReadMode mode() const { return mode_; }

    // Why the transaction cannot commit, if that is known already.
    const Status& fate() const { return fate_; }
    // Both record the fate, and return it.
    [[gnu::cold, gnu::noinline]] Status doom(Status reason);
    [[gnu::cold, gnu::noinline]] Status conflict(std::string_view what);

    // The guard must stay where it is until release().
    void add(Guard& guard) {
        if (mode_ != ReadMode::collective) guards_.push_back(&guard);
    }

    // A vacant block stays vacant of the vertex that it held, so it needs no guard, but seeing it is a read.
    void note_vacancy(bgdl::Primary block) { vacancies_.push_back(block); }

    // Together they are all that was read.
    std::span<Guard* const> guards() const { return guards_; }
    std::span<const bgdl::Primary> vacancies() const { return vacancies_; }

    // Posts the request for a share, whose answer arrives in `guard.result`.
    static void share(Guard& guard);
    // After the await: fails if the word has too many readers.
    Status check_share(Guard& guard);
    static void end_share(Guard& guard);

    // Succeeds if these have not changed since they were read, which vouches for whatever was fetched meanwhile.
    Status confirm(std::span<Guard* const> guards);

    // Asks for all write locks, and awaits whatever else is posted with them. Returns how many were refused.
    size_t lock();
    // Gives up the write locks of an optimistic transaction, and forgets the guards that were refused.
    void withdraw();
    // Checks every read that no lock protects.
    Status validate();
    // A single read happened at a single moment.
    bool is_lone_read() const { return guards_.size() <= (vacancies_.empty() ? 1U : 0U); }
    bgdl::Version highest_version() const;

    // Posts the release of all locks. After a commit, everything written gets its version.
    void release(std::optional<bgdl::Version> committed);
    // Forgets everything. Nothing may be held, unless the job has failed.
    void clear();

private:
    fabric::Job& job_;
    ReadMode mode_ = ReadMode::optimistic;
    std::vector<Guard*> guards_;
    std::vector<bgdl::Primary> vacancies_;
    Status fate_;
};

}  // namespace gdi
