#include "fabric/ofi/query.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace gdi::fabric::ofi {
namespace {

// Below this efa ignores the RDMA of some devices, and aborts on others. Later versions change structures that we use.
constexpr uint32_t kApiVersion = FI_VERSION(1, 18);
constexpr int kBasicModes = FI_MR_VIRT_ADDR | FI_MR_ALLOCATED | FI_MR_PROV_KEY;
// FI_MR_BASIC, whose name 2.x deprecates. It is the one way to demand those modes rather than offer them.
constexpr int kDemandBasicModes = 1;

std::string_view core_of(std::string_view provider) {
    return provider.substr(0, provider.find(';'));
}

Info hints_naming(std::string_view provider) {
    Info hints(functions().dupinfo(nullptr));
    if (!hints) throw std::bad_alloc();
    hints->fabric_attr->prov_name = strdup(std::string(provider).c_str());
    return hints;
}

Info hints_for(const EndpointRequest& request) {
    Info hints = hints_naming(request.profile.libfabric_name);
    hints->caps = FI_RMA | FI_ATOMIC | FI_READ | FI_WRITE | FI_REMOTE_READ | FI_REMOTE_WRITE;
    // Only what we implement: a provider may switch on whatever is offered.
    hints->mode = FI_CONTEXT | FI_CONTEXT2;
    hints->domain_attr->mr_mode =
        request.basic_registration ? kDemandBasicModes : kBasicModes | FI_MR_LOCAL | FI_MR_ENDPOINT | FI_MR_RAW;
    hints->domain_attr->threading = FI_THREAD_DOMAIN;
    hints->domain_attr->data_progress = FI_PROGRESS_MANUAL;
    hints->domain_attr->resource_mgmt = FI_RM_ENABLED;
    hints->domain_attr->av_type = FI_AV_TABLE;
    hints->ep_attr->type = FI_EP_RDM;
    hints->tx_attr->op_flags = FI_DELIVERY_COMPLETE;
    return hints;
}

Info ask(const fi_info& hints, const std::string& address) {
    const uint32_t version = std::min(kApiVersion, functions().version());
    fi_info* found = nullptr;
    const int result = address.empty() ? functions().getinfo(version, nullptr, nullptr, 0, &hints, &found)
                                       : functions().getinfo(version, address.c_str(), nullptr,
                                                             FI_SOURCE | FI_NUMERICHOST, &hints, &found);
    Info info(result == 0 ? found : nullptr);
    if (!info) return nullptr;
    // libfabric also reads a name as a pattern, such as "^tcp" for any other provider.
    const std::string_view granted = info->fabric_attr->prov_name;
    const std::string_view wanted = hints.fabric_attr->prov_name;
    if (granted != wanted && core_of(granted) != wanted) return nullptr;
    return info;
}

bool has_any_device(const Profile& profile) {
    const Info hints = hints_naming(core_of(profile.libfabric_name));
    hints->mode = ~uint64_t{0};
    hints->domain_attr->mr_mode = ~3;  // every mode, without the two demands
    return ask(*hints, {}) != nullptr;
}

}  // namespace

Info query(const EndpointRequest& request, const std::string& address) {
    return ask(*hints_for(request), address);
}

Status explain_absence(const EndpointRequest& request) {
    std::string reason = "lacks it, or it has no device here";
    if (has_any_device(request.profile)) {
        reason = "has a device for it, but offers no reliable endpoint with RMA and atomics there";
        if (request.profile.name == "verbs") reason += "; the port needs an IP address (IPoIB or RoCE)";
    }
    if (const char* filter = std::getenv("FI_PROVIDER"); filter != nullptr && *filter != 0)
        reason += fmt::format("; FI_PROVIDER is {}, which may hide it", printable(filter));
    return error(GDI_ERROR_RESOURCE, "libfabric {} {}", library_version(), reason);
}

int registration_modes(const fi_info& info) {
    const int modes = info.domain_attr->mr_mode;
    return (modes & kDemandBasicModes) != 0 ? (modes & ~kDemandBasicModes) | kBasicModes : modes;
}

}  // namespace gdi::fabric::ofi
