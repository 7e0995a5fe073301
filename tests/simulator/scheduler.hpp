// Virtual time, and the threads and events that run in it.
//
// 1. Whatever is due first runs next, so time leaps over stretches in which all wait.
// 2. A thread gives way only in step() and the waits. The endpoint calls neither while the fabric layer holds its lock,
//    and uses defer() instead.
// 3. Waits may end early or late, as on a real machine. They grow while nothing changes, which makes idling cheap.
#pragma once

#include <deque>
#include <queue>

#include "simulator/fiber.hpp"
#include "simulator/pace.hpp"
#include "simulator/simulator.hpp"

namespace gdi::simulator {

// It must live as long as the scheduler runs.
class Task {
public:
    virtual ~Task() = default;
    virtual void run() = 0;

private:
    friend class Scheduler;
    uint64_t appointment_ = 0;  // the one entry of the agenda that still counts
};

class Scheduler;
class Thread;

struct Process {
    enum class State : uint8_t { running, frozen, unwinding, ended };

    bool gone() const { return state != State::running; }

    Rank rank{};
    State state = State::running;
    const char* activity = "starting";
    Thread* main = nullptr;
    RankReport report;
};

class Thread final : public Task {
public:
    Thread(Scheduler& scheduler, Process& process, std::function<void()> body, std::vector<void*> variables);
    void run() override;
    bool stopping() const { return stopping_; }

private:
    friend class Scheduler;

    Scheduler& scheduler_;
    Process& process_;
    Fiber fiber_;
    std::vector<void*> variables_;  // see Options::per_rank
    Duration deferred_ = {};
    uint32_t idle_turns_ = 0;  // since it last changed anything
    uint32_t throws_ = 0;
    bool listening_ = false;
    bool signalled_ = false;
    bool stopping_ = false;
};

class Scheduler {
public:
    explicit Scheduler(const Options& options);

    // Runs main(process) as each rank's first thread, until all have ended.
    Report run(const std::function<void(Process&)>& main);
    void stop(std::string_view problem);

    Dice& dice() { return dice_; }
    Duration now() const { return now_; }
    // Moves time on a little, so that a loop which only watches the clock ends.
    Duration read_clock() { return ++now_; }
    Process& process(Rank rank) { return processes_[number(rank)]; }
    Thread& running() { return *running_; }
    std::optional<Rank> running_rank() const;

    // Replaces any earlier appointment of the task.
    void schedule(Task& task, Duration when);
    void cancel(Task& task) { task.appointment_ = 0; }
    // Cuts the thread's present or next listen() short.
    void signal(Thread& thread);
    // Something has happened that a waiting rank might care about.
    void note_change();

    // The rest is for the running thread.
    Thread& spawn(std::function<void()> body);
    // Ends the thread's waits, and runs it to its end.
    void join(Thread& thread);

    // Comes before each access.
    void step(Step kind);
    // A step whose time passes at the next one. Returns when it will have passed.
    Duration defer(Step kind);
    void yield();
    void sleep(Duration duration);
    // A sleep that a signal ends.
    void listen(Duration limit);
    void kill_running();

private:
    friend class Thread;
    struct Appointment {
        Duration when;
        uint64_t serial;
        Task* task;

        bool operator<(const Appointment& other) const {
            return when != other.when ? when > other.when : serial > other.serial;
        }
    };

    Thread& add_thread(Process& process, std::function<void()> body);
    void resume(Thread& thread);
    void count_step();
    void retire(Process& process, Process::State state);
    Duration overslept(Duration duration) const;
    void wait(Duration duration, bool listening);
    void refuse_to_go_on(Thread& thread);
    void advance_to(Duration when);
    void stop_stuck(std::string_view diagnosis);

    const Options& options_;
    Dice dice_;
    Pace pace_;
    std::vector<Process> processes_;
    std::deque<Thread> threads_;
    std::vector<void*> initial_variables_;
    std::priority_queue<Appointment> agenda_;
    Thread* running_ = nullptr;
    uint32_t alive_;
    uint64_t serial_ = 0;
    Duration now_ = {};
    Duration last_change_ = {};
    Report report_;
};

}  // namespace gdi::simulator
