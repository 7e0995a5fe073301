#include "formats/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "formats/text.hpp"

namespace gdi::formats {
namespace {

constexpr size_t kKeptInMemory = size_t{2} << 20;

Status open_error(int number) {
    switch (number) {
        case ENOENT:
        case ENOTDIR:
            return error(GDI_ERROR_NO_SUCH_FILE, "no such file");
        case EACCES:
        case EPERM:
            return error(GDI_ERROR_ACCESS, "no permission to read it");
        case EISDIR:
            return error(GDI_ERROR_BAD_FILE, "is a directory, not a file");
        default:
            return error(GDI_ERROR_BAD_FILE, "cannot open it: {}", system_reason(number));
    }
}

Status read_exactly(const Descriptor& descriptor, uint64_t offset, std::span<char> to) {
    while (!to.empty()) {
        const ssize_t count = pread(descriptor.get(), to.data(), to.size(), static_cast<off_t>(offset));
        if (count < 0 && errno == EINTR) continue;
        if (count < 0) return error(GDI_ERROR_IO, "cannot read it: {}", system_reason(errno));
        if (count == 0) return error(GDI_ERROR_IO, "the file shrank while it was being read");
        offset += static_cast<uint64_t>(count);
        to = to.subspan(static_cast<size_t>(count));
    }
    return {};
}

std::string temporary_directory() {
    const char* named = std::getenv("TMPDIR");
    return named != nullptr && *named != '\0' ? named : "/tmp";
}

Status keep_error(int number) {
    return error(number == ENOSPC ? GDI_ERROR_NO_SPACE : GDI_ERROR_IO,
                 "cannot keep a copy of the piped input in {}: {}; set TMPDIR, or read from a file",
                 printable(temporary_directory()), system_reason(number));
}

}  // namespace

std::string system_reason(int number) {
    std::string reason = std::generic_category().message(number);
    reason[0] = to_lower(reason[0]);
    return reason;
}

int write_all(const Descriptor& descriptor, std::span<const char> bytes) {
    while (!bytes.empty()) {
        const ssize_t count = write(descriptor.get(), bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR) return errno;
        if (count > 0) bytes = bytes.subspan(static_cast<size_t>(count));
    }
    return 0;
}

Descriptor::~Descriptor() {
    if (valid()) close(number_);
}

Status File::open(const std::string& path) {
    const bool standard_input = path == "-";
    descriptor_ = Descriptor(standard_input ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                            : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat facts{};
    if (!descriptor_.valid() || fstat(descriptor_.get(), &facts) != 0) return open_error(errno);
    if (S_ISDIR(facts.st_mode)) return open_error(EISDIR);
    // Standard input may be open part-way through a file, and files that the kernel makes up claim to be empty.
    regular_ = S_ISREG(facts.st_mode) && facts.st_size > 0 && !standard_input;
    size_ = regular_ ? static_cast<uint64_t>(facts.st_size) : 0;
    return {};
}

bool File::open_if_regular(const std::string& path) {
    struct stat facts{};
    return stat(path.c_str(), &facts) == 0 && S_ISREG(facts.st_mode) && open(path).ok() && regular_;
}

Status File::read(uint64_t offset, std::span<char> to, size_t& got) {
    const uint64_t stored = regular_ ? size_ : kept_;
    const size_t count = offset < stored ? std::min<uint64_t>(to.size(), stored - offset) : 0;
    got = 0;
    GDI_TRY(regular_ ? read_exactly(descriptor_, offset, to.first(count)) : read_kept(offset, to.first(count)));
    got = count;
    return regular_ ? Status() : read_pipe(to.subspan(count), got);
}

Status File::read_kept(uint64_t offset, std::span<char> to) {
    const size_t from_memory = offset < kept_start_.size() ? kept_start_.copy(to.data(), to.size(), offset) : 0;
    return read_exactly(kept_rest_, offset + from_memory - kept_start_.size(), to.subspan(from_memory));
}

Status File::read_pipe(std::span<char> to, size_t& got) {
    size_t filled = 0;
    while (filled < to.size() && !pipe_ended_) {
        const ssize_t count = ::read(descriptor_.get(), to.data() + filled, to.size() - filled);
        if (count >= 0) {
            pipe_ended_ = count == 0;
            filled += static_cast<size_t>(count);
        } else if (errno == EAGAIN) {
            pollfd waiting{descriptor_.get(), POLLIN, 0};
            poll(&waiting, 1, -1);
        } else if (errno != EINTR) {
            return error(GDI_ERROR_IO, "cannot read it: {}", system_reason(errno));
        }
    }
    if (keeping_) GDI_TRY(keep(to.first(filled)));
    got += filled;
    return {};
}

Status File::keep(std::span<const char> bytes) {
    const size_t to_memory = std::min(bytes.size(), kKeptInMemory - kept_start_.size());
    kept_start_.append(bytes.data(), to_memory);
    if (to_memory < bytes.size() && !kept_rest_.valid()) {
        std::string path = temporary_directory() + "/gdi-input-XXXXXX";
        kept_rest_ = Descriptor(mkostemp(path.data(), O_CLOEXEC));
        if (!kept_rest_.valid()) return keep_error(errno);
        unlink(path.c_str());
    }
    if (const int number = write_all(kept_rest_, bytes.subspan(to_memory)); number != 0) return keep_error(number);
    kept_ += bytes.size();
    return {};
}

}  // namespace gdi::formats
