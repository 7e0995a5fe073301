#include "gdi/bulk/pages.hpp"

#include <sys/mman.h>

#include <new>

#include "base/bytes.hpp"

namespace gdi::bulk {

// Huge pages save most of the faults, and most of the TLB misses of scattered writes. They need alignment.
Pages::Pages(size_t size) : size_(size) {
    if (size == 0) return;
    const bool huge = size >= kHugePageSize;
    mapped_ = huge ? size + kHugePageSize : size;
    mapping_ = mmap(nullptr, mapped_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping_ == MAP_FAILED) throw std::bad_alloc();
    const auto start = reinterpret_cast<uintptr_t>(mapping_);
    data_ = static_cast<std::byte*>(mapping_) + (huge ? round_up(start, kHugePageSize) - start : 0);
    if (huge) madvise(data_, size / kHugePageSize * kHugePageSize, MADV_HUGEPAGE);
}

Pages::~Pages() {
    if (mapping_ != nullptr) munmap(mapping_, mapped_);
}

void Pages::release_before(size_t offset) {
    const size_t end = offset / kHugePageSize * kHugePageSize;
    if (end <= released_) return;
    madvise(data_ + released_, end - released_, MADV_DONTNEED);
    released_ = end;
}

void Pages::swap(Pages& other) noexcept {
    std::swap(mapping_, other.mapping_);
    std::swap(mapped_, other.mapped_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(released_, other.released_);
}

}  // namespace gdi::bulk
