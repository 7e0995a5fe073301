#include "collectives/context.hpp"

#include "collectives/layers.hpp"

namespace gdi::collectives {
namespace {

constexpr fabric::Duration kFirstLook = std::chrono::milliseconds(50);
constexpr fabric::Duration kLongestLookInterval = std::chrono::seconds(1);

// A job cannot go on without this window, so a rank that fails to attach it ends the job. That saves an exchange.
class FirstExchange final : public fabric::Exchange {
public:
    explicit FirstExchange(fabric::Job& job) : job_(job) {}

    std::vector<Buffer> exchange(Bytes mine) override { return job_.bootstrap().exchange(mine); }
    Status agree(const Status& mine) override {
        if (mine.failed()) job_.fail(mine);
        return {};
    }

private:
    fabric::Job& job_;
};

std::unique_ptr<fabric::Window> create_mailbox_window(fabric::Job& job, const Layout& layout) {
    std::unique_ptr<fabric::Window> window;
    FirstExchange exchange(job);
    if (Status status = fabric::Window::create(job, exchange, layout.window_size(), window); status.failed()) {
        throw Failure(std::move(status));
    }
    return window;
}

template <class Messages>
bool all_done(const Messages& messages) {
    return std::ranges::all_of(messages, [](const auto& message) { return message.done; });
}

}  // namespace

Context::Context(fabric::Job& job)
    : job_(job),
      hosts_(job),
      layout_(job.size(), hosts_.count(), hosts_.most_ranks),
      window_(create_mailbox_window(job, layout_)),
      history_(*window_),
      mailbox_(*window_, layout_, history_) {}

void Context::begin(const Call& call, std::string_view label) {
    job_.drain();
    if (lead_ == History::kMaxLead) {
        history_.record({.kind = Kind::barrier}, {});
        layered_barrier(*this);
        lead_ = 0;
    }
    history_.record(call, label);
    lead_ = synchronises(call.kind) ? 0 : lead_ + 1;
    require(number(call.root) < size(), "the root is not a rank of this job");
}

void Context::refuse(const char* reason) const {
    job_.fail(error(GDI_ERROR_ARGUMENT, "rank {} called {}, but {}", rank(), describe(history_.current()), reason));
}

bool Context::advance(std::span<Outgoing> sends, std::span<Incoming> receives) {
    if (all_done(sends) && all_done(receives)) return false;
    if (!mailbox_.step(sends, receives)) wait_for_step(sends, receives);
    return true;
}

void Context::wait_for_step(std::span<Outgoing> sends, std::span<Incoming> receives) {
    fabric::Duration next_look = kFirstLook;
    fabric::Waiter waiter(job_);
    do {
        waiter.pause();
        if (waiter.elapsed() < next_look) continue;
        look_for_mismatch(sends);
        look_for_mismatch(receives);
        next_look = waiter.elapsed() + std::min(next_look, kLongestLookInterval);
    } while (!mailbox_.step(sends, receives));
}

template <class Messages>
void Context::look_for_mismatch(const Messages& messages) {
    for (const auto& message : messages) {
        if (message.done) continue;
        if (const Status status = history_.compare_with(message.peer); !status.ok()) job_.fail(status);
    }
}

void Context::transfer(std::span<Outgoing> sends, std::span<Incoming> receives) {
    while (advance(sends, receives)) {
    }
}

MutableBytes Context::scratch(uint64_t size) {
    if (scratch_.size() < size) scratch_.resize(size);
    return {scratch_.data(), size};
}

std::span<uint64_t> Context::table(size_t which, uint32_t blocks) {
    tables_.at(which).resize(blocks + 1);
    return tables_[which];
}

}  // namespace gdi::collectives
