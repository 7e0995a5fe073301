// Asks libfabric for a provider that does all we need, on the right interface.
#pragma once

#include "fabric/endpoint.hpp"
#include "fabric/ofi/library.hpp"

namespace gdi::fabric::ofi {

// The list starts with the domain to use; the provider's other domains may follow.
Status discover(const Setup& setup, const EndpointRequest& request, Info& info);

// The FI_MR_ bits that the provider requires.
int registration_modes(const fi_info& info);

}  // namespace gdi::fabric::ofi
