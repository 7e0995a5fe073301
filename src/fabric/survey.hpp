// Which providers work on this host, and why the rest do not.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fabric/options.hpp"

namespace gdi::fabric {

struct ProviderReport {
    std::string name;
    // Empty if it opened and passed the start-up test, talking to itself.
    std::string problem = {};
    // Whether it passed that test. Nothing if it did not open.
    std::optional<bool> self_test = {};
    // The version of libfabric, if that was loaded.
    std::string library = {};
    // What GDI_DOMAIN may name, and the one that this process takes.
    std::vector<std::string> devices = {};
    std::string device = {};
    // What is wrong with any other RDMA device.
    std::map<std::string, std::string> device_problems = {};
    // The memory-registration modes that it requires.
    std::vector<std::string> modes = {};

    bool usable() const { return problem.empty(); }
};

// The mapped path, every provider that has a profile, and then any other that the options name. Needs no job.
// The IP providers listen on loopback only, unless the options name an interface.
std::vector<ProviderReport> survey_providers(const JobOptions& options = {});

}  // namespace gdi::fabric
