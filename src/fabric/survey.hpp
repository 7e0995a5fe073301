// Which providers work on this host, and why the rest do not.
#pragma once

#include <string>
#include <vector>

namespace gdi::fabric {

struct ProviderReport {
    std::string name;
    // Empty if it opened and passed the start-up test, talking to itself.
    std::string problem;
    // What GDI_INTERFACE may name.
    std::vector<std::string> devices;
    // The memory-registration modes that it requires.
    std::vector<std::string> modes;

    bool usable() const { return problem.empty(); }
};

// The mapped path, and then every provider that has a profile. Needs no job, and listens on loopback only.
std::vector<ProviderReport> survey_providers();

}  // namespace gdi::fabric
