#include <algorithm>

#include "fabric/native/interfaces.hpp"
#include "fabric/ofi/discovery.hpp"
#include "fabric/ofi/endpoint.hpp"

namespace gdi::fabric::ofi {
namespace {

constexpr std::array<std::pair<int, std::string_view>, 5> kModeNames = {{{FI_MR_LOCAL, "FI_MR_LOCAL"},
                                                                         {FI_MR_VIRT_ADDR, "FI_MR_VIRT_ADDR"},
                                                                         {FI_MR_ALLOCATED, "FI_MR_ALLOCATED"},
                                                                         {FI_MR_PROV_KEY, "FI_MR_PROV_KEY"},
                                                                         {FI_MR_ENDPOINT, "FI_MR_ENDPOINT"}}};

std::vector<std::string> devices_of(const Profile& profile, const fi_info& list) {
    std::vector<std::string> devices;
    if (profile.medium == Medium::ip) {
        // The query was for loopback alone.
        for (const NetworkInterface& interface : network_interfaces()) devices.push_back(interface.name);
        return devices;
    }
    for (const fi_info* each = &list; each != nullptr; each = each->next) {
        const char* name = each->domain_attr->name;
        if (name != nullptr && std::find(devices.begin(), devices.end(), name) == devices.end())
            devices.emplace_back(name);
    }
    return devices;
}

}  // namespace

Status describe_provider(const Profile& profile, ProviderReport& report) {
    const Setup setup(1);
    Info info;
    GDI_TRY(discover(setup, {profile, Rank{0}, 1, {}, true, false}, info));
    report.devices = devices_of(profile, *info);
    for (const auto& [bit, name] : kModeNames) {
        if ((registration_modes(*info) & bit) != 0) report.modes.emplace_back(name);
    }
    return {};
}

}  // namespace gdi::fabric::ofi
