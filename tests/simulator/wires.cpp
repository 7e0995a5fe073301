#include "simulator/wires.hpp"

#include <algorithm>
#include <deque>
#include <utility>

namespace gdi::simulator {

using namespace std::chrono_literals;
using fabric::Operation;

struct Wires::Port {
    struct Exposed {
        uint64_t address;
        MutableBytes memory;
    };

    bool open = false;
    std::map<uint64_t, Exposed> exposed;  // by key
    std::vector<Transfer*> inbox;         // waiting for this rank to poll
    std::vector<Transfer*> undelivered;   // this rank's puts that have been acknowledged too early
    // By target: this rank's puts in order, and the gets behind them. Only the first of each is under way.
    std::map<Rank, std::deque<Transfer*>> streams;
    std::vector<fabric::Completion> completions;
    std::vector<Thread*> blocked;
};

class Wires::Transfer final : public Task {
public:
    explicit Transfer(Wires& wires) : wires_(wires), scheduler_(wires.scheduler_) {}

    void depart(Rank source, const Operation& operation, Duration when) {
        source_ = source;
        operation_ = operation;
        serial_ = ++wires_.serial_;
        error_ = nullptr;
        late_ = false;
        const Duration delay = when - scheduler_.now();
        if (operation.kind == Operation::Kind::put_in_order) {
            detach_delivery().join_stream(delay);
            go_on(Leg::homeward, delay + scheduler_.dice().between(10ns, 1us));
        } else if (operation.kind == Operation::Kind::get && wires_.port(source).streams.contains(operation.rank)) {
            join_stream(delay);
        } else {
            go_on(Leg::outward, delay + wires_.latency());
        }
    }

    void start() {
        if (operation_.kind == Operation::Kind::get) flush_earlier_puts();
        pieces_ = {};
        go_on(Leg::working, scheduler_.dice().between(10ns, 1us));
    }

    void run() override {
        // The local buffer went with its rank.
        if (!late_ && !wires_.reachable(source_)) return recycle();
        if (leg_ == Leg::homeward) return complete();
        std::byte* const place = resolve();
        if (place == nullptr) return lose();
        if (leg_ == Leg::outward) return arrive();
        work(place);
    }

private:
    enum class Leg : uint8_t { outward, working, homeward };

    bool is_atomic() const {
        return operation_.kind == Operation::Kind::fetch_add || operation_.kind == Operation::Kind::compare_swap;
    }

    void go_on(Leg leg, Duration after) {
        leg_ = leg;
        scheduler_.schedule(*this, scheduler_.now() + after);
    }

    // Looked up for each piece, since the region may go at any time. Null if it has.
    std::byte* resolve() {
        if (!wires_.reachable(operation_.rank)) return nullptr;
        const auto& exposed = wires_.port(operation_.rank).exposed;
        const auto found = exposed.find(operation_.remote.key);
        if (found == exposed.end()) return reject("has an unknown key, such as that of a window that is gone");
        const auto& [address, memory] = found->second;
        const uint64_t offset = operation_.remote.address - address;
        if (offset > memory.size() || operation_.size > memory.size() - offset) return reject("is out of bounds");
        if (is_atomic() && offset % sizeof(uint64_t) != 0) return reject("is an unaligned atomic");
        return memory.data() + offset;
    }

    std::byte* reject(const char* reason) {
        scheduler_.stop(
            fmt::format("an operation of rank {} on rank {} {}", number(source_), number(operation_.rank), reason));
        return nullptr;
    }

    void lose() {
        if (late_ || !wires_.reports_loss_) return recycle();
        error_ = "connection reset";
        go_on(Leg::homeward, wires_.latency());
    }

    void arrive() {
        const Fabric fabric = wires_.fabric_;
        if (fabric == Fabric::verbs && operation_.kind == Operation::Kind::put) return acknowledge_early();
        if (fabric == Fabric::cxi || (fabric == Fabric::verbs && !is_atomic())) return start();
        wires_.port(operation_.rank).inbox.push_back(this);
        wires_.wake(operation_.rank);
    }

    void join_stream(Duration delay) {
        auto& stream = wires_.port(source_).streams[operation_.rank];
        stream.push_back(this);
        in_stream_ = true;
        if (stream.size() == 1) go_on(Leg::outward, delay + wires_.latency());
    }

    void leave_stream() {
        auto& streams = wires_.port(source_).streams;
        auto& stream = streams[operation_.rank];
        stream.pop_front();
        if (!stream.empty()) return stream.front()->go_on(Leg::outward, wires_.latency());
        streams.erase(operation_.rank);
    }

    // A copy of this put, which goes on after its completion.
    Transfer& detach_delivery() {
        Transfer& delivery = wires_.new_transfer();
        delivery.source_ = source_;
        delivery.operation_ = operation_;
        delivery.serial_ = ++wires_.serial_;
        delivery.late_ = true;
        delivery.held_.assign(operation_.local, operation_.local + operation_.size);
        delivery.operation_.local = delivery.held_.data();
        delivery.pieces_ = {};
        return delivery;
    }

    // The target's NIC has the data, and its memory does not.
    void acknowledge_early() {
        Transfer& delivery = detach_delivery();
        delivery.go_on(Leg::working, scheduler_.dice().between(100ns, 200us));
        wires_.port(source_).undelivered.push_back(&delivery);
        go_on(Leg::homeward, wires_.latency());
    }

    // A get does not overtake the puts to its target that were acknowledged before it was posted.
    void flush_earlier_puts() {
        const std::vector<Transfer*> puts = wires_.port(source_).undelivered;
        for (Transfer* put : puts) {
            if (put->operation_.rank != operation_.rank || put->serial_ > serial_) continue;
            while (put->late_) put->run();
        }
    }

    void work(std::byte* place) {
        if (is_atomic()) {
            execute_atomic(place);
        } else {
            if (pieces_.done()) pieces_ = Tearing(scheduler_.dice(), place, operation_.size);
            copy_piece(place, pieces_.next());
            if (!pieces_.done()) return go_on(Leg::working, scheduler_.dice().between(10ns, wires_.longest_latency_));
        }
        if (late_) return recycle();
        go_on(Leg::homeward, wires_.latency());
    }

    void copy_piece(std::byte* place, Tearing::Piece piece) {
        if (operation_.kind == Operation::Kind::get) {
            copy_bytes(operation_.local + piece.start, {place + piece.start, piece.size});
        } else {
            wires_.memory_.write(place + piece.start, {operation_.local + piece.start, piece.size});
        }
    }

    void execute_atomic(std::byte* word) {
        const Executor executor = wires_.fabric_ == Fabric::cxi ? Executor::nic : Executor::cpu;
        auto words = load<fabric::AtomicWords>(operation_.local);
        words.previous = operation_.kind == Operation::Kind::fetch_add
                             ? wires_.memory_.fetch_add(executor, word, words.operand)
                             : wires_.memory_.compare_swap(executor, word, words.expected, words.operand);
        store(operation_.local, words);
    }

    void complete() {
        wires_.port(source_).completions.push_back({operation_.tag, error_});
        wires_.wake(source_);
        recycle();
    }

    void recycle() {
        if (std::exchange(late_, false)) std::erase(wires_.port(source_).undelivered, this);
        if (std::exchange(in_stream_, false)) leave_stream();
        scheduler_.cancel(*this);
        wires_.spare_transfers_.push_back(this);
    }

    Wires& wires_;
    Scheduler& scheduler_;
    Rank source_{};
    Operation operation_{};
    uint64_t serial_ = 0;
    Leg leg_ = Leg::outward;
    Tearing pieces_;
    const char* error_ = nullptr;
    bool late_ = false;  // the delivery of a put that has been acknowledged already
    bool in_stream_ = false;
    Buffer held_;
};

class Wires::Region final : public fabric::Registration {
public:
    Region(Port& port, fabric::RemoteAddress remote, MutableBytes memory, fabric::Access access)
        : port_(port), remote_(remote), memory_(memory) {
        if (access == fabric::Access::remote_too) port.exposed[remote.key] = {remote.address, memory};
    }
    ~Region() override { port_.exposed.erase(remote_.key); }

    fabric::RemoteAddress remote() const override { return remote_; }
    bool covers(const std::byte* start, size_t size) const {
        return start >= memory_.data() && start + size <= memory_.data() + memory_.size();
    }

private:
    Port& port_;
    fabric::RemoteAddress remote_;
    MutableBytes memory_;
};

class Wires::Endpoint final : public fabric::Endpoint {
public:
    Endpoint(Wires& wires, Rank rank)
        : wires_(wires), scheduler_(wires.scheduler_), rank_(rank), port_(wires.port(rank)) {
        port_.open = true;
    }
    ~Endpoint() override { port_.open = false; }

    fabric::EndpointLimits limits() const override { return wires_.limits_; }
    Buffer address() const override { return {}; }
    Status connect(std::span<const Buffer>) override { return {}; }

    Status register_memory(MutableBytes memory, fabric::Access access,
                           std::unique_ptr<fabric::Registration>& registration) override {
        // verbs names bytes by virtual address, and the others by offset.
        const uint64_t serial = ++wires_.serial_;
        const fabric::RemoteAddress remote{mix(serial), wires_.fabric_ == Fabric::verbs ? serial << 20 : 0};
        registration = std::make_unique<Region>(port_, remote, memory, access);
        return {};
    }

    bool post(const Operation& operation) override {
        const Duration when = scheduler_.defer(operation.kind == Operation::Kind::get ? Step::reading : Step::writing);
        if (!wires_.reachable(rank_) || refuses() || !is_legal(operation)) return false;
        in_flight_.at(operation.tag) = true;
        wires_.new_transfer().depart(rank_, operation, when);
        return true;
    }

    size_t poll(std::span<fabric::Completion> completions) override {
        if (!wires_.reachable(rank_)) return 0;
        for (Transfer* request : port_.inbox) request->start();
        port_.inbox.clear();
        size_t count = 0;
        for (; count < completions.size() && !port_.completions.empty(); ++count) {
            completions[count] = port_.completions.back();
            port_.completions.pop_back();
            in_flight_[completions[count].tag] = false;
        }
        return count;
    }

    bool prepare_to_block() override { return port_.inbox.empty() && port_.completions.empty(); }

    void block(Duration limit) override {
        Thread& thread = scheduler_.running();
        port_.blocked.push_back(&thread);
        scheduler_.listen(limit);
        std::erase(port_.blocked, &thread);
    }

private:
    bool refuses() {
        const Duration now = scheduler_.now();
        if (!wires_.steady_ && now >= refusing_until_ && scheduler_.dice().one_in(50)) {
            refusing_until_ = now + scheduler_.dice().between(200ns, 50us);
        }
        if (now >= refusing_until_) return false;
        ++wires_.refused_posts_;
        return true;
    }

    bool is_legal(const Operation& operation) {
        const char* fault = nullptr;
        if (operation.size == 0 || operation.size > limits().max_message) fault = "a size that is not allowed";
        if (operation.kind == Operation::Kind::put_in_order && !limits().orders_puts)
            fault = "an order that is not kept";
        if (in_flight_.at(operation.tag)) fault = "a tag that is in use";
        if (!static_cast<const Region*>(operation.registration)->covers(operation.local, operation.size)) {
            fault = "unregistered local memory";
        }
        if (fault != nullptr) scheduler_.stop(fmt::format("rank {} posted an operation with {}", number(rank_), fault));
        return fault == nullptr;
    }

    Wires& wires_;
    Scheduler& scheduler_;
    Rank rank_;
    Port& port_;
    std::array<bool, fabric::kTagCount> in_flight_{};
    Duration refusing_until_ = {};
};

Wires::Wires(Scheduler& scheduler, Memory& memory, const Options& options)
    : scheduler_(scheduler),
      memory_(memory),
      fabric_(options.chosen_fabric()),
      limits_{scheduler.dice().pick<size_t>({4096, 1 << 16, 1 << 30}), scheduler.dice().pick<size_t>({4, 32, 1024})},
      longest_latency_(scheduler.dice().pick<Duration>({500ns, 3us, 20us})),
      reports_loss_(scheduler.dice().one_in(2)),
      steady_(options.steady),
      ports_(options.ranks) {
    if (steady_) {
        limits_ = {1 << 30, 1024};
        longest_latency_ = 500ns;
    }
    const bool software = fabric_ == Fabric::software || fabric_ == Fabric::mixed;
    limits_.orders_puts = software && options.orders_puts.value_or(options.seed / kFabricCount % 2 == 0);
}

Wires::~Wires() = default;

std::unique_ptr<fabric::Endpoint> Wires::open(Rank rank) {
    return std::make_unique<Endpoint>(*this, rank);
}

Wires::Port& Wires::port(Rank rank) {
    return ports_.at(number(rank));
}

bool Wires::reachable(Rank rank) {
    return port(rank).open && !scheduler_.process(rank).gone();
}

Duration Wires::latency() {
    Dice& dice = scheduler_.dice();
    return dice.between(100ns, longest_latency_) * (dice.one_in(64) ? 30 : 1);
}

Wires::Transfer& Wires::new_transfer() {
    if (spare_transfers_.empty()) return *transfers_.emplace_back(std::make_unique<Transfer>(*this));
    Transfer* transfer = spare_transfers_.back();
    spare_transfers_.pop_back();
    return *transfer;
}

void Wires::wake(Rank rank) {
    Thread* const main = scheduler_.process(rank).main;
    scheduler_.signal(*main);
    for (Thread* thread : port(rank).blocked) {
        if (thread != main) scheduler_.signal(*thread);
    }
}

}  // namespace gdi::simulator
