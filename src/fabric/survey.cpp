#include "fabric/survey.hpp"

#include "fabric/job.hpp"
#include "fabric/lone_bootstrap.hpp"
#include "fabric/ofi/endpoint.hpp"

namespace gdi::fabric {
namespace {

Status try_lone_job(std::string_view provider) {
    try {
        Job::start({.provider = std::string(provider)}, std::make_unique<LoneBootstrap>(), native_platform());
    } catch (const Failure& failure) {
        return failure.status();
    }
    return {};
}

}  // namespace

std::vector<ProviderReport> survey_providers() {
    std::vector<ProviderReport> reports = {
        {std::string(kMapped), std::string(try_lone_job(kMapped).message()), {}, {}}};
    for (const Profile& profile : known_profiles()) {
        ProviderReport& report = reports.emplace_back();
        report.name = profile.name;
        Status status = ofi::describe_provider(profile, report);
        if (status.ok()) status = try_lone_job(profile.name);
        report.problem = status.message();
    }
    return reports;
}

}  // namespace gdi::fabric
