// One rank's log: a record for each commit.
//
// 1. A record says how much of the log had been synced when it was written. Bytes that make no record are thus damage
//    if a later record vouches for them, and otherwise a torn tail.
// 2. After a failed sync nothing is known of the bytes since the last good one, and a later sync would not say. So the
//    failure stands for the life of the writer.
#pragma once

#include <atomic>
#include <mutex>

#include "durability/frames.hpp"
#include "fabric/job.hpp"

namespace gdi::durability {

class LogWriter {
public:
    // The empty log is synced, and locked for the life of the writer.
    Status create(Folder& folder, const FileId& id, Sync sync);

    // For the next record.
    Encoder& begin() { return frames_.begin(); }
    // Appends that record, and syncs it unless that is done periodically. After GDIX_ERROR_OUTCOME_UNKNOWN it may be in
    // the log; after any other error it is not, and never will be.
    Status end();
    Status sync();

    bool empty() const { return frames_.size() == kFirstFrame; }
    // If so, no record will be taken any more.
    bool broken() const { return broken_.load(std::memory_order_acquire); }

private:
    Status take_back(const Status& cause);
    Status sync_now();

    FrameWriter frames_;
    // Guards syncs and `trouble_`, which does not change once `broken_` is set.
    std::mutex syncing_;
    Status trouble_;
    std::atomic<bool> broken_ = false;
    std::atomic<uint64_t> written_ = kFirstFrame;
    std::atomic<uint64_t> synced_ = 0;
    std::unique_ptr<Timer> timer_;
};

class LogReader {
public:
    // Fails with GDI_ERROR_FILE_IN_USE if its writer still lives.
    Status open(Folder& folder, const FileId& id, fabric::Job& job);
    // Yields nothing after the last whole record.
    Status next(std::optional<Frame>& record);
    // Once next() has yielded nothing: fails if the rest is damage, and says whether it is more than zeros.
    Status check_tail(bool& torn);

    // Of the record that comes next.
    uint64_t offset() const { return offset_; }
    const std::string& shown() const { return frames_.shown(); }

private:
    FrameReader frames_;
    uint64_t offset_ = kFirstFrame;
};

}  // namespace gdi::durability
