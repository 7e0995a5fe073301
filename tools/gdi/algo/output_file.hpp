// Where -o sends a result. It is opened before the work, so that a bad path costs no time, but what it holds is kept
// until there is something to write. A file that was made and not finished is removed.
#pragma once

#include <string>

#include "formats/file.hpp"

namespace gdi::command {

class OutputFile {
public:
    OutputFile() = default;
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    // "-" is standard output.
    Status open(const std::string& path);
    // Whether that path leads to the regular file that is open; or to that or the directory that holds it.
    bool is_same_as(const std::string& path) const;
    bool is_within(const std::string& path) const;
    Status write(std::string_view text);
    Status finish();
    // In place of the last two, for a file that was written by other means.
    void keep() { remove_ = false; }

private:
    Status begin();
    Status failure(int number) const;

    std::string path_;
    formats::Descriptor descriptor_;
    bool regular_ = false;
    bool begun_ = false;
    bool remove_ = false;
};

}  // namespace gdi::command
