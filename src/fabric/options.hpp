// The settings of a job.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace gdi::fabric {

using Duration = std::chrono::nanoseconds;

// Lets tests reach, on one machine, the code that clusters and RDMA hardware run. Not for users.
struct Pretence {
    // GDI_TEST_HOSTS: the ranks are dealt in blocks to this many hosts, which talk over loopback.
    uint32_t hosts = 1;
    // The rest are the words of GDI_TEST_QUIRKS, separated by commas.
    bool nic_atomics = false;
    bool unconfirmed_delivery = false;
    // Virtual addresses and keys chosen by the provider.
    bool basic_registration = false;
    // Short messages and a short queue.
    bool tight_limits = false;
};

struct JobOptions {
    // GDI_PROVIDER: a provider's name, "mapped" or "auto".
    std::string provider = "auto";
    // GDI_INTERFACE and GDI_DOMAIN: the network interfaces, and the provider's domains, among which a rank takes the
    // nearest. Names are separated by commas, and none leaves the choice open.
    std::string interface = {};
    std::string domain = {};
    // GDI_TIMEOUT: how long a rank on another host may stay unreachable before it is lost.
    Duration timeout = std::chrono::seconds(8);
    Pretence pretend = {};

    // Reads GDI_PROVIDER and the other settings. Throws Failure on a bad value.
    static JobOptions from_environment();
};

}  // namespace gdi::fabric
