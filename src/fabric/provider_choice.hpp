// Which provider a job uses, and what users are told when there is none.
#pragma once

#include "fabric/platform.hpp"
#include "fabric/roster.hpp"

namespace gdi::fabric {

// Opens the named provider or, for "auto", the best RDMA provider. The profile may refer to `options`.
Status choose_provider(Platform& platform, const Roster& roster, const JobOptions& options, Profile& profile,
                       std::unique_ptr<Endpoint>& endpoint);

Status require_same_provider(std::string_view of_rank_zero, Rank rank, std::string_view of_rank);

}  // namespace gdi::fabric
