// How a process finds the other ranks of its job.
#pragma once

#include <memory>

#include "fabric/exchange.hpp"
#include "fabric/rank.hpp"

namespace gdi::fabric {

// exchange() throws a Failure that names the rank when the launcher reports one lost.
class Bootstrap : public Exchange {
public:
    virtual Rank rank() const = 0;
    virtual uint32_t size() const = 0;
};

// Whether a PMIx launcher started this process.
bool under_launcher();

// Joins the launcher's job, or makes a job of one rank where there is none. Throws Failure.
std::unique_ptr<Bootstrap> join_launcher();

}  // namespace gdi::fabric
