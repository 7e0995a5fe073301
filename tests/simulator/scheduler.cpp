#include "simulator/scheduler.hpp"

#include <algorithm>
#include <utility>

namespace gdi::simulator {
namespace {

using namespace std::chrono_literals;

// Below the time at which fabric::Waiter stops trusting yields.
constexpr Duration kLongestYield = 1500us;
constexpr Duration kLongestOversleep = 50ms;
// A rank that goes on after so many failures is left where it is.
constexpr uint32_t kMostThrows = 10'000;

}  // namespace

Thread::Thread(Scheduler& scheduler, Process& process, std::function<void()> body, std::vector<void*> variables)
    : scheduler_(scheduler), process_(process), fiber_(std::move(body)), variables_(std::move(variables)) {}

void Thread::run() {
    if (!process_.gone()) scheduler_.resume(*this);
}

Scheduler::Scheduler(const Options& options)
    : options_(options),
      dice_(options.seed),
      pace_(dice_, options.ranks, options.steady),
      processes_(options.ranks),
      alive_(options.ranks) {
    for (void** variable : options.per_rank) initial_variables_.push_back(*variable);
}

Report Scheduler::run(const std::function<void(Process&)>& main) {
    for (uint32_t rank = 0; rank < options_.ranks; ++rank) {
        Process& process = processes_[rank];
        process.rank = Rank{rank};
        process.main = &add_thread(process, [&] {
            main(process);
            retire(process, Process::State::ended);
        });
    }
    while (alive_ > 0 && report_.problem.empty()) {
        const Appointment next = agenda_.top();  // every wait has a limit, so there is one
        agenda_.pop();
        if (next.serial != next.task->appointment_) continue;
        advance_to(next.when);
        next.task->run();
    }
    for (Process& process : processes_) {
        if (process.state == Process::State::ended) continue;
        retire(process, Process::State::unwinding);
        resume(*process.main);
    }
    for (Process& process : processes_) report_.ranks.push_back(std::move(process.report));
    report_.stalls = pace_.stalls();
    return std::move(report_);
}

void Scheduler::stop(std::string_view problem) {
    if (!report_.problem.empty()) return;
    report_.problem = fmt::format("{} (seed {}, {} ranks, fabric {})", problem, options_.seed, options_.ranks,
                                  name_of(options_.chosen_fabric()));
}

void Scheduler::stop_stuck(std::string_view diagnosis) {
    constexpr uint32_t kMostListed = 8;
    std::string text(diagnosis);
    uint32_t listed = 0;
    for (const Process& process : processes_) {
        if (process.gone() || listed++ >= kMostListed) continue;
        text += fmt::format("; rank {} is {}", number(process.rank), process.activity);
    }
    stop(text);
}

std::optional<Rank> Scheduler::running_rank() const {
    return running_ != nullptr ? std::optional(running_->process_.rank) : std::nullopt;
}

void Scheduler::schedule(Task& task, Duration when) {
    task.appointment_ = ++serial_;
    agenda_.push({when, serial_, &task});
}

void Scheduler::signal(Thread& thread) {
    if (std::exchange(thread.listening_, false)) {
        schedule(thread, now_ + pace_.cost(thread.process_.rank, Step::reading));
    } else {
        thread.signalled_ = true;
    }
}

void Scheduler::note_change() {
    last_change_ = now_;
    if (running_ != nullptr) running_->idle_turns_ = 0;
}

Thread& Scheduler::add_thread(Process& process, std::function<void()> body) {
    Thread& thread = threads_.emplace_back(*this, process, std::move(body), initial_variables_);
    schedule(thread, now_ + pace_.cost(process.rank, Step::reading));
    return thread;
}

Thread& Scheduler::spawn(std::function<void()> body) {
    return add_thread(running_->process_, std::move(body));
}

void Scheduler::join(Thread& thread) {
    thread.stopping_ = true;
    thread.listening_ = false;
    cancel(thread);
    if (!thread.fiber_.finished()) resume(thread);
}

void Scheduler::resume(Thread& thread) {
    const auto swap_variables = [&] {
        for (size_t i = 0; i < thread.variables_.size(); ++i) std::swap(*options_.per_rank[i], thread.variables_[i]);
    };
    Thread* const outer = std::exchange(running_, &thread);
    swap_variables();
    thread.fiber_.resume();
    swap_variables();
    running_ = outer;
}

void Scheduler::retire(Process& process, Process::State state) {
    if (!process.gone()) {
        --alive_;
        process.report.ended_at = now_;
        note_change();
    }
    process.state = state;
}

void Scheduler::kill_running() {
    Process& process = running_->process_;
    if (process.gone()) return;
    process.report.killed = true;
    retire(process, Process::State::frozen);
}

void Scheduler::count_step() {
    Process& process = running_->process_;
    if (process.gone()) return;
    report_.trace = mix(report_.trace + static_cast<uint64_t>(now_.count())) + number(process.rank);
    if (++report_.steps == options_.max_steps) {
        stop_stuck(fmt::format("livelock: the ranks have not finished after {} steps", report_.steps));
    }
    if (running_ != process.main) return;
    ++process.report.steps;
    if (options_.kill && options_.kill->rank == process.rank && options_.kill->step == process.report.steps) {
        kill_running();
    }
}

void Scheduler::step(Step kind) {
    wait(pace_.cost(running_->process_.rank, kind), false);
}

Duration Scheduler::defer(Step kind) {
    count_step();
    if (kind == Step::writing) running_->idle_turns_ /= 2;
    return now_ + (running_->deferred_ += pace_.cost(running_->process_.rank, kind));
}

void Scheduler::yield() {
    const uint32_t turns = std::min(++running_->idle_turns_, 16U);
    const Duration longest = std::min<Duration>(100ns * (1 << turns), kLongestYield);
    wait(dice_.between(longest / 16, longest), true);
}

Duration Scheduler::overslept(Duration duration) const {
    return std::max(duration, std::min((now_ - last_change_) / 8, kLongestOversleep));
}

void Scheduler::sleep(Duration duration) {
    wait(overslept(duration), false);
}

void Scheduler::listen(Duration limit) {
    wait(overslept(limit), true);
}

void Scheduler::wait(Duration duration, bool listening) {
    Thread& thread = *running_;
    if (thread.stopping_) return;
    count_step();
    if (listening && std::exchange(thread.signalled_, false)) {
        duration = pace_.cost(thread.process_.rank, Step::reading);
        listening = false;
    }
    const Duration until = now_ + std::exchange(thread.deferred_, {}) + duration;
    const bool may_go_on = !thread.process_.gone() && report_.problem.empty();
    if (may_go_on && (agenda_.empty() || until < agenda_.top().when)) return advance_to(until);

    if (thread.process_.state != Process::State::unwinding) {
        thread.listening_ = listening;
        schedule(thread, until);
        thread.fiber_.suspend();
        thread.listening_ = false;
    }
    if (thread.process_.state == Process::State::unwinding && !thread.stopping_) refuse_to_go_on(thread);
}

void Scheduler::refuse_to_go_on(Thread& thread) {
    if (++thread.throws_ > kMostThrows) thread.fiber_.suspend();
    throw Failure(error(GDIX_ERROR_RANK_LOST, "rank {} was lost: the simulator {} it", number(thread.process_.rank),
                        thread.process_.report.killed ? "killed" : "stopped"));
}

void Scheduler::advance_to(Duration when) {
    now_ = std::max(now_, when);
    if (now_ - last_change_ <= options_.patience) return;
    stop_stuck(fmt::format("deadlock: no shared memory has changed for {:g} s",
                           std::chrono::duration<double>(options_.patience).count()));
}

}  // namespace gdi::simulator
