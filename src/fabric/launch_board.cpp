#include "fabric/launch_board.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <cstring>

#include "fabric/bootstrap.hpp"

namespace gdi::fabric {
namespace {

// The number changes with the layout of a slot, so that a program and a launcher of different releases do without.
constexpr std::string_view kBoardJobPrefix = "gdi-run-1.";
constexpr std::string_view kBoardMemoryName = "gdi-launch-board";

// A stale namespace could lead to any file of an unrelated process.
bool is_board_memory(const std::string& path) {
    std::string target(64, '\0');
    return readlink(path.c_str(), target.data(), target.size()) > 0 &&
           target.starts_with(fmt::format("/memfd:{} ", kBoardMemoryName));
}

}  // namespace

// All zero at first. `ending` publishes `wait_status`; the error is read only after its writer has ended.
struct LaunchBoard::Slot {
    std::atomic<uint32_t> ending;  // 1 for the first rank to end, and so on
    int wait_status;
    std::atomic<uint64_t> exchanges;
    std::atomic<pid_t> process;
    int error_code;
    char error_message[16384];
};

std::string describe_ending(int wait_status) {
    if (!WIFSIGNALED(wait_status)) return fmt::format("exited with status {}", WEXITSTATUS(wait_status));
    return fmt::format("was killed by signal {} ({})", WTERMSIG(wait_status), strsignal(WTERMSIG(wait_status)));
}

LaunchBoard::~LaunchBoard() {
    if (slots_ != nullptr) munmap(slots_, ranks_ * sizeof(Slot));
    if (descriptor_ >= 0) close(descriptor_);
}

bool LaunchBoard::map(uint32_t ranks) {
    void* memory = mmap(nullptr, ranks * sizeof(Slot), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor_, 0);
    if (memory == MAP_FAILED) return false;
    slots_ = static_cast<Slot*>(memory);
    ranks_ = ranks;
    return true;
}

std::unique_ptr<LaunchBoard> LaunchBoard::create(uint32_t ranks) {
    const int descriptor = memfd_create(std::string(kBoardMemoryName).c_str(), MFD_CLOEXEC);
    std::unique_ptr<LaunchBoard> board(new LaunchBoard(descriptor, getpid()));
    if (descriptor < 0 || ftruncate(descriptor, static_cast<off_t>(ranks * sizeof(Slot))) != 0 || !board->map(ranks)) {
        throw Failure(error(GDI_ERROR_RESOURCE, "cannot make shared memory for the job: {}", std::strerror(errno)));
    }
    return board;
}

std::string LaunchBoard::job_name() const {
    return fmt::format("{}{}.{}", kBoardJobPrefix, getpid(), descriptor_);
}

std::unique_ptr<LaunchBoard> LaunchBoard::find() {
    const char* variable = std::getenv("PMIX_NAMESPACE");
    std::string_view name = variable != nullptr ? variable : "";
    if (!name.starts_with(kBoardJobPrefix)) return nullptr;
    name.remove_prefix(kBoardJobPrefix.size());
    pid_t launcher = 0;
    std::from_chars(name.data(), name.data() + name.size(), launcher);
    const std::string path = fmt::format("/proc/{}/fd/{}", launcher, name.substr(name.find('.') + 1));
    if (!is_board_memory(path)) return nullptr;

    std::unique_ptr<LaunchBoard> board(new LaunchBoard(open(path.c_str(), O_RDWR | O_CLOEXEC), launcher));
    struct stat file{};
    if (fstat(board->descriptor_, &file) != 0) return nullptr;
    const auto ranks = static_cast<uint32_t>(static_cast<size_t>(file.st_size) / sizeof(Slot));
    return number(launched_rank()) < ranks && board->map(ranks) ? std::move(board) : nullptr;
}

void LaunchBoard::record_ending(Rank rank, int wait_status) {
    slots_[number(rank)].wait_status = wait_status;
    slots_[number(rank)].ending = ++endings_;
}

Status LaunchBoard::reported_error(Rank rank) const {
    const Slot& slot = slots_[number(rank)];
    return {slot.error_code, std::string(slot.error_message, strnlen(slot.error_message, sizeof slot.error_message))};
}

std::vector<pid_t> LaunchBoard::joined_processes() const {
    std::vector<pid_t> processes;
    for (uint32_t rank = 0; rank < ranks_; ++rank) {
        if (const pid_t process = slots_[rank].process; process != 0) processes.push_back(process);
    }
    return processes;
}

uint64_t LaunchBoard::join(Rank rank) {
    slots_[number(rank)].process = getpid();
    return slots_[number(rank)].exchanges;
}

void LaunchBoard::record_exchanges(Rank rank, uint64_t finished) {
    slots_[number(rank)].exchanges = finished;
}

Status LaunchBoard::check_exchange(uint64_t exchange) const {
    const Slot* first = nullptr;
    for (const Slot* slot = slots_; slot != slots_ + ranks_; ++slot) {
        if (slot->ending == 0 || slot->exchanges > exchange) continue;
        if (first == nullptr || slot->ending < first->ending) first = slot;
    }
    if (first == nullptr) return {};
    return error(GDIX_ERROR_RANK_LOST, "rank {} was lost: it {} while the others waited for it", first - slots_,
                 describe_ending(first->wait_status));
}

bool LaunchBoard::report_error(Rank rank, const Status& status) {
    if (getppid() != launcher_) return false;
    Slot& slot = slots_[number(rank)];
    status.message().copy(slot.error_message, sizeof slot.error_message);
    slot.error_code = status.code();
    return true;
}

}  // namespace gdi::fabric
