#include "fabric/ofi/discovery.hpp"

#include <fmt/format.h>
#include <net/if.h>

#include <algorithm>

#include "fabric/native/interfaces.hpp"
#include "fabric/ofi/device.hpp"
#include "fabric/ofi/query.hpp"

namespace gdi::fabric::ofi {
namespace {

using Devices = std::vector<Device>;

// A list of names that the user gave.
struct Naming {
    std::string_view setting;
    std::string_view list;

    std::vector<std::string> names() const {
        std::vector<std::string> names;
        for (size_t start = 0; !list.empty() && start <= list.size(); start += names.back().size() + 1) {
            names.emplace_back(list.substr(start, list.find(',', start) - start));
        }
        return names;
    }
    Status refuse(const std::string& name, std::string_view because) const {
        return error(GDI_ERROR_ARGUMENT, "{} names {}, {}", setting, printable(name), because);
    }
};

Naming named_interfaces(const EndpointRequest& request) {
    return {"--interface or GDI_INTERFACE", request.interface};
}

Naming named_domains(const EndpointRequest& request) {
    return {"--domain or GDI_DOMAIN", request.domain};
}

std::string list_of(const Devices& devices) {
    std::vector<std::string_view> names;
    names.reserve(devices.size());
    for (const Device& device : devices) names.push_back(device.domain);
    return names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", "));
}

// efa's domain for the card efa_0 is efa_0-rdm.
bool goes_by(const Device& device, const std::string& name) {
    return device.domain == name || device.card.name == name;
}

Devices ip_devices() {
    Devices devices;
    for (const NetworkInterface& interface : network_interfaces()) {
        devices.push_back({.domain = interface.name, .card = {interface.name}, .address = interface.address});
    }
    return devices;
}

// Keeps the devices that any of the names stands for. Each name must stand for one.
template <class Matches, class Excuse>
Status keep_named(Devices& devices, const Naming& naming, Matches matches, Excuse excuse) {
    if (naming.list.empty()) return {};
    std::vector<bool> wanted(devices.size());
    for (const std::string& name : naming.names()) {
        const auto found = std::ranges::find_if(devices, [&](Device& device) { return matches(device, name); });
        if (found == devices.end()) return naming.refuse(name, excuse(name));
        if (found->down) return naming.refuse(name, "whose link is down; check its cable and port, or name another");
        wanted[found - devices.begin()] = true;
    }
    Devices kept;
    for (size_t i = 0; i < devices.size(); ++i) {
        if (wanted[i]) kept.push_back(std::move(devices[i]));
    }
    devices = std::move(kept);
    return {};
}

// Left alone, the IP providers take the first interface that is not loopback, even for a job on one host. Their
// domains are the interfaces. Two of those seldom share a network, so only the user can offer a choice.
Status choose_address(const EndpointRequest& request, std::string& address) {
    if (!request.interface.empty() || !request.domain.empty()) {
        Devices devices = ip_devices();
        const auto excuse = [&](const std::string& name) {
            const bool down =
                if_nametoindex(name.c_str()) != 0 && std::ranges::count(ip_devices(), name, &Device::domain) == 0;
            return fmt::format("which is {}; choose among: {}", down ? "down or has no address" : "no usable interface",
                               list_of(devices));
        };
        GDI_TRY(keep_named(devices, named_interfaces(request), goes_by, excuse));
        GDI_TRY(keep_named(devices, named_domains(request), goes_by, excuse));
        address = take_nearest(std::move(devices), request).address;
        return {};
    }
    address = "127.0.0.1";
    if (request.loopback) return {};
    const std::vector<NetworkInterface> interfaces = network_interfaces();
    const auto first = std::ranges::find(interfaces, false, &NetworkInterface::loopback);
    if (first == interfaces.end()) return error(GDI_ERROR_RESOURCE, "no network interface but loopback is up");
    address = first->address;
    return {};
}

Status discover_by_address(const EndpointRequest& request, Info& info) {
    std::string address;
    GDI_TRY(choose_address(request, address));
    info = query(request, address);
    return info ? Status() : explain_absence(request);
}

// RoCE and IP over InfiniBand listen on the interface's address, which the device then takes.
bool take_address_of(const std::string& interface, const EndpointRequest& request, Device& device) {
    const Devices interfaces = ip_devices();
    const auto found = std::ranges::find(interfaces, interface, &Device::domain);
    const Info info = found != interfaces.end() ? query(request, found->address) : nullptr;
    if (!info) return false;
    Device listening = device_of(*info);
    if (listening.domain != device.domain) return false;
    device = std::move(listening);
    return true;
}

Status keep_usable(const EndpointRequest& request, Devices& devices) {
    if (request.interface.empty() && request.domain.empty()) {
        const std::string all = list_of(devices);
        keep_main_network(devices);
        if (!devices.empty()) return {};
        return error(GDI_ERROR_RESOURCE, "the link of every device is down ({}); check the cables and ports", all);
    }
    std::optional<Topology> topology;
    const auto serves = [&](Device& device, const std::string& interface) {
        if (listens_on_ip(*device.info))
            return take_address_of(interface, request, device) || goes_by(device, interface);
        if (goes_by(device, interface)) return true;
        if (!topology) topology.emplace();
        return topology->same_card(device.card, {interface});
    };
    const auto excuse = [&](const std::string&) { return "which matches none of its devices: " + list_of(devices); };
    GDI_TRY(keep_named(devices, named_domains(request), goes_by, excuse));
    return keep_named(devices, named_interfaces(request), serves, excuse);
}

}  // namespace

Status discover(const Setup& setup, const EndpointRequest& request, Info& info) {
    GDI_TRY(setup.load());
    if (request.profile.medium == Medium::ip) return discover_by_address(request, info);
    info = query(request, {});
    if (!info) return explain_absence(request);
    if (request.profile.medium == Medium::host) return {};
    const bool open_to_anyone = request.profile.medium == Medium::unknown && listens_on_ip(*info);
    if (open_to_anyone && request.interface.empty() && request.domain.empty())
        return discover_by_address(request, info);

    Devices devices = devices_in(*info);
    GDI_TRY(keep_usable(request, devices));
    info = take_nearest(std::move(devices), request).info;
    return {};
}

}  // namespace gdi::fabric::ofi
