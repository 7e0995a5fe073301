#include "fabric/window.hpp"

#include "fabric/network.hpp"

namespace gdi::fabric {
namespace {

constexpr uint64_t kWordSize = sizeof(uint64_t);

// What the inline path does, for ranks that are mapped in a job whose atomics all go through the NIC.
class PlainAccess final : public Tap {
public:
    void get(const std::byte* from, MutableBytes into) override {
        if (!is_word(from, into.size())) return copy_bytes(into.data(), {from, into.size()});
        store(into.data(), __atomic_load_n(reinterpret_cast<const uint64_t*>(from), __ATOMIC_SEQ_CST));
    }
    void put(std::byte* to, Bytes from) override {
        if (!is_word(to, from.size())) return copy_bytes(to, from);
        std::atomic_ref(*reinterpret_cast<uint64_t*>(to)).store(load<uint64_t>(from.data()));
    }
    uint64_t fetch_add(uint64_t* word, uint64_t addend) override { return std::atomic_ref(*word).fetch_add(addend); }
    uint64_t compare_swap(uint64_t* word, uint64_t expected, uint64_t desired) override {
        std::atomic_ref(*word).compare_exchange_strong(expected, desired);
        return expected;
    }

private:
    static bool is_word(const std::byte* place, size_t size) {
        return size == kWordSize && reinterpret_cast<uintptr_t>(place) % kWordSize == 0;
    }
};

}  // namespace

struct Window::Parts {
    Network* network = nullptr;
    // The ranks of this host map each other, unless the job is on one host and has named a provider.
    bool shared = false;
    // A word is touched by CPU atomics or by NIC atomics, never both.
    bool nic_atomics = false;
    PlainAccess plain;
    Tap* tap = &plain;

    uint64_t segment_size = 0;
    std::unique_ptr<Segment> own;
    std::unique_ptr<Segment> direct;
    Link::Region region;
    std::vector<std::unique_ptr<Segment>> attached;
    std::vector<std::byte*> mapped;      // by place on the host
    std::vector<RemoteAddress> remotes;  // by rank, where there is a provider

    Transport& transport() const { return network->transport(); }
    Target target(Rank rank, uint64_t offset) const { return {rank, remotes[number(rank)] + offset}; }
};

Status Window::create(Job& job, Exchange& exchange, uint64_t size, std::unique_ptr<Window>& window) {
    std::unique_ptr<Window> made(new Window(job, size));
    Parts& parts = *made->parts_;
    const auto with_context = [&](const Status& status) {
        if (status.ok()) return Status();
        return error(status.code(), "rank {} cannot provide a window of {} bytes: {}", number(job.rank()), size,
                     status.message());
    };

    const Status allocated = with_context(made->allocate());
    const RemoteAddress remote = parts.region ? parts.region->remote() : RemoteAddress();
    const Buffer handle = allocated.ok() && parts.shared ? parts.own->handle() : Buffer();
    if (parts.network != nullptr) parts.remotes.resize(job.size());
    Introductions theirs{std::as_writable_bytes(std::span(parts.remotes)), {}};
    GDI_TRY(exchange.introduce(allocated, {size, parts.network != nullptr ? bytes_of(remote) : Bytes(), handle},
                               job.roster_->on_host, theirs));
    GDI_TRY(exchange.agree(with_context(made->attach(theirs.handles))));
    if (parts.region && !parts.region->raw_key().empty()) {
        const std::vector<Buffer> raw_keys = exchange.exchange(parts.region->raw_key());
        const Status mapped = parts.network->link().map_raw_keys(*parts.region, raw_keys, parts.remotes);
        GDI_TRY(exchange.agree(with_context(mapped)));
    }
    window = std::move(made);
    return {};
}

Window::Window(Job& job, uint64_t size) : job_(job), size_(size), parts_(std::make_unique<Parts>()) {
    Parts& parts = *parts_;
    parts.network = job.network_.get();
    parts.shared = job.ranks_on_host() > 1 && (parts.network == nullptr || !job.roster_->one_host());
    parts.nic_atomics = parts.network != nullptr && !parts.network->profile().cpu_atomics;
    parts.segment_size = std::max(size, kWordSize);
    if (Tap* tap = job.platform_->tap()) parts.tap = tap;
}

Window::~Window() {
    Parts& parts = *parts_;
    const bool orderly = !job_.failed() && std::uncaught_exceptions() <= job_.exceptions_at_start_;
    if (parts.region && !orderly) parts.network->retire(std::move(parts.own), std::move(parts.region));
}

Status Window::allocate() {
    Parts& parts = *parts_;
    GDI_TRY(
        job_.platform_->create_segment(parts.segment_size, parts.shared ? Sharing::host : Sharing::none, parts.own));
    local_ = parts.own->data();
    GDI_TRY(job_.platform_->create_segment(job_.size() * sizeof(std::byte*), Sharing::none, parts.direct));
    direct_ = reinterpret_cast<std::byte**>(parts.direct->data());
    if (parts.network == nullptr) return {};
    return parts.network->link().register_memory({local_, parts.segment_size}, Access::remote_too, parts.region);
}

Status Window::attach(std::span<const Buffer> handles) {
    Parts& parts = *parts_;
    const Roster& roster = *job_.roster_;
    parts.mapped.resize(roster.on_host.size());
    for (size_t place = 0; place < roster.on_host.size(); ++place) {
        const Rank rank = roster.on_host[place];
        std::byte* base = local_;
        if (rank != roster.rank) {
            if (!parts.shared) continue;
            GDI_TRY(job_.platform_->attach_segment(handles[place], parts.segment_size, parts.attached.emplace_back()));
            base = parts.attached.back()->data();
        }
        parts.mapped[place] = base;
        // Under NIC atomics even a mapped get must look for a detached addition first.
        if (parts.tap == &parts.plain && !parts.nic_atomics) direct_[number(rank)] = base;
    }
    return {};
}

void Window::zero_local(uint64_t offset, uint64_t size) {
    Parts& parts = *parts_;
    reach_bytes(job_.rank(), offset, size);
    if (parts.network != nullptr && parts.network->profile().pins_memory) {
        // The NIC would go on using the old pages.
        std::memset(local_ + offset, 0, size);
    } else {
        parts.own->release(offset, size);
    }
}

void Window::expect_use(Rank rank, uint64_t offset, uint64_t size) {
    const Parts& parts = *parts_;
    const uint64_t first = round_up(offset, kHugePageSize);
    const uint64_t last = std::min(offset + size, size_) / kHugePageSize * kHugePageSize;
    if (first >= last || (parts.network != nullptr && parts.network->profile().pins_memory)) return;
    const std::byte* base = mapped_base(rank);
    if (base == local_) return parts.own->enlarge_pages(first, last - first);
    for (const auto& segment : parts.attached) {
        if (segment->data() == base) segment->enlarge_pages(first, last - first);
    }
}

void Window::check_range(Rank rank, uint64_t offset, uint64_t size, uint64_t alignment) {
    if (offset <= size_ && size <= size_ - offset && offset % alignment == 0) return;
    job_.fail(error(GDI_ERROR_INTERN,
                    "rank {} tried to reach {} bytes at offset {} of rank {}, which is unaligned or outside the "
                    "window's {} bytes",
                    number(job_.rank()), size, offset, number(rank), size_));
}

std::byte* Window::mapped_base(Rank rank) const {
    const Roster& roster = *job_.roster_;
    return roster.is_on_host(rank) ? parts_->mapped[roster.place_of(rank)] : nullptr;
}

std::byte* Window::reach_bytes(Rank rank, uint64_t offset, uint64_t size) {
    check_range(rank, offset, size, 1);
    const Parts& parts = *parts_;
    std::byte* base = mapped_base(rank);
    if (base == nullptr) return nullptr;
    if (parts.nic_atomics) parts.transport().settle(parts.target(rank, offset), size);
    return base + offset;
}

uint64_t* Window::reach_atomic(Rank rank, uint64_t offset) {
    check_range(rank, offset, kWordSize, kWordSize);
    return parts_->nic_atomics ? nullptr : reinterpret_cast<uint64_t*>(reach_bytes(rank, offset, kWordSize));
}

void Window::get_slowly(Rank rank, uint64_t offset, MutableBytes into) {
    if (into.empty()) return;
    if (const std::byte* place = reach_bytes(rank, offset, into.size())) return parts_->tap->get(place, into);
    parts_->transport().get(parts_->target(rank, offset), into);
}

void Window::put_slowly(Rank rank, uint64_t offset, Bytes from) {
    if (from.empty()) return;
    if (std::byte* place = reach_bytes(rank, offset, from.size())) return parts_->tap->put(place, from);
    parts_->transport().put(parts_->target(rank, offset), from);
}

void Window::put_unconfirmed_slowly(Rank rank, uint64_t offset, Bytes from) {
    if (from.empty()) return;
    if (std::byte* place = reach_bytes(rank, offset, from.size())) return parts_->tap->put(place, from);
    parts_->transport().put_unconfirmed(parts_->target(rank, offset), from);
}

void Window::get_word_slowly(Rank rank, uint64_t offset, uint64_t& into) {
    check_range(rank, offset, kWordSize, kWordSize);
    get_slowly(rank, offset, mutable_bytes_of(into));
}

void Window::put_word_slowly(Rank rank, uint64_t offset, uint64_t value) {
    check_range(rank, offset, kWordSize, kWordSize);
    put_slowly(rank, offset, bytes_of(value));
}

void Window::fetch_add_slowly(Rank rank, uint64_t offset, uint64_t addend, uint64_t& previous) {
    if (uint64_t* word = reach_atomic(rank, offset)) {
        previous = parts_->tap->fetch_add(word, addend);
    } else {
        parts_->transport().atomic(Operation::Kind::fetch_add, parts_->target(rank, offset), {addend, 0, 0}, previous);
    }
}

void Window::compare_swap_slowly(Rank rank, uint64_t offset, uint64_t expected, uint64_t desired, uint64_t& previous) {
    if (uint64_t* word = reach_atomic(rank, offset)) {
        previous = parts_->tap->compare_swap(word, expected, desired);
    } else {
        parts_->transport().atomic(Operation::Kind::compare_swap, parts_->target(rank, offset), {desired, expected, 0},
                                   previous);
    }
}

void Window::add_detached_slowly(Rank rank, uint64_t offset, uint64_t addend) {
    if (uint64_t* word = reach_atomic(rank, offset)) {
        parts_->tap->fetch_add(word, addend);
    } else {
        parts_->transport().add_detached(parts_->target(rank, offset), addend);
    }
}

}  // namespace gdi::fabric
