// The endpoint over libfabric.
#pragma once

#include "fabric/platform.hpp"

namespace gdi::fabric::ofi {

// The platform supplies the entropy for keys, and must outlive the endpoint.
Status open_endpoint(const EndpointRequest& request, Platform& platform, std::unique_ptr<Endpoint>& endpoint);

bool offers(const Profile& profile);

}  // namespace gdi::fabric::ofi
