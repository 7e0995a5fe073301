#include "formats/output.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "formats/input.hpp"
#include "formats/wire.hpp"

namespace gdi::formats {
namespace {

int write_error_code(int problem) {
    switch (problem) {
        case ENOSPC:
            return GDI_ERROR_NO_SPACE;
        case EDQUOT:
            return GDI_ERROR_QUOTA;
        case EROFS:
            return GDI_ERROR_READ_ONLY_FILE;
        case EACCES:
            return GDI_ERROR_ACCESS;
        case ENOENT:
            return GDI_ERROR_NO_SUCH_FILE;
        default:
            return GDI_ERROR_IO;
    }
}

}  // namespace

Output::~Output() {
    if (!draft_.empty()) unlink(draft_.c_str());
}

Status Output::agree(int problem) const {
    const std::vector<Buffer> all = team_.share(bytes_of(problem));
    for (size_t part = 0; part < all.size(); ++part) {
        const int theirs = Unpacker(all[part]).get<int>();
        if (theirs == 0) continue;
        return error(write_error_code(theirs), "{}: rank {} cannot write it: {}", file_name(path_), part,
                     system_reason(theirs));
    }
    return {};
}

Status Output::open(const std::string& path, const Team& team) {
    team_ = team;
    path_ = path;
    const std::string draft = path + ".unfinished";
    const auto open_draft = [&](int flags) {
        descriptor_ = Descriptor(::open(draft.c_str(), O_WRONLY | O_CLOEXEC | O_NOFOLLOW | flags, 0666));
        return descriptor_.valid() ? 0 : errno;
    };
    GDI_TRY(agree(team.part == 0 ? open_draft(O_CREAT | O_TRUNC) : 0));
    if (team.part == 0) draft_ = draft;
    return agree(team.part == 0 ? 0 : open_draft(0));
}

Status Output::write(std::string_view mine, bool& anyone_wrote) {
    const uint64_t before = size_;
    uint64_t offset = 0;
    const std::vector<Buffer> sizes = team_.share(bytes_of(mine.size()));
    for (uint32_t part = 0; part < team_.parts; ++part) {
        if (part == team_.part) offset = size_;
        size_ += Unpacker(sizes[part]).get<size_t>();
    }
    anyone_wrote = size_ > before;
    return agree(lseek(descriptor_.get(), static_cast<off_t>(offset), SEEK_SET) < 0 ? errno
                                                                                    : write_all(descriptor_, mine));
}

Status Output::close() {
    // Network file systems report a full disk only now.
    GDI_TRY(agree(fsync(descriptor_.get()) == 0 ? 0 : errno));
    descriptor_ = Descriptor();
    GDI_TRY(agree(team_.part != 0 || std::rename(draft_.c_str(), path_.c_str()) == 0 ? 0 : errno));
    draft_.clear();
    return {};
}

}  // namespace gdi::formats
