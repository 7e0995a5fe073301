#include "checkers/history.hpp"

#include "checkers/dependencies.hpp"

namespace gdi::checkers {
namespace {

class Judge {
public:
    explicit Judge(const History& history)
        : history_(history), transactions_(history.transactions), dependencies_(transactions_.size()) {}

    Status run() {
        index_writes();
        for (const auto& [key, list] : history_.final_lists) GDI_TRY(check_final(key, list));
        GDI_TRY(check_nothing_lost());
        for (size_t reader = 0; reader < transactions_.size(); ++reader) GDI_TRY(check_reads(reader));
        add_real_time();
        return check_cycles();
    }

private:
    struct Write {
        size_t writer;
        uint64_t key;
        // Its transaction appended to the same list again.
        bool intermediate = false;
        bool survived = false;
    };

    template <class... Args>
    static Status anomaly(fmt::format_string<Args...> format, Args&&... args) {
        return error(GDI_ERROR_CONSISTENCY, format, std::forward<Args>(args)...);
    }

    void index_writes() {
        for (size_t writer = 0; writer < transactions_.size(); ++writer) {
            std::map<uint64_t, Write*> latest;
            for (const Access& access : transactions_[writer].accesses) {
                if (access.kind != Access::Kind::append) continue;
                Write*& previous = latest[access.key];
                if (previous != nullptr) previous->intermediate = true;
                previous = &writes_.emplace(access.values.front(), Write{writer, access.key}).first->second;
            }
        }
    }

    Status check_values(uint64_t key, const Words& list) const {
        for (const uint64_t value : list) {
            const auto write = writes_.find(value);
            if (write == writes_.end() || write->second.key != key) {
                return anomaly("garbage: list {} showed {}, which nobody appended to it", key, value);
            }
            if (transactions_[write->second.writer].committed) continue;
            return anomaly("G1a: list {} showed {} of T{}, which aborted", key, value, write->second.writer);
        }
        return {};
    }

    Status check_final(uint64_t key, const Words& list) {
        GDI_TRY(check_values(key, list));
        for (size_t i = 0; i < list.size(); ++i) {
            Write& write = writes_.at(list[i]);
            if (write.survived) return anomaly("duplicate: list {} has {} twice", key, list[i]);
            write.survived = true;
            if (i > 0) dependencies_.add(writes_.at(list[i - 1]).writer, write.writer, Dependency::write_write);
        }
        return {};
    }

    Status check_nothing_lost() const {
        for (const auto& [value, write] : writes_) {
            if (write.survived || !transactions_[write.writer].committed) continue;
            return anomaly("lost write: T{} committed {}, which list {} lacks", write.writer, value, write.key);
        }
        return {};
    }

    Status check_reads(size_t reader) {
        const Recorded& transaction = transactions_[reader];
        std::map<uint64_t, Words> appended;
        for (const Access& access : transaction.accesses) {
            Words& own = appended[access.key];
            if (access.kind == Access::Kind::append) {
                own.push_back(access.values.front());
                continue;
            }
            Words seen = access.values;
            if (seen.size() >= own.size() && std::equal(own.rbegin(), own.rend(), seen.rbegin())) {
                seen.resize(seen.size() - own.size());
            } else if (transaction.committed) {
                return anomaly("internal: T{} did not read its own appends at the end of list {}", reader, access.key);
            }
            GDI_TRY(check_read(reader, access.key, seen));
        }
        return {};
    }

    // `seen` is what others had written.
    Status check_read(size_t reader, uint64_t key, const Words& seen) {
        GDI_TRY(check_values(key, seen));
        if (!seen.empty() && writes_.at(seen.back()).intermediate) {
            return anomaly("G1b: T{} read list {} between two appends of one transaction", reader, key);
        }
        const auto found = history_.final_lists.find(key);
        const std::span<const uint64_t> order = found != history_.final_lists.end() ? found->second : seen;
        if (std::ranges::mismatch(seen, order).in1 != seen.end()) {
            return anomaly("incompatible order: what T{} read of list {} is not how that list begins", reader, key);
        }
        if (!transactions_[reader].committed) return {};
        if (!seen.empty()) dependencies_.add(writes_.at(seen.back()).writer, reader, Dependency::write_read);
        if (seen.size() < order.size()) {
            dependencies_.add(reader, writes_.at(order[seen.size()]).writer, Dependency::read_write);
        }
        return {};
    }

    // Through a chain of the moments at which transactions ended, which takes three arcs for each.
    void add_real_time() {
        std::map<uint64_t, size_t> moments;
        for (const Recorded& transaction : transactions_) moments[transaction.period.end];
        for (auto moment = moments.begin(); moment != moments.end(); ++moment) {
            moment->second = dependencies_.add_moment();
            if (moment != moments.begin()) dependencies_.add(moment->second - 1, moment->second, Dependency::real_time);
        }
        for (size_t i = 0; i < transactions_.size(); ++i) {
            if (!transactions_[i].committed) continue;
            dependencies_.add(i, moments.at(transactions_[i].period.end), Dependency::real_time);
            const auto later = moments.upper_bound(transactions_[i].period.begin);
            if (later != moments.begin()) dependencies_.add(std::prev(later)->second, i, Dependency::real_time);
        }
    }

    Status check_cycles() const {
        for (const auto& [last, name] : {std::pair{Dependency::write_write, "G0"},
                                         {Dependency::write_read, "G1c"},
                                         {Dependency::read_write, "G2"},
                                         {Dependency::real_time, "real-time order"}}) {
            const std::string cycle = dependencies_.find_cycle(last);
            if (!cycle.empty()) return anomaly("{}: {}", name, cycle);
        }
        return {};
    }

    const History& history_;
    const std::vector<Recorded>& transactions_;
    Dependencies dependencies_;
    std::map<uint64_t, Write> writes_;
};

}  // namespace

std::string find_anomaly(const History& history) {
    return std::string(Judge(history).run().message());
}

}  // namespace gdi::checkers
