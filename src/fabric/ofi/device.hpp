// Which of a provider's devices a rank uses. It opens that one alone, so its memory is exposed through one NIC.
#pragma once

#include "fabric/endpoint.hpp"
#include "fabric/native/topology.hpp"
#include "fabric/ofi/library.hpp"

namespace gdi::fabric::ofi {

struct Device {
    std::string domain;
    Card card;
    bool down = false;
    // Devices that differ in either may be unable to reach each other.
    std::string network = {};
    size_t speed = 0;
    // What opens it. An IP interface has only its address so far.
    Info info = {};
    std::string address = {};
};

bool listens_on_ip(const fi_info& info);

Device device_of(const fi_info& info);
// Each domain of the list once, as it is first offered.
std::vector<Device> devices_in(const fi_info& list);

// Of those whose link is up, keeps the ones on the network of the fastest. Ranks that choose among these can reach
// each other, and a slow card for management is left alone.
void keep_main_network(std::vector<Device>& devices);

// Takes this rank's among the devices, of which there must be one.
Device take_nearest(std::vector<Device> devices, const EndpointRequest& request);

}  // namespace gdi::fabric::ofi
