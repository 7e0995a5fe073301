#include "api/call.hpp"

#include <new>

namespace gdi::api {

Session* ensure_session() noexcept {
    if (current_session == nullptr) current_session = new (std::nothrow) Session;
    return current_session;
}

int report_not_running() noexcept {
    Session* session = ensure_session();
    // Why GDI_Init failed is worth more than the news that it did.
    if (session == nullptr || (session->has_run() && session->last_error().failed())) return GDI_ERROR_OTHER;
    return call_anytime(
        [] { return error(GDI_ERROR_OTHER, "GDI is not running: call this between GDI_Init and GDI_Finalize"); });
}

Status null_argument(const char* name, int code) {
    return error(code, "the argument {} is null", name);
}

Status check_reduction(GDI_Datatype type, int op) {
    if (type < GDI_INT8_T || type > GDI_DOUBLE) {
        return error(GDI_ERROR_DATATYPE, "only integers and floating-point numbers can be reduced");
    }
    if (op >= GDIX_SUM && op <= GDIX_MAX) return {};
    return error(GDI_ERROR_OP, "op is {}; pass GDIX_SUM, GDIX_MIN or GDIX_MAX", op);
}

Status enter_collective(Session& session, std::string_view name, const Status& checked, Bytes arguments) {
    Arguments all;
    all.add(checked.code()).add_bytes(checked.ok() ? arguments : Bytes());
    const Status same = session.communicator().require_same(name, all);
    if (same.ok() || checked.ok()) return same.ok() ? checked : same;
    return error(GDI_ERROR_NOT_SAME, "{} (on this rank, {})", same.message(), checked.message());
}

}  // namespace gdi::api
