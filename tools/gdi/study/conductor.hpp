// One run of the study: which providers, in what order, and what is saved when.
#pragma once

#include <optional>

#include "study/files.hpp"

namespace gdi::study {

struct StudyPlan {
    // None means all that suit the machine.
    std::vector<std::string> providers;
    std::optional<std::string> name;
    bool emulated = false;
    bool quick = false;
    // For each provider.
    std::optional<double> seconds;
    std::optional<uint32_t> scale;
    // The seconds that a step may take beyond its share.
    double timeout = 30;
};

// Collective over the launcher's job, with the same status everywhere. It fails if any provider or check did. Only rank
// 0 writes to the folder and gets the study, which has no run if nothing could be started. Throws Failure.
Status conduct(const StudyPlan& plan, const OutputFolder& folder, Study& study);

}  // namespace gdi::study
