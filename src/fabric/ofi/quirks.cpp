#include "fabric/ofi/quirks.hpp"

#include <sys/resource.h>

#include <cstdlib>

namespace gdi::fabric::ofi {
namespace {

// Options of fi_efa(7), which headers before 1.18 lack.
constexpr int kEfaOptions = -(0xefa << 16);
constexpr int kEfaEmulatedWrite = kEfaOptions + 2;
constexpr int kEfaUseDeviceRdma = kEfaOptions + 4;
constexpr int kEfaWriteInOrder = kEfaOptions + 6;

std::string cure_for_pinning() {
    rlimit limit = {};
    if (getrlimit(RLIMIT_MEMLOCK, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return "; this provider pins memory, and the host or the NIC has no room for more: ask for less";
    return fmt::format(
        "; this provider pins memory, and the locked-memory limit is {} KiB: ask for less, or raise it with `ulimit -l "
        "unlimited` (srun passes on the limit of the shell that starts it, unless given --propagate=NONE)",
        limit.rlim_cur >> 10);
}

int set_switch(fid_ep& endpoint, int option, bool value) {
    return fi_setopt(&endpoint.fid, FI_OPT_ENDPOINT, option, &value, sizeof value);
}

// The device may deliver a write twice unless it grants this option, and a second copy could undo a later store.
// Writes that the provider emulates with messages land once.
Status make_efa_write_once(const Profile& profile, fid_ep& endpoint) {
    bool emulated = true;
    size_t size = sizeof emulated;
    // A library that does not know the question has no other writes.
    if (fi_getopt(&endpoint.fid, FI_OPT_ENDPOINT, kEfaEmulatedWrite, &emulated, &size) != 0 || emulated) return {};
    if (set_switch(endpoint, kEfaWriteInOrder, true) == 0) return {};
    // The user has insisted on the device.
    if (std::getenv("FI_EFA_USE_DEVICE_RDMA") != nullptr) return {};
    return check_call(profile, "fi_setopt", set_switch(endpoint, kEfaUseDeviceRdma, false));
}

}  // namespace

Status check_call(const Profile& profile, std::string_view call, ssize_t result) {
    if (result >= 0) return {};
    // Queues are pinned too, so any call may meet the limit. A limit of zero gives EPERM.
    const bool no_memory = result == -FI_ENOMEM || (profile.pins_memory && result == -FI_EPERM && call == "fi_mr_reg");
    std::string cure;
    if (no_memory && profile.pins_memory) {
        cure = cure_for_pinning();
    } else if (result == -FI_ENOSYS && profile.name == "cxi" && call == "fi_domain") {
        cure =
            "; the job has no VNI: start it with srun, which sets SLINGSHOT_VNIS, and on one node add "
            "--network=single_node_vni";
    }
    return error(no_memory ? GDI_ERROR_NO_MEMORY : GDI_ERROR_RESOURCE, "{} failed ({}){}", call, describe_error(result),
                 cure);
}

Status configure_endpoint(const Profile& profile, fid_ep& endpoint) {
    return profile.name == "efa" ? make_efa_write_once(profile, endpoint) : Status();
}

}  // namespace gdi::fabric::ofi
