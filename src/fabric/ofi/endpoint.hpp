// The endpoint over libfabric.
#pragma once

#include "fabric/platform.hpp"
#include "fabric/survey.hpp"

namespace gdi::fabric::ofi {

// The platform supplies the entropy for keys, and must outlive the endpoint.
Status open_endpoint(const EndpointRequest& request, Platform& platform, std::unique_ptr<Endpoint>& endpoint);

// Fills in the devices and modes without opening anything, or says why the provider is not on offer.
Status describe_provider(const EndpointRequest& request, ProviderReport& report);

}  // namespace gdi::fabric::ofi
