#include "fabric/native/host.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>

#include "fabric/native/descriptor.hpp"

namespace gdi::fabric {
namespace {

// The rest of the line after `key`.
std::string_view field_after(std::string_view text, std::string_view key) {
    const size_t start = text.find(key);
    if (start == std::string_view::npos) return {};
    text.remove_prefix(start + key.size());
    return text.substr(0, text.find('\n'));
}

uint64_t number_or(std::string_view text, uint64_t fallback, int base = 10) {
    std::from_chars(text.data(), text.data() + text.size(), fallback, base);
    return fallback;
}

// The lowest limit of a control group and those above it.
uint64_t group_limit(std::string_view root, std::string_view group, std::string_view file) {
    uint64_t limit = UINT64_MAX;
    while (true) {
        limit = std::min(limit, number_or(read_kernel_file(fmt::format("{}{}/{}", root, group, file)), UINT64_MAX));
        const size_t slash = group.rfind('/');
        if (slash == std::string_view::npos) return limit;
        group = group.substr(0, slash);
    }
}

uint64_t soft_limit(int resource) {
    rlimit limit = {};
    return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : UINT64_MAX;
}

uint64_t usable_memory() {
    const std::string groups = "\n" + read_kernel_file("/proc/self/cgroup");
    return std::min({static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<uint64_t>(sysconf(_SC_PAGESIZE)),
                     group_limit("/sys/fs/cgroup", field_after(groups, "\n0::"), "memory.max"),
                     group_limit("/sys/fs/cgroup/memory", field_after(groups, ":memory:"), "memory.limit_in_bytes"),
                     // Each rank maps the windows of all on its host.
                     soft_limit(RLIMIT_AS)});
}

uint64_t pinnable_memory() {
    constexpr uint64_t kMayLockAnyAmount = uint64_t{1} << 14;  // CAP_IPC_LOCK
    const uint64_t capabilities = number_or(field_after(read_kernel_file("/proc/self/status"), "CapEff:\t"), 0, 16);
    return (capabilities & kMayLockAnyAmount) != 0 ? UINT64_MAX : soft_limit(RLIMIT_MEMLOCK);
}

// Containers on one kernel count as different hosts if they have different names or cannot see each other's processes.
std::string host_identity() {
    std::array<char, 256> name = {};
    gethostname(name.data(), name.size() - 1);
    struct stat processes = {};
    stat("/proc/self/ns/pid", &processes);
    return fmt::format("{}/{}/{}", name.data(), read_kernel_file("/proc/sys/kernel/random/boot_id"), processes.st_ino);
}

class NativeProcess final : public Process {
public:
    explicit NativeProcess(pid_t pid) : pid_(pid), handle_(static_cast<int>(syscall(SYS_pidfd_open, pid, 0))) {}

    bool ended() override {
        if (!handle_) return ended_by_number();
        pollfd request = {handle_.get(), POLLIN, 0};
        return poll(&request, 1, 0) > 0;
    }

private:
    // For kernels before 5.3, and for a process that was gone before we looked.
    bool ended_by_number() const {
        if (kill(pid_, 0) != 0 && errno == ESRCH) return true;
        return field_after(read_kernel_file(fmt::format("/proc/{}/status", pid_)), "\nState:\t").starts_with('Z');
    }

    pid_t pid_;
    Descriptor handle_;
};

}  // namespace

std::string read_kernel_file(const std::string& path) {
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    std::array<char, 4096> text = {};
    const ssize_t length = file ? read(file.get(), text.data(), text.size()) : 0;
    return {text.data(), static_cast<size_t>(std::max<ssize_t>(length, 0))};
}

Host describe_native_host() {
    return {host_identity(), static_cast<uint32_t>(sysconf(_SC_NPROCESSORS_ONLN)), usable_memory(), pinnable_memory()};
}

std::unique_ptr<Process> watch_native_process(pid_t pid) {
    return std::make_unique<NativeProcess>(pid);
}

}  // namespace gdi::fabric
