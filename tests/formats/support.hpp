// Scratch files, and teams of threads that read them.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/source.hpp"
#include "formats/spec_csv.hpp"
#include "formats/team.hpp"

namespace gdi::formats {

using Texts = std::vector<std::string>;

// A directory that lasts as long as the object.
class Folder {
public:
    Folder();
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder();

    const std::string& path() const { return path_; }
    // Returns the file's path.
    std::string write(const std::string& name, std::string_view content) const;

private:
    std::string path_;
};

// Runs each part in a thread.
void run_team(uint32_t parts, const std::function<void(const Team&)>& body);

// All that a team made of a file. Messages name files without their folder.
struct Outcome {
    int code = GDI_SUCCESS;
    std::string message;
    // Empty after a failure.
    Texts rows;
    std::vector<uint64_t> lines;
    Texts skipped;
    Texts notices;

    bool operator==(const Outcome&) const = default;
};
void PrintTo(const Outcome& outcome, std::ostream* out);

// One part's work: it adds its rows as text with their positions, and returns how the reading ended.
struct PartRows {
    Texts rows;
    std::vector<Position> positions;
    Summary summary;
};
using ReadPart = std::function<Status(const Team&, PartRows&)>;

// Fails the test unless all parts agree.
Outcome read_with(uint32_t parts, const std::string& path, const ReadPart& read);
// Fails the test unless 1 to 8 parts give one outcome.
Outcome read_with_any_parts(const std::string& path, const ReadPart& read);

// A list's rows as text, before their cells get a meaning: the fields joined by '>'.
ReadPart list_reading(const std::string& path, const ReadOptions& options = {}, Entity entity = Entity::edge);
Outcome read_list(std::string_view content, const ReadOptions& options = {}, Entity entity = Entity::edge);
// Each field as TEXT[ELEMENT][ELEMENT]. The field "no" stands for one that the caller cannot convert.
ReadPart spec_reading(const std::string& path, const SpecCsvOptions& options);

std::string gzip_of(std::string_view text);
std::string zstd_of(std::string_view text);
std::string utf16_of(std::u16string_view text, bool big_endian);
// A path under GDI_TEST_DATA, or empty if there is no such file.
std::string data_path(const std::string& name);

}  // namespace gdi::formats
