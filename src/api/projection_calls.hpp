// The frames of calls on a projection.
#pragma once

#include "api/resolve.hpp"

namespace gdi::api {

Status resolve(Session& session, GDIX_Projection handle, OpenDatabase*& owner, const OpenProjection*& open);

// The transaction must be a collective one on that database.
Status require_collective(Session& session, const OpenDatabase& database, GDI_Transaction transaction);

// What a collective call on a projection works with.
struct ProjectionCall {
    Session& session;
    OpenDatabase& owner;
    const OpenProjection& open;
    const analytics::Projection& projection = *open.projection;

    // For an array with an element for each of this rank's vertices.
    Status require_array(const void* array, const char* name) const {
        return projection.size() == 0 ? Status() : require(array, name);
    }
};

// `check` judges this rank's own arguments. `work` runs if all ranks pass it and agree on the rest.
template <class Check, class Work, class... Same>
int call_projection(const char* name, GDIX_Projection handle, Check&& check, Work&& work, const Same&... same) {
    return call_among_ranks(name, [&](Session& session) -> Status {
        OpenDatabase* owner = nullptr;
        const OpenProjection* open = nullptr;
        if (const Status found = resolve(session, handle, owner, open); !found.ok()) {
            return enter_collective(session, name, found, {});
        }
        const ProjectionCall context{session, *owner, *open};
        Arguments arguments;
        arguments.add(handle);
        (arguments.add(same), ...);
        GDI_TRY(enter_collective(session, name, check(context), arguments));
        return work(context);
    });
}

}  // namespace gdi::api
