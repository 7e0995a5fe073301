// The host's network interfaces.
#pragma once

#include <sys/socket.h>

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

// The subnet of one of this host's IP addresses, as hexadecimal digits that are equal for equal subnets. Empty for any
// other address.
std::string subnet_of(const sockaddr& address);

}  // namespace gdi::fabric
