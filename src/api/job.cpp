// The extensions that stand in for MPI: ranks and collectives.
#include "api/call.hpp"
#include "gdi/datatypes/datatype.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

Status read_reduction(GDI_Datatype type, int op, collectives::Reduction& reduction) {
    static_assert(GDI_DOUBLE - GDI_INT8_T == static_cast<int>(collectives::NumberType::float64));
    static_assert(GDIX_MAX - GDIX_SUM == static_cast<int>(collectives::Op::max));
    if (type < GDI_INT8_T || type > GDI_DOUBLE) {
        return error(GDI_ERROR_DATATYPE, "only integers and floating-point numbers can be reduced");
    }
    if (op < GDIX_SUM || op > GDIX_MAX) return error(GDI_ERROR_OP, "op is {}; pass GDIX_SUM, GDIX_MIN or GDIX_MAX", op);
    reduction = {static_cast<collectives::NumberType>(type - GDI_INT8_T), static_cast<collectives::Op>(op - GDIX_SUM)};
    return {};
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

int GDIX_Allreduce(const void* in, void* out, size_t count, GDI_Datatype type, int op) {
    return call([&](Session& session) -> Status {
        collectives::Reduction reduction{};
        GDI_TRY(read_reduction(type, op, reduction));
        if (count > SIZE_MAX / sizeof(uint64_t)) return error(GDI_ERROR_COUNT, "the count {} is too large", count);
        const size_t size = count * find_datatype(type)->size;
        if (size > 0) {
            GDI_TRY(require(in, "in"));
            GDI_TRY(require(out, "out"));
            std::memmove(out, in, size);
        }
        session.communicator().allreduce({static_cast<std::byte*>(out), size}, reduction);
        return {};
    });
}
