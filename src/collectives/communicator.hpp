// The collectives of a job. All ranks make the same calls in the same order; any size may be zero.
//
// Each call first drains this rank's detached operations. Each throws Failure when a rank is lost, and one with
// GDI_ERROR_NOT_SAME when ranks are found in different calls. Reductions combine in a fixed order, so floating-point
// results are the same on every rank and in every run with that number of ranks.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "base/status.hpp"
#include "fabric/job.hpp"

namespace gdi::collectives {

enum class Op : uint8_t { sum, min, max };

class Communicator final : public fabric::Exchange {
public:
    // Collective. Throws Failure.
    explicit Communicator(fabric::Job& job);

    fabric::Job& job() const;
    Rank rank() const;
    uint32_t size() const;

    void barrier();
    void broadcast(MutableBytes data, Rank root);

    // In place, for the fixed-width integers, float and double.
    template <class T>
    void allreduce(std::span<T> values, Op op);
    template <class T>
    T allreduce(T value, Op op);

    std::vector<Buffer> exchange(Bytes mine) override;

    // If any rank's status failed, returns the lowest such rank's everywhere; otherwise likewise for warnings.
    Status agree(const Status& mine);
    // Returns GDI_ERROR_NOT_SAME on every rank, and the job goes on, unless all pass the same `call` and `arguments`.
    Status require_same(std::string_view call, Bytes arguments);
};

}  // namespace gdi::collectives
