#include "fabric/native/interfaces.hpp"
#include "fabric/ofi/device.hpp"
#include "fabric/ofi/discovery.hpp"
#include "fabric/ofi/endpoint.hpp"
#include "fabric/ofi/query.hpp"

namespace gdi::fabric::ofi {
namespace {

constexpr std::array<std::pair<int, std::string_view>, 6> kModeNames = {{{FI_MR_LOCAL, "FI_MR_LOCAL"},
                                                                         {FI_MR_RAW, "FI_MR_RAW"},
                                                                         {FI_MR_VIRT_ADDR, "FI_MR_VIRT_ADDR"},
                                                                         {FI_MR_ALLOCATED, "FI_MR_ALLOCATED"},
                                                                         {FI_MR_PROV_KEY, "FI_MR_PROV_KEY"},
                                                                         {FI_MR_ENDPOINT, "FI_MR_ENDPOINT"}}};

void list_devices(const EndpointRequest& request, ProviderReport& report) {
    if (request.profile.medium == Medium::ip) {
        for (const NetworkInterface& interface : network_interfaces()) report.devices.push_back(interface.name);
    } else if (const Info list = query(request, {})) {
        for (const Device& device : devices_in(*list)) {
            report.devices.push_back(device.domain);
            if (device.down) report.device_problems[device.domain] = "its link is down";
        }
    }
}

}  // namespace

Status describe_provider(const EndpointRequest& request, ProviderReport& report) {
    const Setup setup(1);
    GDI_TRY(setup.load());
    report.library = library_version();
    list_devices(request, report);
    Info info;
    GDI_TRY(discover(setup, request, info));
    report.device = device_of(*info).domain;
    for (const auto& [bit, name] : kModeNames) {
        if ((registration_modes(*info) & bit) != 0) report.modes.emplace_back(name);
    }
    return {};
}

}  // namespace gdi::fabric::ofi
