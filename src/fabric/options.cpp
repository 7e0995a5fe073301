#include "fabric/options.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "base/status.hpp"

namespace gdi::fabric {
namespace {

std::string_view setting(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

template <class T>
T number_setting(const char* name, T fallback, T least, T most, std::string_view what) {
    const std::string_view text = setting(name);
    if (text.empty()) return fallback;
    T value = 0;
    const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (problem == std::errc() && end == text.data() + text.size() && value >= least && value <= most) return value;
    throw Failure(error(GDI_ERROR_ARGUMENT, "{} is {}; set it to a number of {} from {} to {}", name, printable(text),
                        what, least, most));
}

bool& quirk_named(std::string_view word, Pretence& pretend) {
    if (word == "nic_atomics") return pretend.nic_atomics;
    if (word == "unconfirmed_delivery") return pretend.unconfirmed_delivery;
    if (word == "basic_registration") return pretend.basic_registration;
    if (word == "tight_limits") return pretend.tight_limits;
    throw Failure(error(GDI_ERROR_ARGUMENT, "GDI_TEST_QUIRKS has the unknown word {}", printable(word)));
}

Pretence pretence_from_environment() {
    Pretence pretend;
    pretend.hosts = number_setting<uint32_t>("GDI_TEST_HOSTS", 1, 1, 1024, "hosts");
    for (std::string_view words = setting("GDI_TEST_QUIRKS"); !words.empty();) {
        const std::string_view word = words.substr(0, words.find(','));
        quirk_named(word, pretend) = true;
        words.remove_prefix(std::min(words.size(), word.size() + 1));
    }
    return pretend;
}

}  // namespace

JobOptions JobOptions::from_environment() {
    using Seconds = std::chrono::duration<double>;
    JobOptions options;
    if (const std::string_view provider = setting("GDI_PROVIDER"); !provider.empty()) options.provider = provider;
    options.interface = setting("GDI_INTERFACE");
    options.domain = setting("GDI_DOMAIN");
    const double seconds = number_setting("GDI_TIMEOUT", Seconds(options.timeout).count(), 0.5, 1e6, "seconds");
    options.timeout = std::chrono::duration_cast<Duration>(Seconds(seconds));
    options.pretend = pretence_from_environment();
    return options;
}

}  // namespace gdi::fabric
