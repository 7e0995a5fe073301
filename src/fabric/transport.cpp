#include "fabric/transport.hpp"

namespace gdi::fabric {
namespace {

using Kind = Operation::Kind;

// The staging buffer: a cache line for each slot's atomic, then the two halves.
constexpr size_t kLine = 64;
constexpr size_t kWord = sizeof(uint64_t);
constexpr size_t kHalvesStart = kTransferTags * kLine;
constexpr size_t kHalfSize = size_t{512} << 10;
constexpr size_t kStagingSize = kHalvesStart + 2 * kHalfSize;
constexpr size_t kLargestChunk = kHalfSize / 2;

}  // namespace

Transport::Transport(Job& job, Link& link, Counters& counters, EndpointLimits limits)
    : job_(job),
      link_(link),
      counters_(counters),
      chunk_size_(std::clamp(limits.max_message, kWord, kLargestChunk) / kWord * kWord),
      orders_puts_(limits.orders_puts && link.profile().confirms_delivery),
      slots_(std::clamp<size_t>(limits.max_in_flight, 2, kTransferTags)) {
    max_detached_ = slots_.size() / 2;
    for (auto tag = static_cast<uint32_t>(slots_.size()); tag-- > 0;) free_slots_.push_back(tag);
}

Status Transport::allocate() {
    return link_.allocate(kStagingSize, Access::local, staging_, region_);
}

template <class Ready>
void Transport::wait_until(Ready ready) {
    if (ready()) return;
    job_.check();
    for (Waiter waiter(job_); !ready();) waiter.pause();
}

void Transport::get(Target target, MutableBytes into) {
    transfer(Kind::get, target, {}, into);
}

void Transport::put(Target target, Bytes from) {
    transfer(Kind::put, target, from, {});
    if (!link_.profile().confirms_delivery) written_in_trip_.note(target, from);
}

void Transport::put_unconfirmed(Target target, Bytes from) {
    transfer(orders_puts_ ? Kind::put_in_order : Kind::put, target, from, {}, true);
    if (orders_puts_ || !link_.profile().confirms_delivery) written_unconfirmed_.note(target, from);
}

void Transport::order_puts() {
    if (!orders_puts_) confirm_puts();
}

void Transport::confirm_puts() {
    if (unconfirmed_ > 0) job_.check();
    if (unconfirmed_ > 0 && !orders_puts_) ++counters_.trips;
    wait_until([&] { return unconfirmed_ == 0; });
    if (!written_unconfirmed_.targets.empty()) read_back(written_unconfirmed_);
}

void Transport::transfer(Kind kind, Target target, Bytes from, MutableBytes into, bool unconfirmed) {
    const size_t total = from.size() + into.size();
    settle(target, total);
    for (size_t done = 0; done < total;) {
        // Chunks end on word boundaries, and words keep their alignment in staging, so that no word is torn here.
        const RemoteAddress remote = target.remote + done;
        const size_t skew = remote.address % kWord;
        const size_t size = std::min(total - done, chunk_size_ - skew);
        const uint32_t tag = take_slot();
        Slot& slot = slots_[tag];
        std::byte* staged = stage(slot, skew + size) + skew;
        slot.unconfirmed = unconfirmed;
        if (kind != Kind::get) {
            copy_bytes(staged, from.subspan(done, size));
        } else {
            slot.staged = staged;
            slot.destination = into.subspan(done, size);
        }
        post(kind, tag, {target.rank, remote}, staged, size);
        done += size;
    }
}

void Transport::atomic(Kind kind, Target target, AtomicWords words, uint64_t& previous) {
    post_atomic(kind, target, words, mutable_bytes_of(previous));
}

void Transport::add_detached(Target target, uint64_t addend) {
    wait_until([&] { return detached_.size() < max_detached_; });
    // It fetches, since only a result proves on every provider that the addition has happened.
    const uint32_t tag = post_atomic(Kind::fetch_add, target, {addend, 0, 0}, {});
    detached_.push_back({target, tag});
}

uint32_t Transport::post_atomic(Kind kind, Target target, AtomicWords words, MutableBytes previous) {
    settle(target, kWord);
    const uint32_t tag = take_slot();
    std::byte* staged = staging_ + tag * kLine;
    store(staged, words);
    slots_[tag] = {staged + offsetof(AtomicWords, previous), previous, kNoHalf, previous.empty()};
    post(kind, tag, target, staged, kWord);
    ++counters_.atomics;
    return tag;
}

void Transport::settle(Target target, uint64_t size) {
    const auto overlaps = [&](const Detached& addition) {
        const RemoteAddress& word = addition.target.remote;
        return addition.target.rank == target.rank && word.key == target.remote.key &&
               word.address < target.remote.address + size && target.remote.address < word.address + kWord;
    };
    wait_until([&] { return std::none_of(detached_.begin(), detached_.end(), overlaps); });
}

uint32_t Transport::take_slot() {
    wait_until([&] { return !free_slots_.empty(); });
    const uint32_t tag = free_slots_.back();
    free_slots_.pop_back();
    slots_[tag] = {};
    return tag;
}

std::byte* Transport::stage(Slot& slot, size_t size) {
    if (half_users_[half_] == 0) half_used_ = 0;
    if (half_used_ + size > kHalfSize) {
        half_ ^= 1U;
        wait_until([&] { return half_users_[half_] == 0; });
        half_used_ = 0;
    }
    std::byte* staged = staging_ + kHalvesStart + half_ * kHalfSize + half_used_;
    half_used_ += round_up(size, kLine);
    ++half_users_[half_];
    slot.half = half_;
    return staged;
}

void Transport::post(Kind kind, uint32_t tag, Target target, std::byte* local, size_t size) {
    if (job_.failed()) job_.check();
    const Operation operation = {kind, tag, target.rank, target.remote, local, size, region_.get()};
    wait_until([&] { return link_.post(operation); });
    ++counters_.operations;
    counters_.bytes += size;
    if (slots_[tag].unconfirmed) {
        ++unconfirmed_;
    } else if (!slots_[tag].detached) {
        ++awaited_;
        trip_open_ = true;
    }
}

void Transport::poll() {
    if (job_.failed()) return;
    link_.collect(completed_);
    for (const uint32_t tag : completed_) finish(tag);
    completed_.clear();
}

void Transport::finish(uint32_t tag) {
    const Slot& slot = slots_[tag];
    copy_bytes(slot.destination.data(), {slot.staged, slot.destination.size()});
    if (slot.half != kNoHalf) --half_users_[slot.half];
    if (slot.detached) {
        std::erase_if(detached_, [&](const Detached& addition) { return addition.tag == tag; });
    } else {
        --(slot.unconfirmed ? unconfirmed_ : awaited_);
    }
    free_slots_.push_back(tag);
}

void Transport::await() {
    finish_trip();
    if (!written_in_trip_.targets.empty()) read_back(written_in_trip_);
}

void Transport::drain() {
    await();
    wait_until([&] { return detached_.empty(); });
}

void Transport::finish_trip() {
    if (!trip_open_) return;
    wait_until([&] { return awaited_ == 0; });
    trip_open_ = false;
    ++counters_.trips;
}

void Transport::Written::note(Target target, Bytes from) {
    if (from.empty()) return;
    const Target last = {target.rank, target.remote + (from.size() - 1)};
    const uint32_t index = ranks.find(number(target.rank));
    if (index != IndexMap::kMissing) {
        targets[index] = last;
        return;
    }
    ranks.add(number(target.rank));
    targets.push_back(last);
}

// A read that is posted after a write has completed cannot overtake it on the way into the target's memory.
void Transport::read_back(Written& written) {
    for (const Target& target : written.targets) {
        const uint32_t tag = take_slot();
        post(Kind::get, tag, target, staging_ + tag * kLine, 1);
    }
    written.targets.clear();
    written.ranks.clear();
    finish_trip();
}

}  // namespace gdi::fabric
