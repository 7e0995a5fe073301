#include "launcher/leftovers.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <memory>

#include "launcher/posix.hpp"

namespace gdi::launcher {
namespace {

std::vector<std::string> names_in(const char* path) {
    struct Close {
        void operator()(DIR* directory) const { closedir(directory); }
    };
    std::vector<std::string> names;
    if (const std::unique_ptr<DIR, Close> directory{opendir(path)}) {
        while (const dirent* entry = readdir(directory.get())) names.emplace_back(entry->d_name);
    }
    return names;
}

// 0 if the text does not start with a number.
pid_t leading_pid(std::string_view text) {
    pid_t process = 0;
    std::from_chars(text.data(), text.data() + text.size(), process);
    return process;
}

pid_t parent_of(pid_t process) {
    // The line is "PID (NAME) STATE PARENT ...", and the name may hold any character.
    constexpr size_t kNameEndToParent = std::string_view(") S ").size();
    const Descriptor file(open(fmt::format("/proc/{}/stat", process).c_str(), O_RDONLY | O_CLOEXEC));
    const std::string line = read_all(file.get());
    const size_t name_end = line.rfind(')');
    if (name_end == std::string::npos || name_end + kNameEndToParent > line.size()) return 0;
    return leading_pid(std::string_view(line).substr(name_end + kNameEndToParent));
}

bool contains(const std::vector<pid_t>& processes, pid_t process) {
    return std::ranges::find(processes, process) != processes.end();
}

// Only children are signalled, whose numbers cannot be reused before they are reaped. Their children come next round.
void kill_descendants(std::vector<pid_t>& ended, const std::vector<pid_t>& spared) {
    for (;;) {
        std::vector<pid_t> killed;
        for (const pid_t child : child_processes()) {
            if (!contains(spared, child) && kill(child, SIGKILL) == 0) killed.push_back(child);
        }
        if (killed.empty()) return;
        for (const pid_t child : killed) waitpid(child, nullptr, 0);
        ended.insert(ended.end(), killed.begin(), killed.end());
    }
}

// The provider names a region PID:UID:ENDPOINT.
void remove_shm_files(const std::vector<pid_t>& ended) {
    for (const std::string& name : names_in("/dev/shm")) {
        const pid_t owner = leading_pid(name);
        if (!contains(ended, owner) || !name.starts_with(fmt::format("{}:{}:", owner, getuid()))) continue;
        const bool number_reused = kill(owner, 0) == 0;
        if (!number_reused) unlink(("/dev/shm/" + name).c_str());
    }
}

}  // namespace

std::vector<pid_t> child_processes() {
    std::vector<pid_t> children;
    siginfo_t unused{};
    if (waitid(P_ALL, 0, &unused, WEXITED | WNOHANG | WNOWAIT) != 0 && errno == ECHILD) return children;
    for (const std::string& name : names_in("/proc")) {
        const pid_t process = leading_pid(name);
        if (process > 0 && parent_of(process) == getpid()) children.push_back(process);
    }
    return children;
}

void remove_leftovers(std::vector<pid_t> ended, const std::vector<pid_t>& spared) {
    kill_descendants(ended, spared);
    remove_shm_files(ended);
}

}  // namespace gdi::launcher
