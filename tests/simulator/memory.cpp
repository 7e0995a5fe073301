#include "simulator/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>

namespace gdi::simulator {

Tearing::Tearing(Dice& dice, const std::byte* shared, size_t size) {
    constexpr size_t kWord = sizeof(uint64_t);
    const size_t skew = reinterpret_cast<uintptr_t>(shared) % kWord;
    const size_t boundaries = (skew + size - 1) / kWord;
    pieces_[left_++] = {0, size};
    for (size_t cuts = boundaries == 0 ? 0 : dice.below(kMostPieces); cuts > 0; --cuts) {
        // Versions, lengths and checksums tend to lie near the ends.
        const size_t near_end = dice.below(std::min<size_t>(boundaries, 4));
        const size_t anywhere = dice.below(boundaries);
        const size_t cut = (dice.pick({near_end, boundaries - 1 - near_end, anywhere, anywhere}) + 1) * kWord - skew;
        for (Piece& piece : std::span(pieces_.data(), left_)) {
            if (cut <= piece.start || cut >= piece.start + piece.size) continue;
            pieces_[left_++] = {cut, piece.start + piece.size - cut};
            piece.size = cut - piece.start;
            break;
        }
    }
    for (size_t i = left_; i > 1; --i) std::swap(pieces_[i - 1], pieces_[dice.below(i)]);
}

struct Memory::Mapping {
    Mapping(Memory& of, Rank rank, std::byte* start, uint64_t length)
        : memory(of), owner(rank), data(start), size(length), handle(of.by_handle_.size()) {
        memory.by_address_[data] = this;
    }
    Mapping(const Mapping&) = delete;
    Mapping& operator=(const Mapping&) = delete;
    ~Mapping() {
        memory.by_address_.erase(data);
        munmap(data, size);
    }

    Memory& memory;
    Rank owner;
    std::byte* data;
    uint64_t size;
    size_t handle;
    std::unordered_map<uint64_t, Executor> atomic_words;
};

class Memory::Attachment final : public fabric::Segment {
public:
    explicit Attachment(std::shared_ptr<Mapping> mapping) : mapping_(std::move(mapping)) {}

    std::byte* data() const override { return mapping_->data; }

    Buffer handle() const override {
        const Bytes bytes = bytes_of(mapping_->handle);
        return {bytes.begin(), bytes.end()};
    }

    void release(uint64_t offset, uint64_t size) override {
        const auto page = static_cast<uint64_t>(getpagesize());
        const uint64_t end = offset + size;
        const uint64_t first = std::min(round_up(offset, page), end);
        const uint64_t last = std::max(end / page * page, first);
        std::memset(data() + offset, 0, first - offset);
        if (last > first) madvise(data() + first, last - first, MADV_DONTNEED);
        std::memset(data() + last, 0, end - last);
    }

private:
    std::shared_ptr<Mapping> mapping_;
};

Status Memory::create(Rank owner, uint64_t size, std::unique_ptr<fabric::Segment>& segment) {
    void* start = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED) return error(GDI_ERROR_NO_MEMORY, "the simulated host has no room for it");
    // Ranks touch few pages, far apart.
    madvise(start, size, MADV_NOHUGEPAGE);
    auto mapping = std::make_shared<Mapping>(*this, owner, static_cast<std::byte*>(start), size);
    by_handle_.push_back(mapping);
    segment = std::make_unique<Attachment>(std::move(mapping));
    return {};
}

Status Memory::attach(Bytes handle, std::unique_ptr<fabric::Segment>& segment) {
    std::shared_ptr<Mapping> mapping = by_handle_.at(load<size_t>(handle.data())).lock();
    if (!mapping) return error(GDI_ERROR_RESOURCE, "the segment's creator has let it go");
    segment = std::make_unique<Attachment>(std::move(mapping));
    return {};
}

void Memory::add_usage(Rank owner, Usage& usage) const {
    const auto page = static_cast<uint64_t>(getpagesize());
    for (const auto& [start, mapping] : by_address_) {
        if (mapping->owner != owner) continue;
        usage.segment_bytes += mapping->size;
        std::vector<unsigned char> pages(divide_up(mapping->size, page));
        if (mincore(mapping->data, mapping->size, pages.data()) != 0) continue;
        for (const unsigned char state : pages) usage.resident_bytes += (state & 1U) * page;
    }
}

Memory::Mapping& Memory::mapping_at(const std::byte* place) {
    return *std::prev(by_address_.upper_bound(place))->second;
}

void Memory::write(std::byte* to, Bytes from) {
    if (same_bytes({to, from.size()}, from)) return;
    copy_bytes(to, from);
    scheduler_.note_change();
    const Rank owner = mapping_at(to).owner;
    if (scheduler_.running_rank() != owner) scheduler_.signal(*scheduler_.process(owner).main);
}

uint64_t Memory::fetch_add(Executor executor, std::byte* word, uint64_t addend) {
    note_atomic(executor, word);
    const auto previous = load<uint64_t>(word);
    write(word, bytes_of(previous + addend));
    return previous;
}

uint64_t Memory::compare_swap(Executor executor, std::byte* word, uint64_t expected, uint64_t desired) {
    note_atomic(executor, word);
    const auto previous = load<uint64_t>(word);
    if (previous == expected) write(word, bytes_of(desired));
    return previous;
}

void Memory::note_atomic(Executor executor, const std::byte* word) {
    if (!nic_has_atomics_) return;
    Mapping& mapping = mapping_at(word);
    const auto offset = static_cast<uint64_t>(word - mapping.data);
    if (mapping.atomic_words.try_emplace(offset, executor).first->second == executor) return;
    scheduler_.stop(fmt::format("both CPU and NIC atomics touched the word at offset {} of a window of rank {}", offset,
                                number(mapping.owner)));
}

}  // namespace gdi::simulator
