// Keeps a rank's shared memory beside its cores. Left alone, a page lands beside whichever rank touches it first.
//
// Every job does this, so it reads the kernel's short lists of nodes and does not load a whole Topology.
#pragma once

#include <vector>

#include "base/bytes.hpp"
#include "fabric/native/cpu_set.hpp"

namespace gdi::fabric {

// The memory nodes that have some of these cores. None if that is all of them, since there is then nothing to prefer.
std::vector<unsigned> local_nodes(const CpuSet& cpus, const std::string& folder = "/sys/devices/system/node");

// A preference only: when the nodes are full, others are used. It yields to a policy that the user has set, as with
// numactl. The memory starts on a page boundary, and the nodes ascend.
void prefer_nodes(MutableBytes memory, std::span<const unsigned> nodes);

}  // namespace gdi::fabric
