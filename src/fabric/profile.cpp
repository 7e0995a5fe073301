#include "fabric/profile.hpp"

#include <array>

namespace gdi::fabric {
namespace {

constexpr std::array kProfiles = {
    // The NIC executes atomics, and its compare-swap is not coherent with the CPU's.
    Profile{.name = "cxi", .libfabric_name = "cxi", .medium = Medium::rdma, .confirms_delivery = true},
    Profile{
        .name = "efa", .libfabric_name = "efa", .medium = Medium::rdma, .cpu_atomics = true, .confirms_delivery = true},
    // Accepts FI_DELIVERY_COMPLETE, but completes a write as soon as the remote NIC has acknowledged it.
    Profile{.name = "verbs",
            .libfabric_name = "verbs;ofi_rxm",
            .medium = Medium::rdma,
            .cpu_atomics = true,
            .can_block = true},
    Profile{.name = "shm",
            .libfabric_name = "shm",
            .medium = Medium::host,
            .cpu_atomics = true,
            .confirms_delivery = true,
            .pins_memory = false,
            .shares_queues = true,
            .max_ranks = 256},
    // The native tcp provider has no atomics; rxm adds them.
    Profile{.name = "tcp",
            .libfabric_name = "tcp;ofi_rxm",
            .medium = Medium::ip,
            .cpu_atomics = true,
            .confirms_delivery = true,
            .can_block = true,
            .pins_memory = false,
            .one_stream = true},
    // Under manual progress its blocking read spins, and its descriptor wakes for completions only.
    Profile{.name = "sockets",
            .libfabric_name = "sockets",
            .medium = Medium::ip,
            .cpu_atomics = true,
            .confirms_delivery = true,
            .pins_memory = false},
};

}  // namespace

std::span<const Profile> known_profiles() {
    return kProfiles;
}

Profile find_profile(std::string_view name) {
    for (const Profile& profile : kProfiles) {
        if (name == profile.name || name == profile.libfabric_name) return profile;
    }
    return {.name = name, .libfabric_name = name};
}

}  // namespace gdi::fabric
