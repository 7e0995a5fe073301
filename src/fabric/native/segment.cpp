#include "fabric/native/segment.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <cerrno>
#include <system_error>

#include "fabric/native/descriptor.hpp"

namespace gdi::fabric {
namespace {

class Mapping final : public Segment {
public:
    Mapping(std::byte* data, uint64_t size, bool shared, Descriptor file)
        : data_(data), size_(size), shared_(shared), file_(std::move(file)) {}
    Mapping(const Mapping&) = delete;
    Mapping& operator=(const Mapping&) = delete;
    ~Mapping() override { munmap(data_, size_); }

    std::byte* data() const override { return data_; }

    Buffer handle() const override {
        if (!file_) return {};
        const std::string path = fmt::format("/proc/{}/fd/{}", getpid(), file_.get());
        const Bytes bytes = text_bytes(path);
        return {bytes.begin(), bytes.end()};
    }

    void release(uint64_t offset, uint64_t size) override {
        const auto page = static_cast<uint64_t>(sysconf(_SC_PAGESIZE));
        const uint64_t end = offset + size;
        const uint64_t first = round_up(offset, page);
        const uint64_t last = end / page * page;
        if (first < last && madvise(data_ + first, last - first, shared_ ? MADV_REMOVE : MADV_DONTNEED) == 0) {
            std::memset(data_ + offset, 0, first - offset);
            std::memset(data_ + last, 0, end - last);
        } else {
            std::memset(data_ + offset, 0, size);
        }
    }

    // Most systems give shared memory no huge pages as it is touched, but Linux 6.1 and later do on request. Other
    // processes then map each with one fault, not 512.
    void enlarge_pages(uint64_t offset, uint64_t size) override {
        if (!shared_) {
            madvise(data_ + offset, size, MADV_HUGEPAGE);
            return;
        }
        for (uint64_t at = offset; at < offset + size && refusals_ < kMostRefusals; at += kHugePageSize) {
            // The request passes over a range without a single page.
            madvise(data_ + at, 1, kPopulate);
            refusals_ = madvise(data_ + at, kHugePageSize, kCollapse) == 0 ? 0 : refusals_ + 1;
        }
    }

private:
    // MADV_POPULATE_WRITE and MADV_COLLAPSE, which older C libraries lack.
    static constexpr int kPopulate = 23;
    static constexpr int kCollapse = 25;
    // A kernel that is too old, or short of huge pages, is not asked for ever.
    static constexpr uint32_t kMostRefusals = 8;

    uint32_t refusals_ = 0;
    std::byte* data_;
    uint64_t size_;
    bool shared_;
    Descriptor file_;
};

Status memory_error(std::string_view what, std::string_view cure) {
    const int cause = errno;
    return error(GDI_ERROR_NO_MEMORY, "{} ({}); {}", what, std::generic_category().message(cause), cure);
}

// Address space that starts at a huge page, or null.
void* reserve_aligned(uint64_t size) {
    const uint64_t length = round_up(size, static_cast<uint64_t>(sysconf(_SC_PAGESIZE)));
    if (length < size || length + kHugePageSize < length) return nullptr;
    void* wide = mmap(nullptr, length + kHugePageSize, PROT_NONE, MAP_NORESERVE | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (wide == MAP_FAILED) return nullptr;
    const auto address = reinterpret_cast<uintptr_t>(wide);
    const uint64_t before = round_up(address, kHugePageSize) - address;
    std::byte* start = static_cast<std::byte*>(wide) + before;
    if (before > 0) munmap(wide, before);
    munmap(start + length, kHugePageSize - before);
    return start;
}

Status map_memory(const Descriptor& file, uint64_t size, std::byte*& data) {
    const int flags = MAP_NORESERVE | (file ? MAP_SHARED : MAP_PRIVATE | MAP_ANONYMOUS);
    void* place = size >= kHugePageSize ? reserve_aligned(size) : nullptr;
    void* address =
        mmap(place, size, PROT_READ | PROT_WRITE, flags | (place != nullptr ? MAP_FIXED : 0), file.get(), 0);
    if (address == MAP_FAILED) {
        Status status = memory_error("cannot map it", "ask for less memory, or raise `ulimit -v`");
        if (place != nullptr) munmap(place, size);
        return status;
    }
    // A core dump would touch every page.
    madvise(address, size, MADV_DONTDUMP);
    data = static_cast<std::byte*>(address);
    return {};
}

Status create_memory_file(uint64_t size, Descriptor& file) {
    // Past this limit ftruncate would not fail, but kill.
    rlimit limit = {};
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && size > limit.rlim_cur) {
        return error(GDI_ERROR_NO_MEMORY,
                     "shared memory counts as a file, and files are limited to {} bytes; raise `ulimit -f`",
                     limit.rlim_cur);
    }
    file = Descriptor(memfd_create("gdi", MFD_CLOEXEC));
    if (!file) return memory_error("cannot create shared memory", "check `ulimit -n`");
    if (ftruncate(file.get(), static_cast<off_t>(size)) != 0)
        return memory_error("cannot size it", "ask for less memory");
    return {};
}

}  // namespace

Status create_native_segment(uint64_t size, Sharing sharing, std::unique_ptr<Segment>& segment) {
    const bool shared = sharing == Sharing::host;
    Descriptor file;
    if (shared) GDI_TRY(create_memory_file(size, file));
    std::byte* data = nullptr;
    GDI_TRY(map_memory(file, size, data));
    segment = std::make_unique<Mapping>(data, size, shared, std::move(file));
    return {};
}

Status attach_native_segment(Bytes handle, uint64_t size, std::unique_ptr<Segment>& segment) {
    const std::string path(as_text(handle));
    const std::string what = fmt::format("cannot open another rank's memory at {}", path);
    const Descriptor file(open(path.c_str(), O_RDWR | O_CLOEXEC));
    if (!file)
        return memory_error(what, "the ranks of a host must be alive, run as one user and see each other in /proc");
    std::byte* data = nullptr;
    GDI_TRY(map_memory(file, size, data));
    segment = std::make_unique<Mapping>(data, size, true, Descriptor());
    return {};
}

}  // namespace gdi::fabric
