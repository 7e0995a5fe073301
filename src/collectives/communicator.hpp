// The collectives of a job. All ranks make the same calls in the same order; any size may be zero. A job has one
// communicator at a time.
//
// Each call first drains this rank's detached operations. Each throws Failure when a rank is lost, and one with
// GDI_ERROR_NOT_SAME when ranks are found in different calls. Reductions combine in a fixed order, so floating-point
// results are the same on every rank and in every run with that placement of ranks on hosts.
//
// Calls that return nothing allocate nothing, once a scratch buffer has grown to fit. What a call sends must not
// overlap what it receives. Bytes are a Sequence like any other. Buffers whose sizes contradict each other, or a root
// that is no rank, end the job with GDI_ERROR_ARGUMENT.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "base/status.hpp"
#include "collectives/types.hpp"
#include "fabric/job.hpp"

namespace gdi::collectives {

class Context;

class Communicator final : public fabric::Exchange {
public:
    // Collective. Throws Failure.
    explicit Communicator(fabric::Job& job);
    // Calls leave() if nobody has, and swallows its Failure. While an exception unwinds, it fails the job instead.
    ~Communicator() override;

    // The last collective, and a barrier. Ranks that wait in any other get GDI_ERROR_NOT_SAME. Once the job has failed
    // it does nothing.
    void leave();

    fabric::Job& job() const { return job_; }
    Rank rank() const { return job_.rank(); }
    uint32_t size() const { return job_.size(); }
    const Traffic& traffic() const;

    void barrier();

    void broadcast(MutableBytes data, Rank root);
    // Only the root need know the size.
    void broadcast_resizing(Buffer& data, Rank root);

    // Reductions work in place. The forms that take bytes are for types known only at run time.
    void allreduce(MutableBytes values, Reduction reduction);
    template <Number T, size_t N>
    void allreduce(std::span<T, N> values, Op op) {
        allreduce(std::as_writable_bytes(values), {number_type<T>(), op});
    }
    template <Number T>
    T allreduce(T value, Op op) {
        allreduce(std::span(&value, 1), op);
        return value;
    }

    // Only the root's values change.
    void reduce(MutableBytes values, Reduction reduction, Rank root);
    template <Number T, size_t N>
    void reduce(std::span<T, N> values, Op op, Rank root) {
        reduce(std::as_writable_bytes(values), {number_type<T>(), op}, root);
    }

    // Over this rank and all below it.
    void inclusive_scan(MutableBytes values, Reduction reduction);
    template <Number T, size_t N>
    void inclusive_scan(std::span<T, N> values, Op op) {
        inclusive_scan(std::as_writable_bytes(values), {number_type<T>(), op});
    }
    template <Number T>
    T inclusive_scan(T value, Op op) {
        inclusive_scan(std::span(&value, 1), op);
        return value;
    }

    // Over the ranks below. Rank 0 gets the operator's identity: zero, or the type's greatest or least value.
    void exclusive_scan(MutableBytes values, Reduction reduction);
    template <Number T, size_t N>
    void exclusive_scan(std::span<T, N> values, Op op) {
        exclusive_scan(std::as_writable_bytes(values), {number_type<T>(), op});
    }
    template <Number T>
    T exclusive_scan(T value, Op op) {
        exclusive_scan(std::span(&value, 1), op);
        return value;
    }

    // `values` holds counts[r] elements for each rank r. Returns this rank's part of it, reduced; the rest is spoilt.
    MutableBytes reduce_scatter(MutableBytes values, Counts counts, Reduction reduction);
    template <Number T, size_t N>
    std::span<T> reduce_scatter(std::span<T, N> values, Counts counts, Op op) {
        const MutableBytes mine = reduce_scatter(std::as_writable_bytes(values), counts, {number_type<T>(), op});
        return {reinterpret_cast<T*>(mine.data()), mine.size() / sizeof(T)};
    }

    // Equally many elements from each rank. `mine` may be this rank's own part of `all`.
    template <Sequence In, Sequence Out>
    void allgather(const In& mine, Out&& all) {
        allgather_bytes(in(mine), out<In>(all));
    }
    template <Plain T>
    std::vector<T> allgather(const T& mine) {
        std::vector<T> all(size());
        allgather(std::span(&mine, 1), all);
        return all;
    }

    // counts[r] elements from rank r. `mine` may be this rank's own part of `all`.
    template <Sequence In, Sequence Out>
    void allgatherv(const In& mine, Counts counts, Out&& all) {
        allgatherv_bytes(in(mine), counts, sizeof(Element<In>), out<In>(all));
    }
    template <Sequence In>
    Parts<Element<In>> allgatherv(const In& mine) {
        const std::vector<uint64_t> counts = allgather<uint64_t>(std::size(mine));
        auto all = make_parts<Element<In>>(counts);
        allgatherv(mine, counts, all.values);
        return all;
    }
    std::vector<Buffer> exchange(Bytes mine) override;
    Status introduce(const Status& status, const fabric::Introduction& mine, std::span<const Rank> on_host,
                     fabric::Introductions& theirs) override;

    // Equally many elements from each rank. Only the root uses `all`.
    template <Sequence In, Sequence Out>
    void gather(const In& mine, Out&& all, Rank root) {
        gather_bytes(in(mine), out<In>(all), root);
    }
    // The result is empty but at the root.
    template <Plain T>
    std::vector<T> gather(const T& mine, Rank root) {
        std::vector<T> all(rank() == root ? size() : 0);
        gather_bytes(bytes_of(mine), out<decltype(all)>(all), root);
        return all;
    }
    // Every part is empty but at the root.
    template <Sequence In>
    Parts<Element<In>> gatherv(const In& mine, Rank root) {
        const std::vector<uint64_t> counts = allgather<uint64_t>(std::size(mine));
        auto all = make_parts<Element<In>>(rank() == root ? counts : std::vector<uint64_t>(size()));
        gatherv_bytes(in(mine), counts, sizeof(Element<In>), out<In>(all.values), root);
        return all;
    }

    // Equally many elements for, and from, each rank.
    template <Sequence In, Sequence Out>
    void alltoall(const In& send, Out&& receive) {
        alltoall_bytes(in(send), out<In>(receive));
    }

    // Both buffers hold their ranks' parts end to end.
    template <Sequence In, Sequence Out>
    void alltoallv(const In& send, Counts send_counts, Out&& receive, Counts receive_counts) {
        alltoallv_bytes(in(send), send_counts, out<In>(receive), receive_counts, sizeof(Element<In>));
    }
    // send[r] goes to rank r. This form reuses the memory of `received`.
    template <Sequence In>
    void alltoallv(const std::vector<In>& send, Parts<Element<In>>& received) {
        std::vector<Bytes> parts;
        parts.reserve(send.size());
        for (const In& part : send) parts.push_back(in(part));
        const std::vector<uint64_t> counts = swap_counts(parts, sizeof(Element<In>));
        shape(received, counts);
        alltoallv_bytes(parts, out<In>(received.values), counts, sizeof(Element<In>));
    }
    template <Sequence In>
    Parts<Element<In>> alltoallv(const std::vector<In>& send) {
        Parts<Element<In>> received;
        alltoallv(send, received);
        return received;
    }

    // If any rank's status failed, returns the lowest such rank's everywhere; otherwise likewise for warnings.
    Status agree(const Status& mine) override;
    // Returns GDI_ERROR_NOT_SAME on every rank, and the job goes on, unless all pass the same `call` and `arguments`.
    // If they do, it is agree(mine) at no further cost.
    Status require_same(std::string_view call, Bytes arguments, const Status& mine = {});

private:
    template <class In>
    static Bytes in(const In& values) {
        return bytes_at(std::data(values), std::size(values) * sizeof(Element<In>));
    }
    template <class In, class Out>
    static MutableBytes out(Out& values) {
        static_assert(std::is_same_v<Element<In>, Element<Out>>, "what is sent and what is received differ in type");
        return std::as_writable_bytes(std::span(std::data(values), std::size(values)));
    }
    template <class T>
    static void shape(Parts<T>& parts, Counts counts) {
        parts.offsets.assign(counts.size() + 1, 0);
        for (size_t r = 0; r < counts.size(); ++r) parts.offsets[r + 1] = parts.offsets[r] + counts[r];
        parts.values.resize(parts.offsets.back());
    }
    template <class T>
    static Parts<T> make_parts(Counts counts) {
        Parts<T> parts;
        shape(parts, counts);
        return parts;
    }

    // Counts are of elements of `width` bytes.
    void allgather_bytes(Bytes mine, MutableBytes all);
    void allgatherv_bytes(Bytes mine, Counts counts, size_t width, MutableBytes all);
    void gather_bytes(Bytes mine, MutableBytes all, Rank root);
    void gatherv_bytes(Bytes mine, Counts counts, size_t width, MutableBytes all, Rank root);
    void alltoall_bytes(Bytes send, MutableBytes receive);
    void alltoallv_bytes(Bytes send, Counts send_counts, MutableBytes receive, Counts receive_counts, size_t width);
    void alltoallv_bytes(std::span<const Bytes> send, MutableBytes receive, Counts receive_counts, size_t width);
    std::vector<uint64_t> swap_counts(std::span<const Bytes> send, size_t width);

    fabric::Job& job_;
    int exceptions_at_start_;
    std::unique_ptr<Context> context_;
    bool left_ = false;
};

}  // namespace gdi::collectives
