// The host's network interfaces.
#pragma once

#include <string>
#include <vector>

namespace gdi::fabric {

struct NetworkInterface {
    std::string name;
    std::string address;  // numeric
    bool loopback;
};

// Those that are up, each once, with its IPv4 address if it has one.
std::vector<NetworkInterface> network_interfaces();

}  // namespace gdi::fabric
