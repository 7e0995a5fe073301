#include "study/isolation.hpp"

#include <algorithm>

#include "fabric/launch_board.hpp"
#include "fabric/wire.hpp"
#include "study/worker_process.hpp"

namespace gdi::study {
namespace {

// The later explains the earlier: when one worker crashes, others hang, and when that one is killed, others lose it.
enum class Fate : uint8_t { done, asks, lost_another, hung, failed, crashed };

// What a rank brings to a round.
struct Turn {
    Fate fate = Fate::done;
    // The bytes to exchange, or the trouble.
    std::string text;
    bool absent = false;
};

class Relay {
public:
    Relay(const Assignment& assignment, std::string_view provider, std::chrono::milliseconds patience,
          const ProgressListener& listener)
        : rank_(assignment.rank), patience_(patience), listener_(listener) {
        try {
            worker_.emplace(patience);
            worker_->send(fabric::RecordWriter().value(assignment).text(provider).record());
        } catch (const Failure& failure) {
            last_word_ = {Fate::failed, fmt::format("rank {} {}", rank_, failure.what())};
        }
    }

    Turn next_turn() {
        if (!worker_) return *last_word_;
        while (const std::optional<Buffer> message = worker_->receive()) {
            fabric::RecordReader reader(*message);
            const auto topic = reader.value<Topic>();
            if (topic == Topic::exchange) return {Fate::asks, std::string(reader.text())};
            if (topic == Topic::step) step_ = reader.text();
            if (topic == Topic::end) last_word_ = read_end(reader);
            listener_(step_, reader.text());
            worker_->send({});
        }
        Turn turn = ending();
        // Other workers may wait for this one, and should learn now that it is lost.
        worker_.reset();
        return turn;
    }

    void answer(const std::vector<Turn>& turns) {
        fabric::RecordWriter all;
        for (const Turn& turn : turns) all.text(turn.text);
        worker_->send(all.record());
    }

private:
    static Turn read_end(fabric::RecordReader& reader) {
        const auto code = reader.value<int>();
        const Fate failure = code == GDIX_ERROR_RANK_LOST ? Fate::lost_another : Fate::failed;
        return {code == GDI_SUCCESS ? Fate::done : failure, std::string(reader.text()), reader.value<bool>()};
    }

    Turn ending() const {
        const std::optional<int> status = worker_->wait_status();
        if (last_word_ && (status == 0 || last_word_->fate != Fate::done)) return *last_word_;
        if (!status) {
            return {Fate::hung, fmt::format("it hung: no step finished within {} s",
                                            static_cast<double>(patience_.count()) / 1000)};
        }
        const std::string line = worker_->last_printed_line();
        // A worker that is stuck in a provider after a loss ends itself in this way.
        const bool echo = line.find(" was lost") != std::string::npos;
        return {echo ? Fate::lost_another : Fate::crashed,
                fmt::format("rank {} {}{}", rank_, fabric::describe_ending(*status),
                            line.empty() ? "" : " after printing " + printable(line))};
    }

    uint32_t rank_;
    std::chrono::milliseconds patience_;
    const ProgressListener& listener_;
    std::optional<WorkerProcess> worker_;
    std::string step_;
    std::optional<Turn> last_word_;
};

std::vector<Turn> play_round(fabric::Bootstrap& ranks, const Turn& mine) {
    std::vector<Turn> turns;
    for (const Buffer& record :
         ranks.exchange(fabric::RecordWriter().value(mine.fate).text(mine.text).value(mine.absent).record())) {
        fabric::RecordReader reader(record);
        turns.push_back({reader.value<Fate>(), std::string(reader.text()), reader.value<bool>()});
    }
    return turns;
}

}  // namespace

Conclusion study_apart(fabric::Bootstrap& ranks, const Assignment& assignment, std::string_view provider,
                       std::chrono::milliseconds patience, const ProgressListener& listener) {
    Relay relay(assignment, provider, patience, listener);
    for (;;) {
        const std::vector<Turn> turns = play_round(ranks, relay.next_turn());
        if (std::ranges::all_of(turns, [](const Turn& turn) { return turn.fate == Fate::asks; })) {
            relay.answer(turns);
            continue;
        }
        const Turn& worst = *std::ranges::max_element(turns, {}, &Turn::fate);
        if (worst.fate == Fate::asks) return {"a rank ended while others waited for it"};
        return {worst.text, std::ranges::all_of(turns, &Turn::absent)};
    }
}

}  // namespace gdi::study
