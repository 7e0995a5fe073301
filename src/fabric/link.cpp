#include "fabric/link.hpp"

#include <cerrno>
#include <system_error>

namespace gdi::fabric {
namespace {

constexpr Duration kBlameGrace = std::chrono::seconds(1);
constexpr Duration kLongestClockStep = std::chrono::milliseconds(250);
// From a rank's last answer to the end of the job, besides the silence: the pause between probes, and the stay of ranks
// that try in vain to pass the verdict on.
constexpr Duration kTimeToEnd = std::chrono::seconds(1);

// Behind a gate: what the provider moves in one step, and how long the steps of more may take.
constexpr size_t kLargestSmallMail = 4096;
constexpr Duration kBusyAfterLargeMail = std::chrono::milliseconds(1);
constexpr Duration kIdlePollInterval = std::chrono::microseconds(20);

// The silence that loses a rank, such that the job has ended within the time-out, unless that is very short.
Duration longest_silence(Duration timeout) {
    return std::max(timeout - kTimeToEnd, std::min(timeout, kTimeToEnd));
}

}  // namespace

class Link::Lock {
public:
    explicit Lock(Link& link) : link_(link), ticket_(link.next_ticket_.fetch_add(1, std::memory_order_relaxed)) {
        for (uint32_t turns = 0; link_.now_serving_.load(std::memory_order_acquire) != ticket_; ++turns) {
            if (turns < 64) {
                link_.platform_.relax();
            } else if (turns < 128) {
                link_.platform_.yield();
            } else {
                link_.platform_.sleep(std::chrono::microseconds(50));
            }
        }
    }
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock() { link_.now_serving_.store(ticket_ + 1, std::memory_order_release); }

private:
    Link& link_;
    uint32_t ticket_;
};

void Link::Deregister::operator()(Registration* registration) const {
    const Lock lock(*link);
    delete registration;
}

Link::Link(Platform& platform, Board& board, const Roster& roster, const Profile& profile,
           std::unique_ptr<Endpoint> endpoint)
    : platform_(platform),
      board_(board),
      roster_(roster),
      profile_(profile),
      endpoint_(std::move(endpoint)),
      clock_read_at_(platform.now()) {
    completed_.reserve(kTransferTags);
}

void Link::all_connected() {
    const Lock lock(*this);
    endpoint_->all_connected();
    starting_ = false;
}

Status Link::register_memory(MutableBytes memory, Access access, Region& region) {
    std::unique_ptr<Registration> registration;
    {
        const Lock lock(*this);
        GDI_TRY(endpoint_->register_memory(memory, access, registration));
    }
    region = Region(registration.release(), Deregister{this});
    return {};
}

Status Link::map_raw_keys(Registration& mine, std::span<const Buffer> raw_keys, std::span<RemoteAddress> remotes) {
    for (size_t rank = 0; rank < raw_keys.size(); ++rank) {
        if (raw_keys[rank].empty() && mine.raw_key().empty()) continue;
        const Lock lock(*this);
        GDI_TRY(mine.map_raw_key(raw_keys[rank], remotes[rank].key));
    }
    return {};
}

Status Link::allocate(size_t size, Access access, std::byte*& memory, Region& region) {
    std::unique_ptr<Segment> segment;
    GDI_TRY(platform_.create_segment(size, Sharing::none, segment));
    memory = keep(std::move(segment));
    return register_memory({memory, size}, access, region);
}

bool Link::post(const Operation& operation) {
    const Lock lock(*this);
    Attempt& attempt = attempts_[operation.tag];
    if (attempt.state == State::idle) {
        attempt = {State::refused, operation.rank, clock_, nullptr};
        ++unfinished_;
    }
    Gate* gate = profile_.shares_queues ? &board_.gate(number(operation.rank)) : nullptr;
    if (gate != nullptr && !gate->enter_as_visitor(platform_)) return false;
    const bool posted = endpoint_->post(operation);
    // Even a refused post may have asked the target for a connection.
    if (gate != nullptr) gate->leave_as_visitor(operation.size > kLargestSmallMail ? Gate::kLarge : Gate::kSmall);
    if (!posted) return false;
    attempt.state = State::in_flight;
    return true;
}

Link::State Link::state(uint32_t tag) {
    const Lock lock(*this);
    return attempts_[tag].state;
}

void Link::collect(std::vector<uint32_t>& completed) {
    polls_.store(polls() + 1, std::memory_order_relaxed);
    const Lock lock(*this);
    poll();
    completed.insert(completed.end(), completed_.begin(), completed_.end());
    completed_.clear();
}

void Link::serve() {
    const Lock lock(*this);
    poll();
}

void Link::poll() {
    profile_.shares_queues ? poll_behind_gate() : read_completions();
}

void Link::poll_behind_gate() {
    Gate& gate = board_.gate(number(roster_.rank));
    if (unfinished_ == 0 && !gate.has_mail()) {
        const Duration now = platform_.now();
        if (now >= busy_until_ && now < next_idle_poll_) return;
        next_idle_poll_ = now + kIdlePollInterval;
    }
    Gate::Mail mail = Gate::kNone;
    if (!gate.enter_as_owner(mail)) return;
    read_completions();
    gate.leave_as_owner();
    if (mail != Gate::kNone) visited_.store(true, std::memory_order_relaxed);
    if (mail == Gate::kLarge) busy_until_ = platform_.now() + kBusyAfterLargeMail;
}

void Link::read_completions() {
    std::array<Completion, 32> batch;
    for (size_t count = batch.size(); count == batch.size();) {
        count = endpoint_->poll(batch);
        for (size_t i = 0; i < count; ++i) record(batch[i]);
    }
}

void Link::record(const Completion& completion) {
    Attempt& attempt = completion.tag < kTagCount ? attempts_[completion.tag] : stray_error_;
    if (attempt.state == State::failed) return;
    if (completion.error != nullptr) {
        attempt = {State::failed, attempt.rank, clock_, completion.error};
    } else if (attempt.state == State::in_flight) {
        attempt.state = State::idle;
        --unfinished_;
        if (completion.tag < kTransferTags) completed_.push_back(completion.tag);
    }
}

bool Link::block(Duration limit) {
    if (!profile_.can_block) return false;
    bool quiet = false;
    {
        const Lock lock(*this);
        quiet = endpoint_->prepare_to_block();
    }
    if (quiet) {
        endpoint_->block(limit);
    } else {
        platform_.relax();
    }
    return true;
}

std::optional<Verdict> Link::overdue(Duration timeout) {
    const Lock lock(*this);
    const Duration now = platform_.now();
    clock_ += std::min(now - clock_read_at_, kLongestClockStep);
    clock_read_at_ = now;

    const Duration silence = longest_silence(timeout);
    for (uint32_t tag = 0; tag < kTagCount; ++tag) {
        // Probes go first, since they find the rank that was lost first.
        if (auto verdict = judge(attempts_[tag], tag < kTransferTags ? silence + kBlameGrace : silence)) return verdict;
    }
    if (stray_error_.state == State::failed && clock_ - stray_error_.since > silence + 2 * kBlameGrace) {
        return Verdict::of(error(GDI_ERROR_IO, "provider {} failed on rank {}: {}", profile_.name, number(roster_.rank),
                                 stray_error_.error));
    }
    return std::nullopt;
}

std::optional<Verdict> Link::judge(const Attempt& attempt, Duration timeout) const {
    const Duration age = clock_ - attempt.since;
    const bool failed = attempt.state == State::failed && age > kBlameGrace;
    // On this host a silent rank is only slow, since its death would be seen, once the provider has proved to work.
    const bool silent =
        attempt.state != State::idle && age > timeout && (starting_ || !roster_.is_on_host(attempt.rank));
    if (!failed && !silent) return std::nullopt;

    const std::string symptom =
        attempt.error != nullptr ? attempt.error
                                 : fmt::format("no answer for {:g} s", std::chrono::duration<double>(timeout).count());
    // A provider pins the buffers of a connection when it is first used.
    if (profile_.pins_memory && symptom == std::generic_category().message(ENOMEM)) {
        return Verdict::of(error(GDI_ERROR_NO_MEMORY,
                                 "rank {} cannot connect to rank {} through {} ({}); this provider pins memory, so "
                                 "raise the locked-memory limit with `ulimit -l unlimited`, or ask for less",
                                 number(roster_.rank), number(attempt.rank), profile_.name, symptom));
    }
    std::string_view cure =
        failed ? "check its host and the network" : "check its host and the network, or raise GDI_TIMEOUT";
    if (starting_)
        cure =
            "this was the start-up test: set GDI_INTERFACE to a network that all ranks share, or choose another "
            "provider";
    return Verdict::of(error(GDIX_ERROR_RANK_LOST, "rank {} was lost: rank {} cannot reach it through {} ({}); {}",
                             number(attempt.rank), number(roster_.rank), profile_.name, symptom, cure),
                       attempt.rank);
}

uint64_t Link::visit() const {
    const uint32_t serving = now_serving_.load();
    return next_ticket_.load() == serving ? 0 : uint64_t{serving} + 1;
}

}  // namespace gdi::fabric
