#include "progress.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <system_error>
#include <thread>

#include "flags.hpp"
#include "launcher/terminal.hpp"

namespace gdi::command {
namespace {

using std::chrono::seconds;

constexpr seconds kTimeBeforeBar{1};
constexpr seconds kTimeBetweenLines{15};
constexpr std::chrono::milliseconds kTimeBetweenFrames{200};
constexpr size_t kBarCells = 20;

struct ProgressSetting {
    bool off = false;
    std::optional<uint32_t> delay;

    Status read() {
        const char* text = std::getenv("GDI_PROGRESS");
        if (text == nullptr || *text == '\0') return {};
        off = std::string_view(text) == "off";
        if (off || parse_value(text, delay).ok()) return {};
        return error(kWrongUsage, "GDI_PROGRESS: {} is neither off nor a whole number of seconds", printable(text));
    }
};

std::string clock_text(seconds elapsed) {
    const auto count = elapsed.count();
    if (count < 3600) return fmt::format("{}:{:02}", count / 60, count % 60);
    return fmt::format("{}:{:02}:{:02}", count / 3600, count / 60 % 60, count % 60);
}

// Without a percentage, a mark goes to and fro.
std::string bar_text(std::optional<size_t> percent, size_t frame) {
    if (percent)
        return fmt::format("[{:<{}}] {:3}%", std::string(*percent * kBarCells / 100, '#'), kBarCells, *percent);
    constexpr std::string_view kMark = "<=>";
    constexpr size_t kWay = kBarCells - kMark.size();
    const size_t step = frame % (2 * kWay);
    return fmt::format("[{:<{}}]", std::string(std::min(step, 2 * kWay - step), ' ').append(kMark), kBarCells);
}

class ProgressDisplay final : public Meter::Display {
public:
    explicit ProgressDisplay(std::optional<uint32_t> delay)
        : delay_(delay ? seconds(*delay) : (terminal_.is_open() ? kTimeBeforeBar : kTimeBetweenLines)) {
        // Signals are for the main thread, as they would be without this one.
        sigset_t all;
        sigset_t before;
        sigfillset(&all);
        pthread_sigmask(SIG_SETMASK, &all, &before);
        try {
            ticker_ = std::thread([this] { tick(); });
        } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): each new stage still shows.
        }
        pthread_sigmask(SIG_SETMASK, &before, nullptr);
    }

    ~ProgressDisplay() override {
        {
            const std::lock_guard lock(mutex_);
            ended_ = true;
        }
        ending_.notify_one();
        if (ticker_.joinable()) ticker_.join();
        if (frames_ > 0) redraw("");
    }

    void begin(std::string_view stage, uint64_t total) override {
        const std::lock_guard lock(mutex_);
        stage_ = stage;
        total_ = total;
        reach(0);
        show_if_due();
    }

    void reach(uint64_t done) override { done_.store(done, std::memory_order_relaxed); }

private:
    void tick() {
        std::unique_lock lock(mutex_);
        const std::chrono::milliseconds pause = terminal_.is_open() ? kTimeBetweenFrames : seconds(1);
        while (!ending_.wait_for(lock, pause, [&] { return ended_; })) show_if_due();
    }

    void show_if_due() {
        const auto now = launcher::Clock::now();
        if (now < due_ || stage_.empty()) return;
        const std::string time = clock_text(std::chrono::floor<seconds>(now - start_));
        std::optional<size_t> percent;
        if (total_ != 0) {
            const auto done = static_cast<double>(std::min(done_.load(std::memory_order_relaxed), total_));
            percent = static_cast<size_t>(100 * done / static_cast<double>(total_));
        }
        if (terminal_.is_open()) return redraw(fmt::format("{} {} {}", bar_text(percent, frames_++), time, stage_));
        due_ = now + delay_;
        launcher::write_all(STDERR_FILENO, fmt::format("gdi: [{}] {}{}\n", time, stage_,
                                                       percent ? fmt::format(": {}%", *percent) : ""));
    }

    // A line that wraps cannot be drawn over, and a job in the background must leave the prompt alone.
    void redraw(std::string_view line) const {
        if (const pid_t owner = tcgetpgrp(terminal_.get()); owner > 0 && owner != getpgrp()) return;
        winsize size{};
        const size_t columns = ioctl(terminal_.get(), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
        launcher::write_all(terminal_.get(), fmt::format("\r{}\x1B[K", utf8_prefix(line, columns - 1)));
    }

    const launcher::Descriptor terminal_ = launcher::open_terminal();
    const seconds delay_;
    const launcher::Clock::time_point start_ = launcher::Clock::now();
    std::atomic<uint64_t> done_ = 0;

    // It guards all below.
    std::mutex mutex_;
    std::condition_variable ending_;
    launcher::Clock::time_point due_ = start_ + delay_;
    std::string stage_;
    uint64_t total_ = 0;
    size_t frames_ = 0;
    bool ended_ = false;
    std::thread ticker_;
};

}  // namespace

Progress::Progress(Rank rank, std::string_view stage) {
    ProgressSetting setting;
    if (rank != Rank{0} || !setting.read().ok() || setting.off) return;
    display_ = std::make_unique<ProgressDisplay>(setting.delay);
    meter().begin(stage);
}

Progress::~Progress() = default;

Status check_progress_setting() {
    return ProgressSetting().read();
}

}  // namespace gdi::command
