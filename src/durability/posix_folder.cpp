#include <dirent.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include <algorithm>
#include <condition_variable>
#include <system_error>
#include <thread>

#include "durability/folder.hpp"
#include "fabric/native/descriptor.hpp"

namespace gdi::durability {
namespace {

using fabric::Descriptor;

int class_of(int cause) {
    switch (cause) {
        case ENOSPC:
        case EFBIG:
            return GDI_ERROR_NO_SPACE;
        case EDQUOT:
            return GDI_ERROR_QUOTA;
        case ENOENT:
            return GDI_ERROR_NO_SUCH_FILE;
        case EACCES:
        case EPERM:
            return GDI_ERROR_ACCESS;
        case EROFS:
            return GDI_ERROR_READ_ONLY_FILE;
        case EWOULDBLOCK:
            return GDI_ERROR_FILE_IN_USE;
        case ENOTDIR:
        case EISDIR:
        case ELOOP:
        case ENAMETOOLONG:
            return GDI_ERROR_BAD_FILE;
        default:
            return GDI_ERROR_IO;
    }
}

Status cannot(std::string_view verb, const std::string& shown, int cause) {
    return error(class_of(cause), "cannot {} {}: {}", verb, shown, std::generic_category().message(cause));
}

// Returns the call's result, or else the negated error number.
template <class Call>
auto uninterrupted(Call&& call) {
    for (;;) {
        const auto result = call();
        if (result >= 0) return result;
        if (errno != EINTR) return static_cast<decltype(call())>(-errno);
    }
}

template <class Call>
Status attempt(std::string_view verb, const std::string& shown, Call&& call) {
    const int result = uninterrupted(call);
    return result >= 0 ? Status() : cannot(verb, shown, -result);
}

class PlainFile : public File {
public:
    PlainFile(Descriptor descriptor, std::string shown)
        : descriptor_(std::move(descriptor)), shown_(std::move(shown)) {}

    Status size(uint64_t& size) override {
        struct stat facts = {};
        GDI_TRY(attempt("examine", shown_, [&] { return fstat(fd(), &facts); }));
        size = static_cast<uint64_t>(facts.st_size);
        return S_ISREG(facts.st_mode) ? Status() : error(GDI_ERROR_BAD_FILE, "{} is not a regular file", shown_);
    }

    Status read(uint64_t offset, MutableBytes into) override {
        for (size_t done = 0; done < into.size();) {
            const ssize_t got = uninterrupted(
                [&] { return pread(fd(), into.data() + done, into.size() - done, static_cast<off_t>(offset + done)); });
            if (got <= 0) return cannot("read", shown_, got == 0 ? ENODATA : static_cast<int>(-got));
            done += static_cast<size_t>(got);
        }
        return {};
    }

    Status append(Bytes bytes) override {
        while (!bytes.empty()) {
            const ssize_t put =
                uninterrupted([&] { return pwrite(fd(), bytes.data(), bytes.size(), static_cast<off_t>(end_)); });
            if (put <= 0) return cannot("write", shown_, put == 0 ? ENOSPC : static_cast<int>(-put));
            end_ += static_cast<uint64_t>(put);
            bytes = bytes.subspan(static_cast<size_t>(put));
        }
        return {};
    }

    Status truncate(uint64_t size) override {
        end_ = size;
        return attempt("shorten", shown_, [&] { return ftruncate(fd(), static_cast<off_t>(size)); });
    }

    Status sync() override {
        return attempt("sync", shown_, [&] { return fdatasync(fd()); });
    }

    Status lock(Sharing sharing) override {
        const int kind = sharing == Sharing::shared ? LOCK_SH : LOCK_EX;
        const int cause = -uninterrupted([&] { return flock(fd(), kind | LOCK_NB); });
        if (cause == 0) return {};
        if (cause != ENOSYS && cause != EOPNOTSUPP) return cannot("lock", shown_, cause);
        // Where nobody can lock, nobody writes.
        if (sharing == Sharing::shared) return {};
        return error(GDI_ERROR_IO, "cannot lock {}: the file system has no locks; mount it with flock", shown_);
    }

protected:
    int fd() const { return descriptor_.get(); }

    Descriptor descriptor_;
    std::string shown_;
    uint64_t end_ = 0;
};

struct Unmap {
    size_t size = 0;
    void operator()(std::byte* start) const { munmap(start, size); }
};

// Appends by copying into the kernel's own pages, which takes no system call. A store that finds the disk full would
// raise SIGBUS, so the space is allocated first.
class MappedFile final : public PlainFile {
public:
    using PlainFile::PlainFile;

    // File systems that copy on write, and those across a network, do not keep the promise of an allocation.
    static bool suits(int descriptor) {
        struct statfs facts = {};
        if (fstatfs(descriptor, &facts) != 0) return false;
        const auto type = facts.f_type;
        return (type == EXT4_SUPER_MAGIC || type == XFS_SUPER_MAGIC || type == TMPFS_MAGIC ||
                type == OVERLAYFS_SUPER_MAGIC) &&
               (fallocate(descriptor, 0, 0, 1) == 0 || errno != EOPNOTSUPP);
    }

    Status append(Bytes bytes) override {
        if (end_ + bytes.size() > limit_) [[unlikely]]
            GDI_TRY(move_window(bytes.size()));
        copy_bytes(window_.get() + (end_ - start_), bytes);
        end_ += bytes.size();
        return {};
    }

    Status truncate(uint64_t size) override {
        window_.reset();
        limit_ = 0;
        return PlainFile::truncate(size);
    }

private:
    Status move_window(size_t wanted) {
        // A multiple of every page size.
        constexpr uint64_t kStep = uint64_t{64} << 10;
        constexpr uint64_t kMostAhead = uint64_t{4} << 20;
        const uint64_t start = end_ / kStep * kStep;
        const uint64_t size = round_up(end_ + wanted + std::min(end_, kMostAhead), kStep) - start;
        GDI_TRY(attempt("extend", shown_,
                        [&] { return fallocate(fd(), 0, static_cast<off_t>(start), static_cast<off_t>(size)); }));
        void* mapping = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd(), static_cast<off_t>(start));
        if (mapping == MAP_FAILED) return cannot("map", shown_, errno);
        // A child of this process must not keep the file, and its lock, through the mapping.
        madvise(mapping, size, MADV_DONTFORK);
        window_ = std::unique_ptr<std::byte, Unmap>(static_cast<std::byte*>(mapping), Unmap{size});
        start_ = start;
        limit_ = start + size;
        return {};
    }

    std::unique_ptr<std::byte, Unmap> window_{nullptr, Unmap{0}};
    uint64_t start_ = 0;
    uint64_t limit_ = 0;
};

class ThreadTimer final : public Timer {
public:
    explicit ThreadTimer(std::function<void()> task) : task_(std::move(task)) {
        const fabric::SignalsBlocked blocked;
        thread_ = std::thread([this] {
            while (!rest()) task_();
        });
    }
    ~ThreadTimer() override {
        {
            const std::lock_guard guard(mutex_);
            stopping_ = true;
        }
        wake_.notify_one();
        thread_.join();
    }

private:
    // Returns whether to stop.
    bool rest() {
        std::unique_lock guard(mutex_);
        return wake_.wait_for(guard, std::chrono::milliseconds(100), [&] { return stopping_; });
    }

    std::function<void()> task_;
    std::mutex mutex_;
    std::condition_variable wake_;
    bool stopping_ = false;
    std::thread thread_;
};

class PosixFolder final : public Folder {
public:
    explicit PosixFolder(std::string path) : Folder(std::move(path)), shown_(printable(this->path())) {}

    Status make(bool& made) override {
        made = mkdir(path().c_str(), 0777) == 0;
        return made || errno == EEXIST ? Status() : cannot("create the directory", shown_, errno);
    }
    void unmake() override { rmdir(path().c_str()); }
    Status attach() override { return open_directory(AT_FDCWD, path().c_str(), descriptor_); }

    Status list(std::vector<std::string>& names) override {
        dirent** entries = nullptr;
        const int count = scandirat(descriptor_.get(), ".", &entries, nullptr, nullptr);
        if (count < 0) return cannot("list", shown_, errno);
        names.clear();
        for (dirent* entry : std::span(entries, static_cast<size_t>(count))) {
            const std::string_view name = entry->d_name;
            if (name != "." && name != "..") names.emplace_back(name);
            std::free(entry);
        }
        std::free(static_cast<void*>(entries));
        return {};
    }

    Status open(const std::string& name, Use use, std::unique_ptr<File>& file) override {
        // Opening a pipe that stands in a file's place must not wait.
        int flags = O_CLOEXEC | O_NONBLOCK | (use == Use::read ? O_RDONLY : O_RDWR | O_CREAT);
        if (use == Use::write || use == Use::write_often) flags |= O_TRUNC;
        const int result = uninterrupted([&] { return openat(descriptor_.get(), name.c_str(), flags, 0666); });
        if (result < 0) return cannot(use == Use::read ? "open" : "write", path_of(name), -result);
        Descriptor opened(result);
        if (use == Use::write_often && MappedFile::suits(opened.get())) {
            file = std::make_unique<MappedFile>(std::move(opened), path_of(name));
        } else {
            file = std::make_unique<PlainFile>(std::move(opened), path_of(name));
        }
        return {};
    }

    Status rename(const std::string& from, const std::string& to) override {
        return attempt("replace", path_of(to),
                       [&] { return renameat(descriptor_.get(), from.c_str(), descriptor_.get(), to.c_str()); });
    }
    Status remove(const std::string& name) override {
        return attempt("remove", path_of(name), [&] { return unlinkat(descriptor_.get(), name.c_str(), 0); });
    }
    Status sync() override { return sync_directory(descriptor_); }
    Status sync_parent() override {
        Descriptor parent;
        const Status opened = open_directory(descriptor_.get(), "..", parent);
        // A parent that may be entered but not read was not written by this user either.
        if (opened.code() == GDI_ERROR_ACCESS) return {};
        return opened.ok() ? sync_directory(parent) : opened;
    }

    std::unique_ptr<Timer> repeat(std::function<void()> task) override {
        return std::make_unique<ThreadTimer>(std::move(task));
    }

private:
    Status open_directory(int base, const char* name, Descriptor& opened) const {
        const int result = uninterrupted([&] { return openat(base, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC); });
        if (result < 0) return cannot("open the directory", shown_, -result);
        opened = Descriptor(result);
        return {};
    }

    // File systems that change names synchronously may refuse the call.
    Status sync_directory(const Descriptor& directory) const {
        const int cause = -uninterrupted([&] { return fsync(directory.get()); });
        return cause == 0 || cause == EINVAL ? Status() : cannot("sync the directory", shown_, cause);
    }

    std::string shown_;
    Descriptor descriptor_;
};

}  // namespace

std::shared_ptr<Folder> folder_at(std::string path) {
    return std::make_shared<PosixFolder>(std::move(path));
}

}  // namespace gdi::durability
