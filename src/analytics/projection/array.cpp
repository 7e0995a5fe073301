#include "analytics/projection/array.hpp"

#include <sys/mman.h>

namespace gdi::analytics {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;

}  // namespace

void* allocate_array(size_t size) {
    if (size < kHugePage) return ::operator new(size);
    void* array = ::operator new(size, std::align_val_t{kHugePage});
    // Only advice: without huge pages all is as before.
    madvise(array, size / kHugePage * kHugePage, MADV_HUGEPAGE);
    return array;
}

void free_array(void* array, size_t size) noexcept {
    if (size < kHugePage) return ::operator delete(array);
    ::operator delete(array, std::align_val_t{kHugePage});
}

}  // namespace gdi::analytics
