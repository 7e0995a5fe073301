// What a study records of the hosts and the software that it ran on.
#pragma once

#include <span>

#include "study/record.hpp"

namespace gdi::study {

// Of this host. `root` stands before /proc, /sys and /etc.
Hardware describe_hardware(const std::string& root = "");
// Adds the hosts to those that are alike, or as a new kind.
void add_hardware(std::vector<Hardware>& kinds, const Hardware& hardware);

// Whether verbs may have run on a device that is software. `chosen` has the names that the user gave, between commas.
bool verbs_is_emulated(std::span<const Hardware> kinds, std::string_view chosen);

Versions describe_versions();
// Empty unless this process has loaded it.
std::string loaded_libfabric_version();
// "gdi", "srun", "mpirun" or "other".
std::string launcher_name();
std::string utc_now();

}  // namespace gdi::study
