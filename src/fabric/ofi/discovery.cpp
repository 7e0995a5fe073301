#include "fabric/ofi/discovery.hpp"

#include <cstring>

#include "fabric/native/interfaces.hpp"

namespace gdi::fabric::ofi {
namespace {

// The oldest interface that has all we use, so that newer libraries keep its behaviour.
constexpr uint32_t kApiVersion = FI_VERSION(1, 11);
constexpr int kBasicModes = FI_MR_VIRT_ADDR | FI_MR_ALLOCATED | FI_MR_PROV_KEY;
// FI_MR_BASIC, whose name 2.x deprecates. It is the one way to demand those modes rather than offer them.
constexpr int kDemandBasicModes = 1;

Info hints_for(const EndpointRequest& request) {
    Info hints(functions().dupinfo(nullptr));
    if (!hints) throw std::bad_alloc();
    hints->caps = FI_RMA | FI_ATOMIC | FI_READ | FI_WRITE | FI_REMOTE_READ | FI_REMOTE_WRITE;
    // Only what we implement: a provider may switch on whatever is offered.
    hints->mode = FI_CONTEXT | FI_CONTEXT2;
    hints->domain_attr->mr_mode =
        request.basic_registration ? kDemandBasicModes : kBasicModes | FI_MR_LOCAL | FI_MR_ENDPOINT;
    hints->domain_attr->threading = FI_THREAD_DOMAIN;
    hints->domain_attr->data_progress = FI_PROGRESS_MANUAL;
    hints->domain_attr->resource_mgmt = FI_RM_ENABLED;
    hints->domain_attr->av_type = FI_AV_TABLE;
    hints->ep_attr->type = FI_EP_RDM;
    hints->tx_attr->op_flags = FI_DELIVERY_COMPLETE;
    hints->fabric_attr->prov_name = strdup(std::string(request.profile.libfabric_name).c_str());
    return hints;
}

// An empty address leaves the choice to the provider.
Info query(const EndpointRequest& request, const std::string& address) {
    const Info hints = hints_for(request);
    fi_info* found = nullptr;
    const int result = address.empty() ? functions().getinfo(kApiVersion, nullptr, nullptr, 0, hints.get(), &found)
                                       : functions().getinfo(kApiVersion, address.c_str(), nullptr,
                                                             FI_SOURCE | FI_NUMERICHOST, hints.get(), &found);
    Info info(result == 0 ? found : nullptr);
    if (!info) return nullptr;
    // libfabric also reads a name as a pattern, such as "^tcp" for any other provider.
    const std::string_view granted = info->fabric_attr->prov_name;
    const std::string_view wanted = request.profile.libfabric_name;
    if (granted != wanted && granted.substr(0, granted.find(';')) != wanted) return nullptr;
    return info;
}

bool listens_on_ip(const fi_info& info) {
    return info.addr_format == FI_SOCKADDR || info.addr_format == FI_SOCKADDR_IN || info.addr_format == FI_SOCKADDR_IN6;
}

// Left alone, the IP providers take the first interface that is not loopback, even for a job on one host.
Status choose_address(const EndpointRequest& request, std::string& address) {
    if (request.interface.empty() && request.loopback) {
        address = "127.0.0.1";
        return {};
    }
    std::string names;
    for (const NetworkInterface& interface : network_interfaces()) {
        if (request.interface.empty() ? !interface.loopback : interface.name == request.interface) {
            address = interface.address;
            return {};
        }
        names += (names.empty() ? "" : ", ") + interface.name;
    }
    if (request.interface.empty()) return error(GDI_ERROR_RESOURCE, "no network interface but loopback is up");
    return error(GDI_ERROR_ARGUMENT, "GDI_INTERFACE is {}, but the interfaces that are up are: {}",
                 printable(request.interface), names);
}

Status no_device() {
    return error(GDI_ERROR_RESOURCE, "libfabric {}.{} lacks it, or it has no device here with RMA and atomics",
                 FI_MAJOR(functions().version()), FI_MINOR(functions().version()));
}

Status discover_by_address(const EndpointRequest& request, Info& info) {
    std::string address;
    GDI_TRY(choose_address(request, address));
    info = query(request, address);
    return info ? Status() : no_device();
}

Status discover_by_domain(const EndpointRequest& request, Info& info) {
    info = query(request, {});
    if (!info) return no_device();
    if (request.interface.empty() || request.profile.medium == Medium::host) return {};
    for (const fi_info* each = info.get(); each != nullptr; each = each->next) {
        if (each->domain_attr->name == nullptr || each->domain_attr->name != request.interface) continue;
        info.reset(functions().dupinfo(each));
        return info ? Status() : no_device();
    }
    // RoCE and IP over InfiniBand also go by the name of their network interface.
    if (listens_on_ip(*info) && discover_by_address(request, info).ok()) return {};
    return error(GDI_ERROR_ARGUMENT, "GDI_INTERFACE is {}, which is none of its devices; `gdi providers` lists them",
                 printable(request.interface));
}

}  // namespace

Status discover(const Setup& setup, const EndpointRequest& request, Info& info) {
    GDI_TRY(setup.load());
    if (request.profile.medium == Medium::ip) return discover_by_address(request, info);
    GDI_TRY(discover_by_domain(request, info));
    const bool open_to_anyone = request.profile.medium == Medium::unknown && listens_on_ip(*info);
    return open_to_anyone && request.interface.empty() ? discover_by_address(request, info) : Status();
}

int registration_modes(const fi_info& info) {
    const int modes = info.domain_attr->mr_mode;
    return (modes & kDemandBasicModes) != 0 ? (modes & ~kDemandBasicModes) | kBasicModes : modes;
}

}  // namespace gdi::fabric::ofi
