#include "study/bench.hpp"

#include <algorithm>

#include "study/pairing.hpp"

namespace gdi::study {
namespace {

// In the order of kBenchParts and kBenchOperations.
enum class Part : uint8_t { latency, bandwidth, message_rate, collectives };
enum class Verb : uint8_t { get, put, fetch_add, compare_swap, barrier, broadcast, allreduce, alltoall };

struct Trial {
    Part part;
    Verb verb;
    uint64_t bytes;

    std::string_view part_name() const { return kBenchParts.at(static_cast<size_t>(part)); }
    std::string operation() const { return std::string(kBenchOperations.at(static_cast<size_t>(verb))); }
};

// The window: a line for the word that ends the peer's wait, and then what the operations touch.
constexpr uint64_t kCacheLine = 64;
constexpr uint64_t kDoneWord = 0;
constexpr uint64_t kArena = kCacheLine;
constexpr uint64_t kBytesInFlight = uint64_t{2} << 20;
constexpr uint64_t kMostInFlight = 64;

// A mapped access is much shorter than reading the clock.
constexpr uint64_t kMappedBatch = 64;
constexpr size_t kMostSamples = 1'000'000;
constexpr double kWarmUpShare = 0.1;
// Of each of an alltoall's two buffers, which grow with the job.
constexpr uint64_t kLargestAlltoall = uint64_t{128} << 20;

std::vector<uint64_t> sizes_for(const BenchPlan& plan, Part part, Verb verb) {
    const bool atomic = verb == Verb::fetch_add || verb == Verb::compare_swap;
    if ((part == Part::collectives) != (verb >= Verb::barrier) || (atomic && part == Part::bandwidth)) return {};
    if (verb == Verb::barrier) return {0};
    if (atomic || part == Part::message_rate) return {8};
    if (!plan.sizes.empty()) return plan.sizes;
    if (part == Part::latency) return {8, 512};
    return {8, 64, 512, 4 << 10, 32 << 10, 256 << 10, 1 << 20};
}

std::vector<Trial> trials_of(const BenchPlan& plan) {
    const auto wanted = [](const std::vector<std::string>& names, std::string_view name) {
        return names.empty() || std::ranges::find(names, name) != names.end();
    };
    std::vector<Trial> trials;
    for (size_t p = 0; p < kBenchParts.size(); ++p) {
        for (size_t v = 0; v < kBenchOperations.size(); ++v) {
            if (!wanted(plan.parts, kBenchParts[p]) || !wanted(plan.operations, kBenchOperations[v])) continue;
            const auto part = static_cast<Part>(p);
            const auto verb = static_cast<Verb>(v);
            for (const uint64_t bytes : sizes_for(plan, part, verb)) trials.push_back({part, verb, bytes});
        }
    }
    return trials;
}

class Bench {
public:
    Bench(Pairing& pairing, double seconds)
        : pairing_(pairing),
          job_(pairing.job()),
          window_(pairing.window()),
          warm_up_(duration_of(seconds * kWarmUpShare)),
          length_(duration_of(seconds * (1 - kWarmUpShare))),
          local_(pairing.is_origin() ? window_.size() : 0, std::byte{1}) {}

    void run(const Trial& trial, Measurements& results) {
        pairing_.communicator().barrier();
        if (trial.part == Part::collectives) return time_collective(trial, results.collectives);
        ++turn_;
        if (pairing_.is_peer()) pairing_.poll_own(kDoneWord, turn_);
        if (!pairing_.is_origin()) return;
        with_operation(trial, [&](auto post) {
            if (trial.part == Part::latency) return results.latency.push_back(time_each(trial, post));
            (trial.part == Part::bandwidth ? results.bandwidth : results.message_rate)
                .push_back(time_many(trial, post));
        });
        window_.put_word(pairing_.peer(), kDoneWord, turn_);
        job_.await();
    }

private:
    // Gives `use` a function that posts the operation on one of kMostInFlight places, which do not overlap.
    template <class Use>
    void with_operation(const Trial& trial, Use use) {
        const Rank peer = pairing_.peer();
        const uint64_t bytes = trial.bytes;
        const uint64_t stride = round_up(bytes, kCacheLine);
        const auto remote = [stride](uint64_t place) { return kArena + place * stride; };
        const auto local = [this, stride, bytes](uint64_t place) {
            return MutableBytes(&local_[place * stride], bytes);
        };
        if (trial.verb == Verb::get) return use([&](uint64_t i) { window_.get(peer, remote(i), local(i)); });
        if (trial.verb == Verb::put) return use([&](uint64_t i) { window_.put(peer, remote(i), local(i)); });
        if (trial.verb == Verb::fetch_add) {
            return use([&](uint64_t i) { window_.fetch_add(peer, remote(i), 1, previous_[i]); });
        }
        // Every swap succeeds, as that of a free lock does.
        std::array<uint64_t, kMostInFlight> values{};
        for (uint64_t i = 0; i < kMostInFlight; ++i) window_.fetch_add(peer, remote(i), 0, values[i]);
        job_.await();
        use([&](uint64_t i) {
            window_.compare_swap(peer, remote(i), values[i], values[i] + 1, previous_[i]);
            ++values[i];
        });
    }

    template <class Post>
    Latency time_each(const Trial& trial, Post post) {
        Latency latency;
        latency.operation = trial.operation();
        latency.bytes = trial.bytes;
        const bool mapped = job_.provider() == "mapped";
        const uint64_t batch = latency.batch = mapped ? kMappedBatch : 1;
        std::vector<double> samples;
        for (const fabric::Duration length : {warm_up_, length_}) {
            samples.clear();
            const fabric::Duration end = job_.now() + length;
            for (bool more = true; more;) {
                const fabric::Duration start = job_.now();
                for (uint64_t i = 0; i < batch; ++i) {
                    post(0);
                    job_.await();
                }
                const fabric::Duration stop = job_.now();
                samples.push_back(1e6 * seconds_in(stop - start) / static_cast<double>(batch));
                more = stop < end && samples.size() < kMostSamples;
            }
        }
        summarise(std::move(samples), latency);
        return latency;
    }

    template <class Post>
    Throughput time_many(const Trial& trial, Post post) {
        const uint64_t depth =
            std::clamp<uint64_t>(kBytesInFlight / round_up(trial.bytes, kCacheLine), 1, kMostInFlight);
        const auto timed = [&](uint64_t rounds) {
            const fabric::Duration start = job_.now();
            for (uint64_t round = 0; round < rounds; ++round) {
                for (uint64_t i = 0; i < depth; ++i) post(i);
                job_.await();
            }
            return job_.now() - start;
        };
        const auto [rounds, seconds] = repeat(timed);
        const double rate = static_cast<double>(rounds * depth) / seconds;
        return {trial.operation(),
                trial.bytes,
                depth,
                rounds * depth,
                seconds,
                rate,
                rate * static_cast<double>(trial.bytes)};
    }

    void time_collective(const Trial& trial, std::vector<CollectiveTime>& times) {
        collectives::Communicator& communicator = pairing_.communicator();
        const bool alltoall = trial.verb == Verb::alltoall;
        const uint64_t bytes = trial.bytes * (alltoall ? job_.size() : 1);
        if (bytes > kLargestAlltoall) return;
        std::vector<uint64_t> words(bytes / sizeof(uint64_t), 1);
        std::vector<uint64_t> received(alltoall ? words.size() : 0);
        uint32_t root = 0;
        const auto timed = [&](uint64_t calls) {
            communicator.barrier();
            const fabric::Duration start = job_.now();
            for (uint64_t call = 0; call < calls; ++call) {
                if (trial.verb == Verb::barrier) communicator.barrier();
                if (trial.verb == Verb::allreduce) communicator.allreduce(std::span(words), collectives::Op::sum);
                if (alltoall) communicator.alltoall(words, received);
                if (trial.verb != Verb::broadcast) continue;
                // One root would run ahead of the others, and hide the latency.
                communicator.broadcast(std::as_writable_bytes(std::span(words)), Rank{root});
                if (++root == job_.size()) root = 0;
            }
            return fabric::Duration(
                communicator.allreduce<int64_t>((job_.now() - start).count(), collectives::Op::max));
        };
        const auto [calls, seconds] = repeat(timed);
        times.push_back({trial.operation(), trial.bytes, calls, 1e6 * seconds / static_cast<double>(calls)});
    }

    // `timed` does so many rounds, and says how long they took. Returns the rounds and seconds after the warm-up.
    template <class Timed>
    std::pair<uint64_t, double> repeat(Timed timed) const {
        uint64_t step = 1;
        uint64_t rounds = 0;
        fabric::Duration spent{};
        for (const fabric::Duration length : {warm_up_, length_}) {
            rounds = 0;
            spent = {};
            do {
                const fabric::Duration took = timed(step);
                rounds += step;
                spent += took;
                if (took < length_ / 32) step *= 2;
            } while (spent < length);
        }
        return {rounds, seconds_in(spent)};
    }

    Pairing& pairing_;
    fabric::Job& job_;
    fabric::Window& window_;
    fabric::Duration warm_up_;
    fabric::Duration length_;
    Buffer local_;
    std::array<uint64_t, kMostInFlight> previous_{};
    uint64_t turn_ = 0;
};

}  // namespace

size_t BenchPlan::count() const {
    return trials_of(*this).size();
}

void measure_fabric(collectives::Communicator& communicator, const BenchPlan& plan, Measurements& results,
                    const StepListener& begin_step) {
    uint64_t arena = kBytesInFlight;
    for (const uint64_t bytes : plan.sizes) arena = std::max(arena, bytes);
    Pairing pairing(communicator, kArena + arena);
    // Untouched pages would all be read from one page of zeros.
    std::memset(pairing.window().local() + kArena, 1, arena);

    results.provider = pairing.job().provider();
    results.ranks = communicator.size();
    results.hosts = pairing.hosts();
    results.peer = number(pairing.peer());
    results.seconds_each = plan.seconds_each;
    Bench bench(pairing, plan.seconds_each);
    for (const Trial& trial : trials_of(plan)) {
        begin_step(fmt::format("{}: {}", trial.part_name(), trial.operation()));
        bench.run(trial, results);
    }
    pairing.finish();
}

}  // namespace gdi::study
