// What we must know about a provider beyond what it reports. Adding a fabric means adding a profile.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace gdi::fabric {

inline constexpr std::string_view kAuto = "auto";
inline constexpr std::string_view kMapped = "mapped";

enum class Medium : uint8_t {
    host,  // reaches only the ranks of one host
    ip,    // listens on an address, without authentication
    rdma,  // "auto" may choose it
    unknown,
};

// The defaults are the careful choices, which a provider without a profile gets.
struct Profile {
    std::string_view name = {};            // as users write it
    std::string_view libfabric_name = {};  // as fi_getinfo wants it
    Medium medium = Medium::unknown;
    // Remote atomics run on the target's CPU, so they may share a word with the CPU atomics of the mapped path.
    bool cpu_atomics = false;
    // A write's completion proves that its bytes are visible. Otherwise a read from the same rank has to follow.
    bool confirms_delivery = false;
    // The completion queue has a descriptor that also wakes for other ranks' requests.
    bool can_block = false;
    // Registered memory is resident, counts against the locked-memory limit, and must keep its pages.
    bool pins_memory = true;
    // Each endpoint is a file in /dev/shm, guarded by a spin lock that its peers take too.
    bool shares_queues = false;
    // Writes and reads to a rank share one stream of bytes, so their data keeps its order without acknowledgements.
    bool one_stream = false;
    uint32_t max_ranks = UINT32_MAX;
};

// The RDMA providers come first, best first.
std::span<const Profile> known_profiles();

// Accepts either name of a provider. The careful profile of an unknown one refers to `name`.
Profile find_profile(std::string_view name);

}  // namespace gdi::fabric
