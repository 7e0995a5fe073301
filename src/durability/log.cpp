#include "durability/log.hpp"

#include <algorithm>

#include "durability/directory.hpp"

namespace gdi::durability {
namespace {

Status unknown_commit(const Status& cause) {
    return error(GDIX_ERROR_OUTCOME_UNKNOWN,
                 "the commit may or may not have taken effect: {}; reopen the database to find out", cause.message());
}

}  // namespace

Status LogWriter::create(Folder& folder, const FileId& id, Sync sync) {
    GDI_TRY(frames_.create(folder, id, sync == Sync::periodic ? Folder::Use::write_often : Folder::Use::write));
    GDI_TRY(frames_.file().lock(Sharing::exclusive));
    GDI_TRY(sync_now());
    // The next commit hears of a failure.
    if (sync == Sync::periodic) timer_ = folder.repeat([this] { static_cast<void>(this->sync()); });
    return {};
}

Status LogWriter::end() {
    if (broken()) return trouble_;
    if (const Status status = frames_.end(synced_.load(std::memory_order_relaxed)); !status.ok()) {
        return take_back(status);
    }
    written_.store(frames_.size(), std::memory_order_release);
    if (timer_) return {};
    const Status status = sync_now();
    return status.ok() ? Status() : unknown_commit(status);
}

// A write that failed may still have written all of the record.
Status LogWriter::take_back(const Status& cause) {
    const Status shortened = frames_.file().truncate(frames_.size());
    if (shortened.ok() && sync_now().ok()) return cause;
    const std::lock_guard guard(syncing_);
    if (!broken()) trouble_ = cause;
    broken_.store(true, std::memory_order_release);
    return unknown_commit(cause);
}

Status LogWriter::sync() {
    return !broken() && written_.load() == synced_.load() ? Status() : sync_now();
}

Status LogWriter::sync_now() {
    const std::lock_guard guard(syncing_);
    if (broken()) return trouble_;
    const uint64_t written = written_.load(std::memory_order_acquire);
    trouble_ = frames_.file().sync();
    if (trouble_.ok()) {
        synced_.store(written);
    } else {
        broken_.store(true, std::memory_order_release);
    }
    return trouble_;
}

Status LogReader::open(Folder& folder, const FileId& id, fabric::Job& job) {
    constexpr size_t kReadAhead = size_t{1} << 20;
    offset_ = kFirstFrame;
    return when_unlocked(folder, job, [&] { return frames_.open(folder, id, kReadAhead); });
}

Status LogReader::next(std::optional<Frame>& record) {
    GDI_TRY(frames_.read(offset_, record));
    if (record) offset_ = record->end;
    return {};
}

Status LogReader::check_tail(bool& torn) {
    torn = false;
    std::optional<Frame> later;
    for (uint64_t at = offset_; at < frames_.size(); at = later ? later->end : at + kFrameAlignment) {
        if (!torn) {
            Bytes word;
            GDI_TRY(frames_.view(at, std::min(kFrameAlignment, frames_.size() - at), word));
            torn = !same_bytes(word, bytes_of(uint64_t{0}).first(word.size()));
        }
        // A header is witness enough, since damage may reach into the later record too.
        GDI_TRY(frames_.peek(at, later));
        if (later && later->synced > offset_ && later->synced <= at) {
            return damaged(shown(), fmt::format("the record at byte {} is unreadable, and is not the last", offset_));
        }
        if (later) GDI_TRY(frames_.read(at, later));
    }
    return {};
}

}  // namespace gdi::durability
