// Lets a step that can fail on one rank alone stand between collectives.
#pragma once

#include <gdi/job.hpp>
#include <optional>

namespace gdi::queries {

// Collective. If the step throws an Error on any rank, all throw that of the lowest.
template <class Step>
void together(Step&& step) {
    std::optional<Error> own;
    try {
        step();
    } catch (const Error& thrown) {
        own = thrown;
    }
    const int first = allreduce(own ? rank() : ranks(), Op::min);
    if (first == ranks()) return;
    const int code = broadcast(own ? own->code() : GDI_SUCCESS, first);
    throw Error(code, broadcast(std::string(own ? own->what() : ""), first));
}

}  // namespace gdi::queries
