// The extensions that stand in for MPI: ranks and collectives.
#include <algorithm>
#include <numeric>

#include "api/call.hpp"
#include "gdi/datatypes/datatype.hpp"

using namespace gdi;
using namespace gdi::api;
using collectives::Communicator;

namespace {

// Turns the arguments of one collective call into views, and keeps the first mistake in them.
class CollectiveCall {
public:
    CollectiveCall(Session& session, const char* name, GDI_Datatype type)
        : session_(session), name_(name), type_(type), ranks_(session.communicator().size()) {
        const Datatype* datatype = find_datatype(type);
        if (datatype != nullptr) width_ = datatype->size;
        if (datatype == nullptr) refuse(error(GDI_ERROR_DATATYPE, "{} is not a datatype", type));
    }

    uint32_t ranks() const { return ranks_; }
    uint32_t rank() const { return number(session_.communicator().rank()); }

    Rank root(int given) {
        if (given < 0 || static_cast<uint32_t>(given) >= ranks_) {
            refuse(error(GDI_ERROR_RANGE, "the root is {}, but the ranks are 0 to {}", given, ranks_ - 1));
        }
        return static_cast<Rank>(given);
    }

    collectives::Reduction reduction(int op) {
        static_assert(GDI_DOUBLE - GDI_INT8_T == static_cast<int>(collectives::NumberType::float64));
        static_assert(GDIX_MAX - GDIX_SUM == static_cast<int>(collectives::Op::max));
        refuse(check_reduction(type_, op));
        if (!mistake_.ok()) return {};
        return {static_cast<collectives::NumberType>(type_ - GDI_INT8_T), static_cast<collectives::Op>(op - GDIX_SUM)};
    }

    // In bytes. Small enough that a sum over all ranks cannot overflow.
    uint64_t size(size_t count) {
        uint64_t all = 0;
        if (!__builtin_mul_overflow(count, width_ * ranks_, &all) && all <= PTRDIFF_MAX) return count * width_;
        refuse(error(GDI_ERROR_COUNT, "the count {} is too large", count));
        return 0;
    }

    std::vector<uint64_t> sizes(const size_t* counts, const char* name) {
        refuse(require(counts, name));
        std::vector<uint64_t> all(ranks_);
        for (uint32_t r = 0; r < ranks_ && counts != nullptr; ++r) all[r] = size(counts[r]);
        return all;
    }

    Bytes in(const void* data, uint64_t bytes) { return present(data, bytes, "in") ? bytes_at(data, bytes) : Bytes(); }
    MutableBytes out(void* data, uint64_t bytes, const char* name = "out") {
        return present(data, bytes, name) ? MutableBytes(static_cast<std::byte*>(data), bytes) : MutableBytes();
    }

    void keep_apart(Bytes a, Bytes b) {
        const std::less<> before;
        if (!a.empty() && !b.empty() && before(a.data(), b.data() + b.size()) &&
            before(b.data(), a.data() + a.size())) {
            refuse(error(GDI_ERROR_BUFFER, "in and out overlap"));
        }
    }

    // Runs `work` on the communicator if the arguments are good. If not, this rank makes another collective call
    // instead: it meets those of the other ranks if they have erred too, and otherwise the mismatch ends the job.
    template <class Work>
    Status run(Work&& work) {
        if (!mistake_.ok()) [[unlikely]]
            return confess();
        work(session_.communicator());
        return {};
    }

private:
    void refuse(Status status) {
        if (mistake_.ok()) mistake_ = std::move(status);
    }

    bool present(const void* data, uint64_t bytes, const char* name) {
        if (bytes > 0) refuse(require(data, name));
        return data != nullptr;
    }

    Status confess() {
        try {
            return enter_collective(session_, fmt::format("{} with a bad argument", name_), mistake_, {});
        } catch (const Failure& failure) {
            return error(failure.status().code(), "{} (on this rank, {})", failure.what(), mistake_.message());
        }
    }

    Session& session_;
    const char* name_;
    GDI_Datatype type_;
    uint32_t ranks_;
    uint64_t width_ = 1;
    Status mistake_;
};

// `work` takes the CollectiveCall.
template <class Work>
int call_collective(const char* name, GDI_Datatype type, Work&& work) {
    return call_among_ranks(name, [&](Session& session) -> Status {
        CollectiveCall arguments(session, name, type);
        return work(arguments);
    });
}

uint64_t sum_of_sizes(std::span<const uint64_t> sizes) {
    return std::accumulate(sizes.begin(), sizes.end(), uint64_t{0});
}

void move_bytes(MutableBytes to, Bytes from) {
    if (!from.empty() && to.data() != from.data()) std::memmove(to.data(), from.data(), from.size());
}

using InPlaceReduction = void (Communicator::*)(MutableBytes, collectives::Reduction);

int reduce_everywhere(const char* name, InPlaceReduction reduce, const void* in, void* out, size_t count,
                      GDI_Datatype type, int op) {
    return call_collective(name, type, [&](CollectiveCall& given) {
        const collectives::Reduction reduction = given.reduction(op);
        const Bytes values = given.in(in, given.size(count));
        const MutableBytes results = given.out(out, given.size(count));
        return given.run([&](Communicator& communicator) {
            move_bytes(results, values);
            (communicator.*reduce)(results, reduction);
        });
    });
}

}  // namespace

int GDIX_GetRank(int* rank) {
    return call([&](Session& session) -> Status {
        GDI_TRY(require(rank, "rank"));
        *rank = static_cast<int>(number(session.communicator().rank()));
        return {};
    });
}

int GDIX_GetSize(int* size) {
    return call([&](Session& session) -> Status {
        GDI_TRY(require(size, "size"));
        *size = static_cast<int>(session.communicator().size());
        return {};
    });
}

int GDIX_Barrier(void) {
    return call([](Session& session) -> Status {
        session.communicator().barrier();
        return {};
    });
}

int GDIX_Broadcast(void* buf, size_t count, GDI_Datatype type, int root) {
    return call_collective("GDIX_Broadcast", type, [&](CollectiveCall& given) {
        const Rank sender = given.root(root);
        const MutableBytes data = given.out(buf, given.size(count), "buf");
        return given.run([&](Communicator& communicator) { communicator.broadcast(data, sender); });
    });
}

int GDIX_Reduce(const void* in, void* out, size_t count, GDI_Datatype type, int op, int root) {
    return call_collective("GDIX_Reduce", type, [&](CollectiveCall& given) {
        const collectives::Reduction reduction = given.reduction(op);
        const Rank receiver = given.root(root);
        const Bytes values = given.in(in, given.size(count));
        // The communicator writes only at the root.
        const MutableBytes results =
            given.out(number(receiver) == given.rank() ? out : const_cast<void*>(in), given.size(count));
        return given.run([&](Communicator& communicator) {
            move_bytes(results, values);
            communicator.reduce(results, reduction, receiver);
        });
    });
}

int GDIX_Allreduce(const void* in, void* out, size_t count, GDI_Datatype type, int op) {
    return reduce_everywhere("GDIX_Allreduce", &Communicator::allreduce, in, out, count, type, op);
}

int GDIX_InclusiveScan(const void* in, void* out, size_t count, GDI_Datatype type, int op) {
    return reduce_everywhere("GDIX_InclusiveScan", &Communicator::inclusive_scan, in, out, count, type, op);
}

int GDIX_ExclusiveScan(const void* in, void* out, size_t count, GDI_Datatype type, int op) {
    return reduce_everywhere("GDIX_ExclusiveScan", &Communicator::exclusive_scan, in, out, count, type, op);
}

int GDIX_ReduceScatter(const void* in, void* out, const size_t counts[], GDI_Datatype type, int op) {
    return call_collective("GDIX_ReduceScatter", type, [&](CollectiveCall& given) {
        const collectives::Reduction reduction = given.reduction(op);
        const std::vector<uint64_t> sizes = given.sizes(counts, "counts");
        const Bytes values = given.in(in, sum_of_sizes(sizes));
        const MutableBytes results = given.out(out, sizes[given.rank()]);
        return given.run([&](Communicator& communicator) {
            Buffer copy(values.begin(), values.end());
            const std::vector<uint64_t> parts(counts, counts + given.ranks());
            move_bytes(results, communicator.reduce_scatter(MutableBytes(copy), parts, reduction));
        });
    });
}

int GDIX_Gather(const void* in, void* out, size_t count, GDI_Datatype type, int root) {
    return call_collective("GDIX_Gather", type, [&](CollectiveCall& given) {
        const Rank receiver = given.root(root);
        const Bytes mine = given.in(in, given.size(count));
        const MutableBytes all = given.out(out, number(receiver) == given.rank() ? mine.size() * given.ranks() : 0);
        given.keep_apart(mine, all);
        return given.run([&](Communicator& communicator) { communicator.gather(mine, all, receiver); });
    });
}

int GDIX_Allgather(const void* in, void* out, size_t count, GDI_Datatype type) {
    return call_collective("GDIX_Allgather", type, [&](CollectiveCall& given) {
        const Bytes mine = given.in(in, given.size(count));
        const MutableBytes all = given.out(out, mine.size() * given.ranks());
        given.keep_apart(mine, all);
        return given.run([&](Communicator& communicator) { communicator.allgather(mine, all); });
    });
}

int GDIX_Allgatherv(const void* in, void* out, const size_t counts[], GDI_Datatype type) {
    return call_collective("GDIX_Allgatherv", type, [&](CollectiveCall& given) {
        const std::vector<uint64_t> sizes = given.sizes(counts, "counts");
        const Bytes mine = given.in(in, sizes[given.rank()]);
        const MutableBytes all = given.out(out, sum_of_sizes(sizes));
        given.keep_apart(mine, all);
        return given.run([&](Communicator& communicator) { communicator.allgatherv(mine, sizes, all); });
    });
}

int GDIX_Alltoall(const void* in, void* out, size_t count, GDI_Datatype type) {
    return call_collective("GDIX_Alltoall", type, [&](CollectiveCall& given) {
        const Bytes sent = given.in(in, given.size(count) * given.ranks());
        const MutableBytes received = given.out(out, sent.size());
        given.keep_apart(sent, received);
        return given.run([&](Communicator& communicator) { communicator.alltoall(sent, received); });
    });
}

int GDIX_Alltoallv(const void* in, const size_t in_counts[], void* out, const size_t out_counts[], GDI_Datatype type) {
    return call_collective("GDIX_Alltoallv", type, [&](CollectiveCall& given) {
        const std::vector<uint64_t> sent_sizes = given.sizes(in_counts, "in_counts");
        const std::vector<uint64_t> received_sizes = given.sizes(out_counts, "out_counts");
        const Bytes sent = given.in(in, sum_of_sizes(sent_sizes));
        const MutableBytes received = given.out(out, sum_of_sizes(received_sizes));
        given.keep_apart(sent, received);
        return given.run(
            [&](Communicator& communicator) { communicator.alltoallv(sent, sent_sizes, received, received_sizes); });
    });
}
