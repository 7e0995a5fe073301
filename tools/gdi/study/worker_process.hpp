// A worker, as the rank that started it sees it. It dies with that rank.
#pragma once

#include <string>
#include <vector>

#include "study/channel.hpp"

namespace gdi::study {

class WorkerProcess {
public:
    // Starts this program again. No wait for it lasts longer than `patience`. Throws Failure.
    explicit WorkerProcess(std::chrono::milliseconds patience);
    // Kills it if need be, and removes what it has left in /dev/shm.
    ~WorkerProcess();
    WorkerProcess(const WorkerProcess&) = delete;
    WorkerProcess& operator=(const WorkerProcess&) = delete;

    // A failure shows in the next receive().
    void send(Bytes message) const { channel_->send(message); }
    // Nothing if it has ended, or stayed silent. What it prints meanwhile goes to standard error.
    std::optional<Buffer> receive();

    // After receive() gave nothing: a status of waitpid(), or nothing if it hangs.
    std::optional<int> wait_status() const { return wait_status_; }
    std::string last_printed_line() const;

private:
    void pass_on_output();
    void reap_within(std::chrono::milliseconds limit);

    std::chrono::milliseconds patience_;
    std::vector<pid_t> other_children_;
    std::optional<Channel> channel_;
    launcher::Descriptor output_;
    std::string output_tail_;
    pid_t process_ = 0;
    std::optional<int> wait_status_;
};

}  // namespace gdi::study
