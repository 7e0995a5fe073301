#include "fabric/native/local_memory.hpp"

#include <fmt/core.h>
#include <hwloc.h>
#include <linux/mempolicy.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <climits>

#include "fabric/native/host.hpp"

namespace gdi::fabric {

std::vector<unsigned> local_nodes(const CpuSet& cpus, const std::string& folder) {
    // Nodes are listed in the same notation as processors.
    const CpuSet all(read_kernel_file(folder + "/has_memory"));
    const int count = hwloc_bitmap_weight(all.get());
    if (count < 2) return {};
    std::vector<unsigned> local;
    bool any_remote = false;
    for (int node = hwloc_bitmap_first(all.get()); node >= 0; node = hwloc_bitmap_next(all.get(), node)) {
        const CpuSet theirs(read_kernel_file(fmt::format("{}/node{}/cpulist", folder, node)));
        if (hwloc_bitmap_intersects(theirs.get(), cpus.get()) != 0) {
            local.push_back(static_cast<unsigned>(node));
        } else if (hwloc_bitmap_iszero(theirs.get()) == 0) {
            any_remote = true;
        }
    }
    return any_remote ? local : std::vector<unsigned>();
}

void prefer_nodes(MutableBytes memory, std::span<const unsigned> nodes) {
    constexpr int kPreferMany = 5;  // MPOL_PREFERRED_MANY, since Linux 5.15
    constexpr size_t kBits = sizeof(long) * CHAR_BIT;
    int policy = MPOL_DEFAULT;
    if (nodes.empty() || syscall(SYS_get_mempolicy, &policy, nullptr, 0UL, nullptr, 0UL) != 0) return;
    if (policy != MPOL_DEFAULT) return;

    std::vector<unsigned long> mask(nodes.back() / kBits + 1);
    for (const unsigned node : nodes) mask[node / kBits] |= 1UL << node % kBits;
    const auto apply = [&](long mode) {
        return syscall(SYS_mbind, memory.data(), memory.size(), mode, mask.data(), mask.size() * kBits + 1, 0UL) == 0;
    };
    // Memory without a preference is only slower, so a refusal is no error.
    if (!apply(nodes.size() == 1 ? MPOL_PREFERRED : kPreferMany)) apply(MPOL_INTERLEAVE);
}

}  // namespace gdi::fabric
