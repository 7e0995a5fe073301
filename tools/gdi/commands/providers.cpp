// gdi providers: what works on this host, and why the rest does not.
#include <fmt/format.h>

#include <cstdio>
#include <nlohmann/json.hpp>

#include "fabric/bootstrap.hpp"
#include "fabric/survey.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

std::string providers_as_json(const std::vector<fabric::ProviderReport>& reports) {
    using Json = nlohmann::ordered_json;
    Json providers = Json::array();
    for (const fabric::ProviderReport& report : reports) {
        providers.push_back({{"name", report.name},
                             {"usable", report.usable()},
                             {"problem", report.usable() ? Json() : Json(report.problem)},
                             {"devices", report.devices},
                             {"modes", report.modes}});
    }
    return Json{{"providers", providers}}.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string providers_as_text(const std::vector<fabric::ProviderReport>& reports) {
    std::string text;
    for (const fabric::ProviderReport& report : reports) {
        text += fmt::format("{:<8} {}", report.name, report.usable() ? "works" : "unusable: " + report.problem);
        if (!report.devices.empty()) text += fmt::format("; devices: {}", fmt::join(report.devices, ", "));
        if (!report.modes.empty()) text += fmt::format("; modes: {}", fmt::join(report.modes, ", "));
        text += '\n';
    }
    return text;
}

class ProvidersCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"providers", "Test which providers work on this host, and say why the rest do not", "gdi providers"};
    }
    void declare(Flags& /*flags*/) override {}
    Status run(const CommonFlags& common) override {
        if (fabric::launched_rank() != Rank{0}) return {};
        const std::vector<fabric::ProviderReport> reports = fabric::survey_providers();
        std::fputs((common.json ? providers_as_json(reports) : providers_as_text(reports)).c_str(), stdout);
        return {};
    }
};

}  // namespace

std::unique_ptr<Subcommand> make_providers() {
    return std::make_unique<ProvidersCommand>();
}

}  // namespace gdi::command
