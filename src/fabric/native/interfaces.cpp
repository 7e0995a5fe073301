#include "fabric/native/interfaces.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <ifaddrs.h>
#include <net/if.h>

#include <algorithm>
#include <array>
#include <memory>

#include "base/bytes.hpp"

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

Bytes address_bits(const sockaddr* address) {
    if (address == nullptr) return {};
    if (address->sa_family == AF_INET) return bytes_of(reinterpret_cast<const sockaddr_in*>(address)->sin_addr);
    if (address->sa_family == AF_INET6) return bytes_of(reinterpret_cast<const sockaddr_in6*>(address)->sin6_addr);
    return {};
}

std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> host_addresses() {
    ifaddrs* first = nullptr;
    return {getifaddrs(&first) == 0 ? first : nullptr, freeifaddrs};
}

}  // namespace

std::vector<NetworkInterface> network_interfaces() {
    const auto addresses = host_addresses();
    std::vector<NetworkInterface> found;
    for (const int family : {AF_INET, AF_INET6}) {
        for (const ifaddrs* each = addresses.get(); each != nullptr; each = each->ifa_next) {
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

std::string subnet_of(const sockaddr& address) {
    const Bytes bits = address_bits(&address);
    const auto addresses = host_addresses();
    for (const ifaddrs* each = addresses.get(); each != nullptr && !bits.empty(); each = each->ifa_next) {
        const Bytes mask = address_bits(each->ifa_netmask);
        if (!same_bytes(address_bits(each->ifa_addr), bits) || mask.size() != bits.size()) continue;
        std::string subnet;
        for (size_t i = 0; i < bits.size(); ++i)
            subnet += fmt::format("{:02x}", std::to_integer<int>(bits[i] & mask[i]));
        return subnet;
    }
    return {};
}

}  // namespace gdi::fabric
