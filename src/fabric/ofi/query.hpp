// Asks libfabric for a provider that does all we need.
#pragma once

#include "fabric/endpoint.hpp"
#include "fabric/ofi/library.hpp"

namespace gdi::fabric::ofi {

// Lists its domains, or those with this numeric IP address. Null if there are none.
Info query(const EndpointRequest& request, const std::string& address);

// Why query() found nothing.
Status explain_absence(const EndpointRequest& request);

// The FI_MR_ bits that the provider requires.
int registration_modes(const fi_info& info);

}  // namespace gdi::fabric::ofi
