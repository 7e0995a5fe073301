// An exchange is a put, a commit, a fence and a get from every rank that is wanted.
//
// 1. The fence always collects, and over the wildcard: on Slurm no other kind is a barrier between hosts.
// 2. Every exchange has a key of its own, since PMIx caches what it got.
// 3. A fence that succeeds proves little, because a server may stop counting a client that died. A missing value shows
//    that, so gets never wait.
// 4. The first failure is final: a fence may still be pending, and the next would be mistaken for it.
// 5. Slurm reports neither a dead rank nor a node that it cannot reach, and its fence then lasts for ever. So under
//    any launcher but ours a fence has a deadline.
#include "fabric/pmix_client.hpp"

#include <unistd.h>

#include <array>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <optional>
#include <thread>

#include "fabric/launch_board.hpp"
#include "fabric/options.hpp"
#include "fabric/pmix_info.hpp"

namespace gdi::fabric {
namespace {

constexpr std::chrono::milliseconds kPmixPollInterval{20};
// PMIx can see a connection close before the launcher has seen whose process ended, and how.
constexpr int kPmixPollsForCause = 50;
// A fence's deadline in units of GDI_TIMEOUT. The ranks of a large job are slow to start.
constexpr int kTimeoutsPerFence = 15;

struct ReleasePmixValue {
    void operator()(pmix_value_t* value) const { PMIX_VALUE_RELEASE(value); }
};
using PmixValue = std::unique_ptr<pmix_value_t, ReleasePmixValue>;

// What PMIx's thread tells the thread that waits. Its event handlers take no context, and may run until the process
// ends, so there is one of these and it is never destroyed.
struct PmixNews {
    std::mutex mutex;
    std::condition_variable changed;
    std::optional<pmix_status_t> fence;
    std::optional<pmix_rank_t> lost_rank;
    bool server_lost = false;

    static PmixNews& get() {
        static auto* const news = new PmixNews;
        return *news;
    }
};

void on_pmix_fence(pmix_status_t result, void* /*context*/) {
    PmixNews& news = PmixNews::get();
    const std::lock_guard lock(news.mutex);
    news.fence = result;
    news.changed.notify_all();
}

void on_pmix_event(size_t /*handler*/, pmix_status_t event, const pmix_proc_t* /*source*/, pmix_info_t* details,
                   size_t count, pmix_info_t* /*results*/, size_t /*result_count*/,
                   pmix_event_notification_cbfunc_fn_t done, void* context) {
    {
        PmixNews& news = PmixNews::get();
        const std::lock_guard lock(news.mutex);
        if (event == PMIX_ERR_LOST_CONNECTION) news.server_lost = true;
        for (const pmix_info_t& detail : std::span(details, count)) {
            if (std::string_view(detail.key) != PMIX_EVENT_AFFECTED_PROC || detail.value.type != PMIX_PROC) continue;
            if (!news.lost_rank) news.lost_rank = detail.value.data.proc->rank;
        }
        news.changed.notify_all();
    }
    if (done != nullptr) done(PMIX_SUCCESS, nullptr, 0, nullptr, nullptr, context);
}

// PMIx has one connection per process and cannot reliably open it twice, so this lasts until the process exits.
class PmixConnection {
public:
    PmixConnection() : board_(LaunchBoard::find()) { failure_ = connect(); }
    PmixConnection(const PmixConnection&) = delete;
    PmixConnection& operator=(const PmixConnection&) = delete;
    ~PmixConnection() {
        // A forked child has the connection but not PMIx's thread.
        if (failure_.ok() && getpid() == owner_) PMIx_Finalize(nullptr, 0);
    }

    Rank rank() const { return Rank{self_.rank}; }
    uint32_t size() const { return size_; }

    void throw_if_failed() const {
        if (!failure_.ok()) throw Failure(failure_);
    }

    // Nothing stands for every rank.
    using Wanted = std::optional<std::span<const Rank>>;

    std::vector<Buffer> exchange(Bytes mine, const std::function<Status()>& doomed, Wanted wanted = {}) {
        std::vector<Buffer> all;
        if (failure_.ok()) failure_ = try_exchange(mine, doomed, wanted, all);
        throw_if_failed();
        return all;
    }
    void allow_delay(Duration more) { fence_limit_ += more; }

private:
    Status connect() {
        if (board_) exchanges_ = board_->join(launched_rank());
        if (const pmix_status_t result = PMIx_Init(&self_, nullptr, 0); result != PMIX_SUCCESS) {
            return explain(error(GDI_ERROR_OTHER,
                                 "cannot reach the launcher's PMIx server ({}); if no launcher started this program, "
                                 "unset PMIX_NAMESPACE and PMIX_RANK",
                                 PMIx_Error_string(result)));
        }
        const PmixValue size = get(PMIX_RANK_WILDCARD, PMIX_JOB_SIZE);
        if (!size || size->type != PMIX_UINT32) {
            return explain(error(GDI_ERROR_OTHER, "the launcher did not give the size of the job"));
        }
        size_ = size->data.uint32;
        if (size_ > kMaxRanks) {
            return error(GDI_ERROR_RESOURCE, "the job has {} ranks; the limit is {}", size_, kMaxRanks);
        }
        std::array<pmix_status_t, 4> events{PMIX_ERR_LOST_CONNECTION, PMIX_ERR_PROC_ABORTED,
                                            PMIX_ERR_PROC_ABORTED_BY_SIG, PMIX_ERR_PROC_TERM_WO_SYNC};
        // Not every launcher offers events, and the job can run without them.
        PMIx_Register_event_handler(events.data(), events.size(), nullptr, 0, on_pmix_event, nullptr, nullptr);
        return {};
    }

    Status try_exchange(Bytes mine, const std::function<Status()>& doomed, Wanted wanted, std::vector<Buffer>& all) {
        const std::string key = fmt::format("gdi.{}", exchanges_);
        GDI_TRY(publish(key, mine));
        GDI_TRY(fence(doomed));
        GDI_TRY(collect(key, wanted, all));
        ++exchanges_;
        if (board_) board_->record_exchanges(rank(), exchanges_);
        return {};
    }

    Status publish(const std::string& key, Bytes mine) {
        // One byte more, since an empty value does not survive every version of PMIx.
        std::string padded = std::string(as_text(mine)) + '.';
        pmix_value_t value{};
        value.type = PMIX_BYTE_OBJECT;
        value.data.bo = {padded.data(), padded.size()};
        GDI_TRY(check("put", PMIx_Put(PMIX_GLOBAL, key.c_str(), &value)));
        return check("commit", PMIx_Commit());
    }

    Status fence(const std::function<Status()>& doomed) {
        const pmix_proc_t everyone = pmix_process(self_.nspace, PMIX_RANK_WILDCARD);
        const pmix_info_t collecting = pmix_flag(PMIX_COLLECT_DATA);
        const pmix_status_t posted = PMIx_Fence_nb(&everyone, 1, &collecting, 1, on_pmix_fence, nullptr);
        if (posted == PMIX_OPERATION_SUCCEEDED) return {};
        GDI_TRY(check("fence", posted));
        // By polls and not by the clock, so that the time for which the job was suspended does not count.
        for (Duration waited = {}; board_ || waited < fence_limit_; waited += kPmixPollInterval) {
            if (const std::optional<pmix_status_t> result = await_fence_briefly()) return check("fence", *result);
            GDI_TRY(reported_loss());
            if (doomed) GDI_TRY(doomed());
        }
        return error(GDIX_ERROR_RANK_LOST,
                     "not all ranks arrived within {:g} s while the job started (seen by rank {}); look for one that "
                     "died and for hosts that cannot reach each other, or raise GDI_TIMEOUT",
                     std::chrono::duration<double>(fence_limit_).count(), self_.rank);
    }

    static std::optional<pmix_status_t> await_fence_briefly() {
        PmixNews& news = PmixNews::get();
        std::unique_lock lock(news.mutex);
        news.changed.wait_for(lock, kPmixPollInterval, [&] { return news.fence.has_value(); });
        if (news.server_lost && !news.fence) return PMIX_ERR_LOST_CONNECTION;
        return std::exchange(news.fence, std::nullopt);
    }

    Status collect(const std::string& key, Wanted wanted, std::vector<Buffer>& all) {
        const size_t count = wanted ? wanted->size() : size_;
        all.reserve(count);
        for (uint32_t i = 0; i < count; ++i) {
            const uint32_t peer = wanted ? number((*wanted)[i]) : i;
            const PmixValue value = get(peer, key.c_str());
            if (!value || value->type != PMIX_BYTE_OBJECT || value->data.bo.size == 0) {
                return explain(error(GDIX_ERROR_RANK_LOST, "rank {} was lost while the job started", peer));
            }
            const Bytes bytes = bytes_at(value->data.bo.bytes, value->data.bo.size - 1);
            all.emplace_back(bytes.begin(), bytes.end());
        }
        return {};
    }

    PmixValue get(pmix_rank_t peer, const char* key) const {
        const pmix_proc_t process = pmix_process(self_.nspace, peer);
        const pmix_info_t at_once = pmix_flag(PMIX_IMMEDIATE);
        pmix_value_t* value = nullptr;
        return PmixValue(PMIx_Get(&process, key, &at_once, 1, &value) == PMIX_SUCCESS ? value : nullptr);
    }

    Status check(std::string_view step, pmix_status_t result) const {
        if (result == PMIX_SUCCESS) return {};
        return explain(error(GDIX_ERROR_RANK_LOST,
                             "a rank or the launcher was lost while the job started (PMIx {}: {})", step,
                             PMIx_Error_string(result)));
    }

    // Most trouble is the echo of a lost rank, which is the better thing to report.
    Status explain(Status symptom) const {
        for (int poll = 0; poll < kPmixPollsForCause; ++poll) {
            GDI_TRY(reported_loss());
            std::this_thread::sleep_for(kPmixPollInterval);
        }
        return symptom;
    }

    Status reported_loss() const {
        if (board_) return board_->check_exchange(exchanges_);
        PmixNews& news = PmixNews::get();
        const std::lock_guard lock(news.mutex);
        if (!news.lost_rank || *news.lost_rank >= size_) return {};
        return error(GDIX_ERROR_RANK_LOST, "rank {} was lost while the job started", *news.lost_rank);
    }

    std::unique_ptr<LaunchBoard> board_;
    Duration fence_limit_ = kTimeoutsPerFence * JobOptions::from_environment().timeout;
    pid_t owner_ = getpid();
    pmix_proc_t self_{};
    uint32_t size_ = 0;
    uint64_t exchanges_ = 0;
    Status failure_;
};

class PmixBootstrap final : public Bootstrap {
public:
    explicit PmixBootstrap(PmixConnection& connection) : connection_(connection) {}
    Rank rank() const override { return connection_.rank(); }
    uint32_t size() const override { return connection_.size(); }
    std::vector<Buffer> exchange(Bytes mine) override { return connection_.exchange(mine, {}); }
    std::vector<Buffer> exchange_unless(Bytes mine, const std::function<Status()>& doomed) override {
        return connection_.exchange(mine, doomed);
    }
    std::vector<Buffer> exchange_some(Bytes mine, std::span<const Rank> wanted,
                                      const std::function<Status()>& doomed) override {
        return connection_.exchange(mine, doomed, wanted);
    }
    void allow_delay(std::chrono::milliseconds more) override { connection_.allow_delay(more); }

private:
    PmixConnection& connection_;
};

}  // namespace

std::unique_ptr<Bootstrap> join_pmix_job() {
    static PmixConnection connection;
    connection.throw_if_failed();
    return std::make_unique<PmixBootstrap>(connection);
}

}  // namespace gdi::fabric
