#include "fabric/ofi/endpoint.hpp"

namespace gdi::fabric::ofi {

Status open_endpoint(const EndpointRequest&, Platform&, std::unique_ptr<Endpoint>&) {
    return error(GDI_ERROR_RESOURCE, "this build has only the mapped path");
}

bool offers(const Profile&) {
    return false;
}

}  // namespace gdi::fabric::ofi
