// study.json and report.html on disk.
#pragma once

#include "base/status.hpp"
#include "study/record.hpp"

namespace gdi::study {

// Each path is a study.json or its folder. The runs keep their order, and one that is there twice is taken once.
Status read_studies(const std::vector<std::string>& paths, Study& study);

class OutputFolder {
public:
    explicit OutputFolder(std::string path) : path_(std::move(path)) {}

    // Makes the folder if need be. Files that would be replaced get a number, as study.1.json, with a notice.
    Status prepare() const;
    // Replaces both files, each in one step.
    Status save(const Study& study) const;
    std::string report_path() const;

private:
    std::string path_;
};

}  // namespace gdi::study
