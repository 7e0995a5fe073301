#include "analytics/projection/array.hpp"

#include <sys/mman.h>

#include "base/huge_pages.hpp"

namespace gdi::analytics {

void* allocate_array(size_t size) {
    if (size < kHugePageSize) return ::operator new(size);
    void* array = ::operator new(size, std::align_val_t{kHugePageSize});
    // Only advice: without huge pages all is as before.
    madvise(array, size / kHugePageSize * kHugePageSize, MADV_HUGEPAGE);
    return array;
}

void free_array(void* array, size_t size) noexcept {
    if (size < kHugePageSize) return ::operator delete(array);
    ::operator delete(array, std::align_val_t{kHugePageSize});
}

}  // namespace gdi::analytics
