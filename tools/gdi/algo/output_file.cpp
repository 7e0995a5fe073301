#include "algo/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

namespace gdi::command {
namespace {

bool is_same_file(const std::string& a, const std::string& b) {
    struct stat first{};
    struct stat second{};
    return stat(a.c_str(), &first) == 0 && stat(b.c_str(), &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

}  // namespace

OutputFile::~OutputFile() {
    if (remove_) unlink(path_.c_str());
}

Status OutputFile::failure(int number) const {
    return error(GDI_ERROR_IO, "cannot write {}: {}", path_ == "-" ? "the output" : printable(path_),
                 formats::system_reason(number));
}

Status OutputFile::open(const std::string& path) {
    path_ = path;
    int number = path == "-" ? dup(STDOUT_FILENO) : ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    remove_ = number >= 0 && path != "-";
    if (number < 0 && errno == EEXIST) number = ::open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (number < 0) return failure(errno);
    descriptor_ = formats::Descriptor(number);
    struct stat facts{};
    regular_ = path != "-" && fstat(number, &facts) == 0 && S_ISREG(facts.st_mode);
    return {};
}

bool OutputFile::is_same_as(const std::string& path) const {
    return regular_ && is_same_file(path_, path);
}

bool OutputFile::is_within(const std::string& path) const {
    if (!regular_) return false;
    const size_t slash = path_.rfind('/');
    return is_same_file(path_, path) ||
           is_same_file(slash == std::string::npos ? "." : path_.substr(0, slash + 1), path);
}

Status OutputFile::begin() {
    if (std::exchange(begun_, true) || !regular_) return {};
    return ftruncate(descriptor_.get(), 0) == 0 ? Status() : failure(errno);
}

Status OutputFile::write(std::string_view text) {
    GDI_TRY(begin());
    const int trouble = formats::write_all(descriptor_, text);
    return trouble == 0 ? Status() : failure(trouble);
}

Status OutputFile::finish() {
    GDI_TRY(begin());
    // A network file system reports a full disk only when a descriptor is closed.
    if (close(dup(descriptor_.get())) != 0) return failure(errno);
    remove_ = false;
    return {};
}

}  // namespace gdi::command
