#include "gdi/persistence/log_merge.hpp"

#include "durability/log.hpp"
#include "gdi/bulk/shuffle.hpp"
#include "gdi/persistence/serial_directory.hpp"

namespace gdi::persistence {
namespace {

using collectives::Op;

// Returns the record's version, and calls visit(log, version) for each commit that it builds on.
template <class Visit>
bgdl::Version decode_record_head(Decoder& in, uint32_t logs, Visit&& visit) {
    const bgdl::Version version = in.number();
    while (const bgdl::Version needed = in.number()) visit(static_cast<uint32_t>(in.number(logs - 1)), needed);
    return version;
}

// Its body is the encoded step.
struct StepMessage {
    bgdl::Version version;
    uint64_t size;

    size_t body_size() const { return size; }
};

class LogMerge {
public:
    LogMerge(collectives::Communicator& communicator, durability::Folder& folder, const durability::Manifest& manifest)
        : communicator_(communicator), folder_(folder), manifest_(manifest), steps_(communicator) {
        for (uint32_t log = number(communicator.rank()); log < manifest.logs; log += communicator.size()) {
            logs_.emplace_back().number = log;
        }
    }

    Status run(Patches& patches, Recovery& recovery) {
        GDI_TRY(for_my_logs([&](Log& log) { return survey(log); }));
        const uint64_t whole = total(&Log::commits);
        GDI_TRY(cut_unfounded());
        recovery.commits = total(&Log::commits);
        recovery.dropped_commits = whole - recovery.commits;
        recovery.torn_logs = total(&Log::torn);
        return recovery.commits == 0 ? Status() : spread_steps(patches);
    }

private:
    // Of the records that stand so far.
    struct Log {
        uint32_t number = 0;
        uint64_t commits = 0;
        bgdl::Version last = 0;
        // The latest commit that they need of other logs.
        std::map<uint32_t, bgdl::Version> needs;
        bool torn = false;
    };

    template <class Work>
    Status for_my_logs(Work&& work) {
        Status status;
        for (Log& log : logs_) {
            if (status.ok()) status = work(log);
        }
        return communicator_.agree(status);
    }

    template <class T>
    uint64_t total(T Log::* member) {
        uint64_t sum = 0;
        for (const Log& log : logs_) sum += static_cast<uint64_t>(log.*member);
        return communicator_.allreduce(sum, Op::sum);
    }

    Status open(const Log& log) { return reader_.open(folder_, manifest_.log(log.number), communicator_.job()); }
    Status senseless() const {
        return durability::damaged(reader_.shown(),
                                   fmt::format("the record before byte {} makes no sense", reader_.offset()));
    }
    bool lacks(uint32_t log, bgdl::Version needed) const { return !last_.empty() && needed > last_[log]; }

    Status survey(Log& log) {
        GDI_TRY(scan(log));
        return reader_.check_tail(log.torn);
    }

    // Reads up to the end, or to the first record that builds on a commit that is known to be lacking.
    Status scan(Log& log) {
        log = {log.number, 0, 0, {}, log.torn};
        GDI_TRY(open(log));
        std::vector<std::pair<uint32_t, bgdl::Version>> needs;
        for (std::optional<durability::Frame> record;; ++log.commits) {
            GDI_TRY(reader_.next(record));
            if (!record) return {};
            Decoder in(record->payload);
            needs.clear();
            const bgdl::Version version = decode_record_head(
                in, manifest_.logs, [&](uint32_t other, bgdl::Version needed) { needs.emplace_back(other, needed); });
            if (!in.ok() || version <= log.last) return senseless();
            if (std::ranges::any_of(needs, [&](const auto& need) { return lacks(need.first, need.second); })) return {};
            for (const auto& [other, needed] : needs) log.needs[other] = std::max(log.needs[other], needed);
            log.last = version;
        }
    }

    // Cutting one log may take the ground from another, so this repeats until no log changes.
    Status cut_unfounded() {
        for (uint64_t before = UINT64_MAX, now = 0; (now = total(&Log::commits)) != before; before = now) {
            last_.assign(manifest_.logs, 0);
            for (const Log& log : logs_) last_[log.number] = log.last;
            communicator_.allreduce(std::span(last_), Op::max);
            GDI_TRY(for_my_logs([&](Log& log) { return cut(log); }));
        }
        return {};
    }

    Status cut(Log& log) {
        const auto lack =
            std::ranges::find_if(log.needs, [&](const auto& need) { return lacks(need.first, need.second); });
        if (lack == log.needs.end()) return {};
        if (manifest_.sync == durability::Sync::periodic) return scan(log);
        return durability::damaged(
            folder_.path_of(manifest_.log(lack->first).name()),
            fmt::format("it ends before a commit that {} builds on", manifest_.log(log.number).name()));
    }

    Status spread_steps(Patches& patches) {
        Status status;
        bulk::in_rounds(communicator_, [&] {
            while (status.ok() && !steps_.full() && !logs_.empty()) status = send_next_record();
            steps_.exchange();
            bulk::for_each_row<StepMessage>(steps_.received(), [&](const StepMessage& message) {
                Decoder in(bulk::body_of(message));
                patches.add(message.version, Step::decode(in));
            });
            return status.ok() && !logs_.empty();
        });
        return communicator_.agree(status);
    }

    Status send_next_record() {
        if (sent_ == logs_.back().commits) {
            logs_.pop_back();
            sent_ = 0;
            return {};
        }
        if (sent_++ == 0) GDI_TRY(open(logs_.back()));
        std::optional<durability::Frame> record;
        GDI_TRY(reader_.next(record));
        if (!record) return durability::damaged(reader_.shown(), "it changed while it was read");
        Decoder in(record->payload);
        const bgdl::Version version = decode_record_head(in, manifest_.logs, [](uint32_t, bgdl::Version) {});
        while (!in.at_end()) {
            const Bytes start = in.rest();
            const Serial vertex = Step::decode(in).vertex;
            if (!in.ok()) return senseless();
            const Bytes step = start.first(start.size() - in.rest().size());
            steps_.send_row(keeper_of(vertex, communicator_.size()), StepMessage{version, step.size()}, step);
        }
        return {};
    }

    collectives::Communicator& communicator_;
    durability::Folder& folder_;
    const durability::Manifest& manifest_;
    // Those that this rank reads.
    std::vector<Log> logs_;
    // Of every log, once all have been surveyed.
    std::vector<bgdl::Version> last_;
    durability::LogReader reader_;
    bulk::Shuffle steps_;
    // Records of the last of `logs_`.
    uint64_t sent_ = 0;
};

}  // namespace

Status merge_logs(collectives::Communicator& communicator, durability::Folder& folder,
                  const durability::Manifest& manifest, Patches& patches, Recovery& recovery) {
    return LogMerge(communicator, folder, manifest).run(patches, recovery);
}

}  // namespace gdi::persistence
