#include "fabric/provider_choice.hpp"

namespace gdi::fabric {
namespace {

Status check_reach(const Profile& profile, const Roster& roster) {
    if ((profile.medium == Medium::host || profile.name == kMapped) && !roster.one_host()) {
        return error(GDI_ERROR_ARGUMENT, "it works within one host, and this job spans several");
    }
    if (roster.size > profile.max_ranks) {
        return error(GDI_ERROR_ARGUMENT, "it takes at most {} ranks, and this job has {}", profile.max_ranks,
                     roster.size);
    }
    return {};
}

std::string working_providers(Platform& platform, const Roster& roster, std::string_view except) {
    std::string list(roster.one_host() ? kMapped : "");
    for (const Profile& profile : known_profiles()) {
        if (profile.name == except || !check_reach(profile, roster).ok() || !platform.offers(profile)) continue;
        list += list.empty() ? "" : ", ";
        list += profile.name;
    }
    return list.empty() ? "none" : list;
}

Status open_provider(Platform& platform, const Roster& roster, const JobOptions& options, Profile& profile,
                     std::unique_ptr<Endpoint>& endpoint) {
    GDI_TRY(check_reach(profile, roster));
    const Pretence& pretend = options.pretend;
    profile.cpu_atomics = profile.cpu_atomics && !pretend.nic_atomics;
    profile.confirms_delivery = profile.confirms_delivery && !pretend.unconfirmed_delivery;
    const bool loopback = roster.one_host() || pretend.hosts > 1;
    return platform.open_endpoint({profile, roster.size, options.interface, options.domain, loopback,
                                   pretend.basic_registration, roster.processes, roster.place_of(roster.rank)},
                                  endpoint);
}

Status refuse_provider(Platform& platform, const Roster& roster, std::string_view name, const Status& reason) {
    // Rank 0 speaks for all when all fail, and then no rank is special.
    const std::string where = roster.rank == Rank{0} ? "" : fmt::format(" on rank {}", number(roster.rank));
    return error(reason.code(), "cannot use provider {}{}: {}; these work here: {}", printable(name), where,
                 reason.message(), working_providers(platform, roster, find_profile(name).name));
}

Status open_best_rdma(Platform& platform, const Roster& roster, const JobOptions& options, Profile& profile,
                      std::unique_ptr<Endpoint>& endpoint) {
    std::string reasons;
    for (const Profile& candidate : known_profiles()) {
        if (candidate.medium != Medium::rdma) continue;
        profile = candidate;
        const Status opened = open_provider(platform, roster, options, profile, endpoint);
        if (opened.ok()) return {};
        // The host has this fabric, and its trouble has a cure. A lesser one must not hide that.
        if (opened.code() != GDI_ERROR_ARGUMENT && platform.offers(candidate))
            return refuse_provider(platform, roster, candidate.name, opened);
        reasons += fmt::format("{}{}: {}", reasons.empty() ? "" : "; ", candidate.name, opened.message());
    }
    return error(GDI_ERROR_RESOURCE,
                 "the job spans hosts, but rank {} has no RDMA provider ({}); to accept a slower network, name its "
                 "provider with --provider or GDI_PROVIDER; these work here: {}",
                 number(roster.rank), reasons, working_providers(platform, roster, {}));
}

}  // namespace

Status choose_provider(Platform& platform, const Roster& roster, const JobOptions& options, Profile& profile,
                       std::unique_ptr<Endpoint>& endpoint) {
    if (options.provider == kAuto) return open_best_rdma(platform, roster, options, profile, endpoint);
    profile = find_profile(options.provider);
    const Status opened = open_provider(platform, roster, options, profile, endpoint);
    return opened.ok() ? Status() : refuse_provider(platform, roster, options.provider, opened);
}

Status require_same_provider(std::string_view of_rank_zero, Rank rank, std::string_view of_rank) {
    if (of_rank == of_rank_zero) return {};
    return error(GDI_ERROR_NOT_SAME,
                 "ranks chose different providers: {} on rank 0 and {} on rank {}; give every rank the same "
                 "--provider or GDI_PROVIDER",
                 printable(of_rank_zero), printable(of_rank), number(rank));
}

}  // namespace gdi::fabric
