// Stands in until the PMIx client exists: delete this file then.
#include "fabric/lone_bootstrap.hpp"

namespace gdi::fabric {

bool under_launcher() {
    return false;
}

std::unique_ptr<Bootstrap> join_launcher() {
    return std::make_unique<LoneBootstrap>();
}

}  // namespace gdi::fabric
