// Finds the device that a rank opens, given what the user has named.
#pragma once

#include "fabric/endpoint.hpp"
#include "fabric/ofi/library.hpp"

namespace gdi::fabric::ofi {

// GDI_ERROR_ARGUMENT means that the request names something that the provider does not have.
Status discover(const Setup& setup, const EndpointRequest& request, Info& info);

}  // namespace gdi::fabric::ofi
