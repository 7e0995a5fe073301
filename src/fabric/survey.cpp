#include "fabric/survey.hpp"

#include <algorithm>

#include "fabric/job.hpp"
#include "fabric/lone_bootstrap.hpp"
#include "fabric/ofi/endpoint.hpp"

namespace gdi::fabric {
namespace {

// Sets `passed` only if the provider opens.
Status try_lone_job(const EndpointRequest& request, Duration timeout, std::optional<bool>& passed) {
    try {
        Job::start(
            {std::string(request.profile.name), std::string(request.interface), std::string(request.domain), timeout},
            std::make_unique<LoneBootstrap>(), native_platform());
    } catch (const Failure& failure) {
        // If it does not even open, this gives the bare reason, without a job's advice on other providers.
        const std::unique_ptr<Platform> platform = native_platform();
        std::unique_ptr<Endpoint> endpoint;
        if (request.profile.name != kMapped) GDI_TRY(platform->open_endpoint(request, endpoint));
        passed = false;
        return failure.status();
    }
    passed = true;
    return {};
}

void try_other_devices(const Profile& profile, Duration timeout, ProviderReport& report) {
    for (const std::string& device : report.devices) {
        if (device == report.device || report.device_problems.contains(device)) continue;
        std::optional<bool> passed;
        const Status status = try_lone_job({.profile = profile, .domain = device}, timeout, passed);
        if (!status.ok()) report.device_problems[device] = status.message();
    }
}

ProviderReport survey_provider(const Profile& profile, const JobOptions& options) {
    const EndpointRequest request = {.profile = profile, .interface = options.interface, .domain = options.domain};
    ProviderReport report = {std::string(profile.name)};
    Status status = profile.name == kMapped ? Status() : ofi::describe_provider(request, report);
    if (status.ok()) status = try_lone_job(request, options.timeout, report.self_test);
    report.problem = status.message();
    const bool chosen_by_hand = !options.interface.empty() || !options.domain.empty();
    if (status.ok() && profile.medium == Medium::rdma && !chosen_by_hand)
        try_other_devices(profile, options.timeout, report);
    return report;
}

}  // namespace

std::vector<ProviderReport> survey_providers(const JobOptions& options) {
    std::vector<ProviderReport> reports = {survey_provider(find_profile(kMapped), options)};
    for (const Profile& profile : known_profiles()) reports.push_back(survey_provider(profile, options));
    const Profile named = find_profile(options.provider);
    if (named.name != kAuto && std::ranges::count(reports, named.name, &ProviderReport::name) == 0)
        reports.push_back(survey_provider(named, options));
    return reports;
}

}  // namespace gdi::fabric
