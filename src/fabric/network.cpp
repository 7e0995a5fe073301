#include "fabric/network.hpp"

#include "fabric/provider_choice.hpp"
#include "fabric/watchdog.hpp"
#include "fabric/wire.hpp"

namespace gdi::fabric {
namespace {

using std::chrono::microseconds;
using std::chrono::milliseconds;

// The progress thread takes over when the caller has not polled for this long. Each look takes the caller's core, so
// while that polls all the time the pauses grow.
constexpr Duration kTakeOverAfter = milliseconds(1);
constexpr Duration kLongestTakeOver = milliseconds(8);
constexpr Duration kBusyPollInterval = microseconds(50);
constexpr Duration kPatrolInterval = milliseconds(20);
// Where the provider cannot wake us, naps grow from the first to the second while the caller stays away.
constexpr Duration kShortestNap = microseconds(20);
constexpr Duration kLongestNap = microseconds(500);

EndpointLimits limits_of(const Endpoint& endpoint, const Pretence& pretend) {
    return pretend.tight_limits ? EndpointLimits{4096, 4} : endpoint.limits();
}

}  // namespace

Status Network::open(Job& job, const JobOptions& options, std::unique_ptr<Network>& network) {
    Profile profile;
    std::unique_ptr<Endpoint> endpoint;
    Status mine = choose_provider(*job.platform_, *job.roster_, options, profile, endpoint);
    RecordWriter record;
    if (mine.ok()) {
        network = std::make_unique<Network>(job, options, profile, std::move(endpoint));
        if (job.watchdog_) job.watchdog_->guard(network->link_);
        mine = network->allocate();
    }
    if (mine.ok()) {
        record.text(profile.name).bytes(network->link_.endpoint().address()).value(network->courier_.mailbox());
        record.bytes(network->courier_.region().raw_key());
    }

    std::vector<Buffer> records;
    GDI_TRY(exchange_or_fail(job.bootstrap(), mine, record.record(), records));
    // Nobody sends before all can answer.
    GDI_TRY(agree_on(job.bootstrap(), network->connect(records)));
    network->progress_ =
        job.platform_->start_background([self = network.get()](Background& thread) { self->run_progress(thread); });
    GDI_TRY(agree_on(job.bootstrap(), network->self_test()));
    network->link_.all_connected();
    return {};
}

Network::Network(Job& job, const JobOptions& options, const Profile& profile, std::unique_ptr<Endpoint> endpoint)
    : job_(job),
      timeout_(options.timeout),
      link_(*job.platform_, *job.board_, *job.roster_, profile, std::move(endpoint)),
      transport_(job, link_, job.counters_, limits_of(link_.endpoint(), options.pretend)),
      courier_(*job.platform_, link_, *job.board_, *job.roster_) {}

Status Network::allocate() {
    GDI_TRY(transport_.allocate());
    return courier_.allocate();
}

Status Network::connect(std::span<const Buffer> records) {
    std::vector<Buffer> addresses;
    std::vector<RemoteAddress> mailboxes;
    std::vector<Buffer> raw_keys;
    const std::string_view first_choice = RecordReader(records[0]).text();
    for (const Buffer& record : records) {
        RecordReader reader(record);
        GDI_TRY(require_same_provider(first_choice, Rank{static_cast<uint32_t>(addresses.size())}, reader.text()));
        const Bytes address = reader.bytes();
        addresses.emplace_back(address.begin(), address.end());
        mailboxes.push_back(reader.value<RemoteAddress>());
        append(raw_keys.emplace_back(), reader.bytes());
    }
    GDI_TRY(link_.map_raw_keys(courier_.region(), raw_keys, mailboxes));
    courier_.introduce(mailboxes);
    return link_.endpoint().connect(addresses);
}

// Providers have declared features that did not work.
Status Network::self_test() {
    GDI_TRY(test_rank(job_.roster_->ahead(1)));
    return profile().cpu_atomics || job_.size() == 1 ? Status() : test_rank(job_.rank());
}

Status Network::test_rank(Rank rank) {
    constexpr uint64_t kFirst = 0x0123456789ABCDEF;
    constexpr uint64_t kSecond = 0xFEDCBA9876543210;
    const Target plain = {rank, courier_.scratch(rank)};
    const Target atomic = {rank, plain.remote + sizeof(uint64_t)};
    std::array<uint64_t, 5> seen = {};

    transport_.put(plain, bytes_of(kFirst));
    transport_.atomic(Operation::Kind::fetch_add, atomic, {kFirst, 0, 0}, seen[0]);
    transport_.await();
    transport_.get(plain, mutable_bytes_of(seen[1]));
    transport_.atomic(Operation::Kind::compare_swap, atomic, {kSecond, kFirst, 0}, seen[2]);
    transport_.await();
    transport_.atomic(Operation::Kind::compare_swap, atomic, {0, kFirst, 0}, seen[3]);
    transport_.await();
    transport_.get(atomic, mutable_bytes_of(seen[4]));
    transport_.await();

    if (seen == std::array<uint64_t, 5>{0, kFirst, kFirst, kSecond, kSecond}) return {};
    return error(GDI_ERROR_IO,
                 "provider {} gave wrong results in the start-up test from rank {} to rank {}; choose another provider "
                 "or another version of libfabric",
                 printable(profile().name), number(job_.rank()), number(rank));
}

void Network::retire(std::unique_ptr<Segment> segment, Link::Region region) {
    link_.keep(std::move(segment));
    retired_regions_.push_back(std::move(region));
}

void Network::run_progress(Background& thread) {
    Platform& platform = *job_.platform_;
    Board& board = *job_.board_;
    Duration next_patrol = {};
    Duration nap = kShortestNap;
    Duration take_over = kTakeOverAfter;
    for (uint32_t polls = link_.polls(); !thread.stopping();) {
        const bool failed = board.failed();
        // On one host the board has told everyone.
        if (failed && job_.roster_->one_host()) return;
        const bool urgent = failed && !courier_.verdict_passed();
        if (const Duration now = platform.now(); urgent || now >= next_patrol) {
            courier_.patrol();
            if (const auto verdict = link_.overdue(timeout_); verdict && !board.closed()) board.declare(*verdict);
            next_patrol = now + kPatrolInterval;
        }
        if (const uint32_t latest = link_.polls(); latest != polls) {
            const bool busy = (latest - polls) * kBusyPollInterval >= take_over && !failed;
            take_over = busy ? std::min(take_over + take_over / 4, kLongestTakeOver) : kTakeOverAfter;
            polls = latest;
            nap = kShortestNap;
            thread.nap(take_over);
            continue;
        }
        take_over = kTakeOverAfter;
        link_.serve();
        if (urgent || !link_.block(kPatrolInterval)) {
            thread.nap(nap);
            nap = std::min(nap + nap / 16, kLongestNap);
        }
    }
}

}  // namespace gdi::fabric
