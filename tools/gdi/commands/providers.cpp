// gdi providers: what works on this host, and why the rest does not.
#include <fmt/format.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "fabric/bootstrap.hpp"
#include "fabric/survey.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

const char* self_test_result(const fabric::ProviderReport& report) {
    if (!report.self_test) return "not run";
    return *report.self_test ? "passed" : "failed";
}

std::string providers_as_json(const std::vector<fabric::ProviderReport>& reports) {
    using Json = nlohmann::ordered_json;
    const auto text_or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
    Json providers = Json::array();
    for (const fabric::ProviderReport& report : reports) {
        providers.push_back({{"name", report.name},
                             {"usable", report.usable()},
                             {"problem", text_or_null(report.problem)},
                             {"self_test", self_test_result(report)},
                             {"devices", report.devices},
                             {"device", text_or_null(report.device)},
                             {"device_problems", report.device_problems},
                             {"modes", report.modes}});
    }
    const Json all = {{"libfabric", text_or_null(reports.back().library)}, {"providers", providers}};
    return all.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string providers_as_text(const std::vector<fabric::ProviderReport>& reports) {
    std::string text;
    const auto detail = [&](std::string_view label, const std::string& value) {
        if (!value.empty()) text += fmt::format("{:<8} {}: {}\n", "", label, value);
    };
    for (const fabric::ProviderReport& report : reports) {
        text += fmt::format("{:<8} {}\n", report.name, report.usable() ? "works" : "unusable: " + report.problem);
        detail("devices", fmt::format("{}", fmt::join(report.devices, ", ")));
        if (!report.self_test) continue;
        if (!report.device.empty())
            detail("modes", report.modes.empty() ? "none" : fmt::format("{}", fmt::join(report.modes, ", ")));
        detail("self-test", self_test_result(report) + (report.device.empty() ? "" : " on " + report.device));
        for (const auto& [device, problem] : report.device_problems) detail(device + " is unusable", problem);
    }
    if (!reports.back().library.empty()) text += fmt::format("libfabric {}\n", reports.back().library);
    return text;
}

class ProvidersCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"providers", "Test which providers work on this host, and say why the rest do not",
                "gdi providers\ngdi providers --domain mlx5_1 --json"};
    }
    void declare(Flags& /*flags*/) override {}
    Status run(const CommonFlags& common) override {
        if (fabric::launched_rank() != Rank{0}) return {};
        const std::vector<fabric::ProviderReport> reports =
            fabric::survey_providers(fabric::JobOptions::from_environment());
        std::fputs((common.json ? providers_as_json(reports) : providers_as_text(reports)).c_str(), stdout);
        return {};
    }
};

}  // namespace

std::unique_ptr<Subcommand> make_providers() {
    return std::make_unique<ProvidersCommand>();
}

}  // namespace gdi::command
