#include "fabric/job.hpp"

#include <map>
#include <utility>

#include "fabric/bootstrap.hpp"
#include "fabric/network.hpp"
#include "fabric/provider_choice.hpp"
#include "fabric/watchdog.hpp"
#include "fabric/wire.hpp"

namespace gdi::fabric {
namespace {

// How long a rank stays for the sake of messages whose receivers may have left already.
constexpr Duration kLinger = std::chrono::milliseconds(500);
// What the provider and our own staging pin besides the windows.
constexpr uint64_t kPinnedReserve = uint64_t{64} << 20;

}  // namespace

// A failure that the launcher reports becomes the job's, so that this rank is not blamed for leaving.
class Job::Launcher final : public Exchange {
public:
    Launcher(Job& job, std::unique_ptr<Bootstrap> bootstrap) : job_(job), bootstrap_(std::move(bootstrap)) {}

    std::vector<Buffer> exchange(Bytes mine) override {
        return guarded([&](const auto& doomed) { return bootstrap_->exchange_unless(mine, doomed); });
    }

    // Collective. Returns the bytes of the wanted ranks alone, so its cost to a rank need not grow with the job.
    std::vector<Buffer> exchange_some(Bytes mine, std::span<const Rank> wanted) {
        return guarded([&](const auto& doomed) { return bootstrap_->exchange_some(mine, wanted, doomed); });
    }

private:
    template <class Swap>
    std::vector<Buffer> guarded(Swap swap) {
        if (!job_.board_) return swap([] { return Status(); });
        if (job_.failed()) job_.throw_verdict();
        try {
            return swap([&] { return job_.failed() ? job_.board_->verdict().status() : Status(); });
        } catch (const Failure& failure) {
            job_.fail(failure.status());
        }
    }

    Job& job_;
    std::unique_ptr<Bootstrap> bootstrap_;
};

struct Job::Census {
    uint64_t memory_per_rank = UINT64_MAX;
    uint64_t pinnable = UINT64_MAX;
};

std::unique_ptr<Job> Job::start(const JobOptions& options) {
    return start(options, join_launcher(), native_platform());
}

std::unique_ptr<Job> Job::start(const JobOptions& options, std::unique_ptr<Bootstrap> bootstrap,
                                std::unique_ptr<Platform> platform) {
    std::unique_ptr<Job> job(new Job(options, std::move(bootstrap), std::move(platform)));
    Status joined = job->join();
    if (joined.ok()) return job;
    // All ranks have agreed on this error, and the first to leave with it is not lost.
    if (job->board_) job->board_->close();
    throw Failure(std::move(joined));
}

Job::Job(JobOptions options, std::unique_ptr<Bootstrap> bootstrap, std::unique_ptr<Platform> platform)
    : rank_(bootstrap->rank()),
      size_(bootstrap->size()),
      random_(platform->entropy()),
      options_(std::move(options)),
      provider_(kMapped),
      exceptions_at_start_(std::uncaught_exceptions()),
      platform_(std::move(platform)),
      launcher_(std::make_unique<Launcher>(*this, std::move(bootstrap))),
      roster_(std::make_unique<Roster>(Roster{rank_, size_, {}})) {}

Status Job::join() {
    if (size_ > kMaxRanks) return error(GDI_ERROR_RESOURCE, "a job has at most {} ranks, not {}", kMaxRanks, size_);
    Census census;
    GDI_TRY(take_census(census));
    if (const Status opened = open_board(); !opened.ok()) {
        // Other hosts hear of it in the exchange that opens the network.
        return roster_->one_host() ? opened : agree_on(*launcher_, opened);
    }
    if (size_ > 1) watchdog_ = std::make_unique<Watchdog>(*platform_, *board_, *roster_, roster_->processes);

    const bool mapped_suffices = roster_->one_host() && (options_.provider == kAuto || options_.provider == kMapped);
    if (!mapped_suffices) {
        GDI_TRY(Network::open(*this, options_, network_));
        provider_ = network_->profile().name;
        counters_ = {};
        // A lone rank has proved that the provider works, and has nobody to send to.
        if (size_ == 1) network_.reset();
    }
    if (!network_) attention_ = &board_->alarm();

    memory_budget_ = census.memory_per_rank / 2;
    if (network_ && network_->profile().pins_memory) {
        // Pinned windows are resident whether they are used or not.
        memory_budget_ = std::min(memory_budget_ / 2, census.pinnable - std::min(census.pinnable / 2, kPinnedReserve));
    }
    joined_ = true;
    return {};
}

Status Job::take_census(Census& census) {
    Host host = platform_->host();
    host.identity += fmt::format("/{}", uint64_t{number(rank_)} * options_.pretend.hosts / size_);
    const uint64_t my_host = hash_bytes(text_bytes(host.identity));
    RecordWriter mine;
    mine.text(find_profile(options_.provider).name).value(my_host).value(host.memory).value(host.pinnable);
    mine.bytes(platform_->process_handle());
    const std::vector<Buffer> records = launcher_->exchange(mine.record());

    std::map<uint64_t, uint32_t> host_numbers;
    std::vector<uint32_t> ranks_by_host;
    roster_->hosts.reserve(size_);
    for (uint32_t i = 0; i < size_; ++i) {
        RecordReader reader(records[i]);
        GDI_TRY(require_same_provider(RecordReader(records[0]).text(), Rank{i}, reader.text()));
        const auto their_host = reader.value<uint64_t>();
        const uint32_t host_number = host_numbers.try_emplace(their_host, host_numbers.size()).first->second;
        roster_->hosts.push_back(host_number);
        ranks_by_host.resize(host_numbers.size());
        census.memory_per_rank =
            std::min(census.memory_per_rank, reader.value<uint64_t>() / ++ranks_by_host[host_number]);
        census.pinnable = std::min(census.pinnable, reader.value<uint64_t>());
        if (their_host != my_host) continue;
        roster_->on_host.push_back(Rank{i});
        const Bytes process = reader.bytes();
        roster_->processes.emplace_back(process.begin(), process.end());
    }
    if (roster_->one_host()) roster_->hosts = std::vector<uint32_t>();
    crowded_ = ranks_on_host() > host.cores;
    return {};
}

// The ranks of a host return the same. Every rank takes part in both exchanges, whatever has failed.
Status Job::open_board() {
    const uint32_t seats = ranks_on_host();
    const uint64_t bytes = Board::segment_size(seats);
    const Rank first = roster_->on_host.front();
    const auto with_context = [&](const Status& status) {
        if (status.ok()) return Status();
        return error(status.code(), "rank {} cannot share memory with its host: {}", number(rank_), status.message());
    };

    std::unique_ptr<Segment> segment;
    Status mine;
    if (rank_ == first) mine = platform_->create_segment(bytes, seats > 1 ? Sharing::host : Sharing::none, segment);
    std::vector<Buffer> records =
        launcher_->exchange_some(wrap_record(with_context(mine), segment ? segment->handle() : Buffer()), {&first, 1});
    mine = unwrap_records(records);
    if (mine.ok() && rank_ != first) mine = with_context(platform_->attach_segment(records[0], bytes, segment));
    records = launcher_->exchange_some(wrap_record(mine, {}), roster_->on_host);
    GDI_TRY(unwrap_records(records));
    board_ = std::make_unique<Board>(*platform_, std::move(segment), seats, roster_->place_of(rank_));
    return {};
}

Job::~Job() {
    if (!joined_) return;
    try {
        if (std::uncaught_exceptions() > exceptions_at_start_) {
            board_->declare(Verdict::of(
                error(GDIX_ERROR_RANK_LOST, "rank {} was lost: it left the job because of an error", number(rank_)),
                rank_));
            let_verdict_spread();
        } else {
            leave();
        }
    } catch (const Failure&) {  // NOLINT(bugprone-empty-catch): a failed job has nobody left to wait for
    }
    // While the watchdog still runs, in case that thread is stuck.
    if (network_) network_->stop_progress();
}

void Job::leave() {
    drain();
    board_->arrive();
    const bool one_host = roster_->one_host();
    const auto all_finished = [&] { return one_host ? board_->all_arrived() : network_->courier().say_goodbye(); };
    for (Waiter waiter(*this); !all_finished() && !board_->closed();) waiter.pause();
    board_->close();
    if (one_host) return;
    for (Waiter waiter(*this); !network_->courier().goodbyes_delivered() && waiter.elapsed() < kLinger;) waiter.pause();
}

uint32_t Job::ranks_on_host() const {
    return static_cast<uint32_t>(roster_->on_host.size());
}

uint32_t Job::host_of(Rank rank) const {
    return roster_->hosts.empty() ? 0 : roster_->hosts[number(rank)];
}

Exchange& Job::bootstrap() {
    return *launcher_;
}

void Job::meet() {
    launcher_->exchange_some({}, {});
}

void Job::await_slowly() {
    if (failed()) throw_verdict();
    if (network_) network_->transport().await();
}

void Job::drain() {
    await();
    if (network_) network_->transport().drain();
}

void Job::order_puts_slowly() {
    if (failed()) throw_verdict();
    if (network_) network_->transport().order_puts();
}

void Job::confirm_puts() {
    if (failed()) throw_verdict();
    if (network_) network_->transport().confirm_puts();
    order_accesses();
}

void Job::check_slowly() {
    if (failed()) throw_verdict();
    if (network_) network_->transport().poll();
}

void Job::fail(const Status& reason) {
    board_->declare(Verdict::of(reason));
    throw_verdict();
}

bool Job::failed() const {
    return board_->failed();
}

void Job::throw_verdict() {
    let_verdict_spread();
    throw Failure(board_->verdict().status());
}

// The caller may end the process as soon as it knows, and other hosts would then blame this rank.
void Job::let_verdict_spread() {
    if (roster_->one_host() || !network_ || std::exchange(verdict_spread_, true)) return;
    for (const Duration end = now() + kLinger; !network_->courier().verdict_passed() && now() < end;) {
        platform_->sleep(std::chrono::milliseconds(1));
    }
}

Duration Job::now() {
    return platform_->now();
}

void Job::sleep(Duration duration) {
    const Duration end = now() + duration;
    for (Duration left = duration; left > Duration::zero(); left = end - now()) {
        check();
        rest(left);
    }
    check();
}

void Job::rest(Duration limit) {
    constexpr Duration kLongestUnalarmed = std::chrono::milliseconds(10);
    constexpr Duration kLongestUnpolled = std::chrono::microseconds(200);
    limit = std::min(limit, kLongestUnalarmed);
    if (!network_) return platform_->sleep(limit);
    if (!network_->link().block(limit)) platform_->sleep(std::min(limit, kLongestUnpolled));
}

}  // namespace gdi::fabric
