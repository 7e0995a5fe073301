#include "fabric/native/cpu_set.hpp"

#include <hwloc.h>
#include <sched.h>

#include <array>
#include <climits>

namespace gdi::fabric {

void CpuSet::Free::operator()(hwloc_bitmap_s* bits) const {
    hwloc_bitmap_free(bits);
}

CpuSet::CpuSet(const std::string& list) : bits_(hwloc_bitmap_alloc()) {
    if (!bits_) throw std::bad_alloc();
    if (hwloc_bitmap_list_sscanf(get(), list.substr(0, list.find('\n')).c_str()) != 0) hwloc_bitmap_zero(get());
}

CpuSet CpuSet::of_process(pid_t pid) {
    constexpr size_t kMostCpus = 8192;
    std::array<unsigned long, kMostCpus / (sizeof(long) * CHAR_BIT)> mask = {};
    CpuSet cpus("");
    if (sched_getaffinity(pid, sizeof mask, reinterpret_cast<cpu_set_t*>(mask.data())) != 0 ||
        hwloc_bitmap_from_ulongs(cpus.get(), mask.size(), mask.data()) != 0) {
        hwloc_bitmap_fill(cpus.get());
    }
    return cpus;
}

}  // namespace gdi::fabric
