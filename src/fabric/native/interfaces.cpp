#include "fabric/native/interfaces.hpp"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>

#include <algorithm>
#include <array>
#include <memory>

namespace gdi::fabric {
namespace {

// Empty for a link-local address, which means nothing on another host.
std::string numeric_address(const sockaddr* address) {
    std::array<char, INET6_ADDRSTRLEN> text = {};
    if (address->sa_family == AF_INET) {
        inet_ntop(AF_INET, &reinterpret_cast<const sockaddr_in*>(address)->sin_addr, text.data(), text.size());
    } else if (const in6_addr* six = &reinterpret_cast<const sockaddr_in6*>(address)->sin6_addr;
               !IN6_IS_ADDR_LINKLOCAL(six)) {
        inet_ntop(AF_INET6, six, text.data(), text.size());
    }
    return text.data();
}

}  // namespace

std::vector<NetworkInterface> network_interfaces() {
    ifaddrs* first = nullptr;
    if (getifaddrs(&first) != 0) return {};
    const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> owner(first, freeifaddrs);

    std::vector<NetworkInterface> found;
    for (const int family : {AF_INET, AF_INET6}) {
        for (const ifaddrs* each = first; each != nullptr; each = each->ifa_next) {
            if (each->ifa_addr == nullptr || each->ifa_addr->sa_family != family) continue;
            const auto same_name = [&](const NetworkInterface& known) { return known.name == each->ifa_name; };
            if ((each->ifa_flags & IFF_RUNNING) == 0 || std::any_of(found.begin(), found.end(), same_name)) continue;
            std::string address = numeric_address(each->ifa_addr);
            if (!address.empty())
                found.push_back({each->ifa_name, std::move(address), (each->ifa_flags & IFF_LOOPBACK) != 0});
        }
    }
    return found;
}

}  // namespace gdi::fabric
