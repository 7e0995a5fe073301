#include "study/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <set>

#include "formats/file.hpp"
#include "study/json.hpp"
#include "study/report.hpp"

namespace gdi::study {
namespace {

namespace fs = std::filesystem;

constexpr const char* kStudyFile = "study.json";
constexpr const char* kReportFile = "report.html";
// A provider's results take about 60 KB.
constexpr size_t kLargestStudy = size_t{32} << 20;
constexpr size_t kMostResults = 256;

Status file_error(std::string_view action, const fs::path& path, int number) {
    return error(GDI_ERROR_IO, "cannot {} {}: {}", action, printable(path.native()), formats::system_reason(number));
}

Status read_text(const fs::path& path, std::string& text) {
    const formats::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file.valid()) return file_error("read", path, errno);
    std::array<char, 65536> piece{};
    while (text.size() <= kLargestStudy) {
        const ssize_t length = read(file.get(), piece.data(), piece.size());
        if (length == 0) return {};
        if (length < 0 && errno != EINTR) return file_error("read", path, errno);
        if (length > 0) text.append(piece.data(), static_cast<size_t>(length));
    }
    return error(GDI_ERROR_FILE_FORMAT, "{} is not a study: it is larger than {} MiB", printable(path.native()),
                 kLargestStudy >> 20);
}

Status read_study(fs::path path, Study& study) {
    if (std::error_code ignored; fs::is_directory(path, ignored)) path /= kStudyFile;
    std::string text;
    GDI_TRY(read_text(path, text));
    const Status status = from_json(text, study);
    return status.ok() ? status : error(status.code(), "{} {}", printable(path.native()), status.message());
}

Status replace_file(const fs::path& path, std::string_view text) {
    const fs::path draft = path.native() + ".part";
    const formats::Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    int trouble = file.valid() ? formats::write_all(file, text) : errno;
    if (trouble == 0 && (fsync(file.get()) != 0 || rename(draft.c_str(), path.c_str()) != 0)) trouble = errno;
    if (trouble == 0) return {};
    unlink(draft.c_str());
    return file_error("write", path, trouble);
}

}  // namespace

Status read_studies(const std::vector<std::string>& paths, Study& study) {
    std::set<std::string> seen;
    size_t results = 0;
    for (const std::string& path : paths) {
        Study part;
        GDI_TRY(read_study(path, part));
        for (Run& run : part.runs) {
            if (!seen.insert(to_json(Study{{run}})).second) continue;
            results += std::max<size_t>(run.providers.size(), 1);
            if (results > kMostResults) {
                return error(GDI_ERROR_ARGUMENT, "with {} there are more than {} results of providers; merge fewer",
                             printable(path), kMostResults);
            }
            study.runs.push_back(std::move(run));
        }
    }
    return {};
}

Status OutputFolder::prepare() const {
    std::error_code trouble;
    fs::create_directories(path_, trouble);
    if (trouble) return file_error("make the folder", path_, trouble.value());

    const auto numbered = [&](const fs::path& name, unsigned number) {
        return fs::path(path_) / fmt::format("{}.{}{}", name.stem().native(), number, name.extension().native());
    };
    unsigned number = 1;
    while (fs::exists(numbered(kStudyFile, number), trouble) || fs::exists(numbered(kReportFile, number), trouble))
        ++number;
    for (const char* name : {kStudyFile, kReportFile}) {
        const fs::path path = fs::path(path_) / name;
        if (!fs::exists(path, trouble)) continue;
        const fs::path kept = numbered(name, number);
        if (rename(path.c_str(), kept.c_str()) != 0) return file_error("rename", path, errno);
        fmt::print(stderr, "the earlier {} is now {}\n", name, printable(kept.native()));
    }
    return {};
}

Status OutputFolder::save(const Study& study) const {
    GDI_TRY(replace_file(fs::path(path_) / kStudyFile, to_json(study)));
    return replace_file(report_path(), to_html(study));
}

std::string OutputFolder::report_path() const {
    return fs::path(path_) / kReportFile;
}

}  // namespace gdi::study
