// What a GDIX_Projection stands for.
#pragma once

#include "analytics/projection/projection.hpp"

namespace gdi::api {

struct OpenProjection {
    std::shared_ptr<const analytics::Projection> projection;
    analytics::Partition partition{};
    // Whether they were asked for. A projection that was kept may have them anyway.
    bool weighted = false;

    Status require_weights() const {
        if (weighted) return {};
        return error(GDI_ERROR_NO_PROPERTY, "the projection has no weights; set params.weight when you make it");
    }
};

}  // namespace gdi::api
