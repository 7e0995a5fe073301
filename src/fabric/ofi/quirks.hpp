// What particular providers need besides their profile, and what their errors mean.
#pragma once

#include <rdma/fi_endpoint.h>

#include "fabric/ofi/library.hpp"
#include "fabric/profile.hpp"

namespace gdi::fabric::ofi {

// Turns a negative result into an error, with the cure where one is known.
Status check_call(const Profile& profile, std::string_view call, ssize_t result);

// Sets the provider's own options, before the endpoint is enabled.
Status configure_endpoint(const Profile& profile, fid_ep& endpoint);

}  // namespace gdi::fabric::ofi
