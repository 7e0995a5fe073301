#include "simulator/launcher.hpp"

#include <utility>

namespace gdi::simulator {
namespace {

// How long the launcher takes to report a rank that has ended.
constexpr Duration kLauncherDelay = std::chrono::milliseconds(500);
constexpr Duration kLookInterval = std::chrono::milliseconds(50);

}  // namespace

class Launcher::Client final : public fabric::Bootstrap {
public:
    Client(Launcher& launcher, Rank rank) : launcher_(launcher), rank_(rank) {}

    Rank rank() const override { return rank_; }
    uint32_t size() const override { return static_cast<uint32_t>(launcher_.arriving_.size()); }
    std::vector<Buffer> exchange(Bytes mine) override {
        return exchange_unless(mine, [] { return Status(); });
    }
    std::vector<Buffer> exchange_unless(Bytes mine, const std::function<Status()>& trouble) override {
        launcher_.exchange(rank_, mine, trouble);
        std::vector<Buffer> all(size());
        for (uint32_t rank = 0; rank < all.size(); ++rank) all[rank] = launcher_.read(rank_, Rank{rank});
        return all;
    }
    std::vector<Buffer> exchange_some(Bytes mine, std::span<const Rank> wanted,
                                      const std::function<Status()>& trouble) override {
        launcher_.exchange(rank_, mine, trouble);
        std::vector<Buffer> some;
        for (const Rank rank : wanted) some.push_back(launcher_.read(rank_, rank));
        return some;
    }

private:
    Launcher& launcher_;
    Rank rank_;
};

std::unique_ptr<fabric::Bootstrap> Launcher::connect(Rank rank) {
    return std::make_unique<Client>(*this, rank);
}

void Launcher::exchange(Rank rank, Bytes mine, const std::function<Status()>& trouble) {
    scheduler_.step(Step::writing);
    const uint64_t round = round_;
    arriving_[number(rank)].assign(mine.begin(), mine.end());
    if (!lost_ && ++arrivals_ == arriving_.size()) release_all();

    Process& process = scheduler_.process(rank);
    const char* const activity = std::exchange(process.activity, "in the launcher's exchange");
    for (; round_ == round; scheduler_.listen(kLookInterval)) {
        if (Status status = trouble(); !status.ok()) throw Failure(std::move(status));
        check_for_loss();
    }
    process.activity = activity;
    ++usage_[number(rank)].exchanges;
}

const Buffer& Launcher::read(Rank reader, Rank of) {
    Usage& usage = usage_[number(reader)];
    ++usage.records;
    usage.record_bytes += results_[number(of)].size();
    return results_[number(of)];
}

void Launcher::release_all() {
    results_ = arriving_;
    arrivals_ = 0;
    ++round_;
    scheduler_.note_change();
    for (uint32_t rank = 0; rank < arriving_.size(); ++rank) scheduler_.signal(*scheduler_.process(Rank{rank}).main);
}

void Launcher::check_for_loss() {
    const Duration now = scheduler_.now();
    if (!lost_ && now >= next_check_) {
        next_check_ = now + kLauncherDelay / 2;
        Duration earliest = now - kLauncherDelay;
        for (uint32_t rank = 0; rank < arriving_.size(); ++rank) {
            const Process& process = scheduler_.process(Rank{rank});
            if (!process.gone() || process.report.ended_at > earliest) continue;
            earliest = process.report.ended_at;
            lost_ = process.rank;
        }
    }
    if (lost_) throw Failure(error(GDIX_ERROR_RANK_LOST, "rank {} was lost: its process has ended", number(*lost_)));
}

}  // namespace gdi::simulator
