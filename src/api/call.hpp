// The frame round every C entry point: no exception gets out, and a status becomes a code and the latest error.
#pragma once

#include <new>

#include "api/session.hpp"

namespace gdi::api {

// Makes an idle session if there is none, to hold an error. Null if even that fails.
Session* ensure_session() noexcept;
[[gnu::cold, gnu::noinline]] int report_not_running() noexcept;

// `work` takes the Session and returns a Status.
template <class Work>
int call(Work&& work) noexcept {
    Session* session = current_session;
    if (session == nullptr || !session->running()) [[unlikely]]
        return report_not_running();
    try {
        Status status = work(*session);
        return status.ok() ? GDI_SUCCESS : session->report(std::move(status));
    } catch (...) {
        return session->report_exception();
    }
}

// For a collective call. A rank whose memory runs out cannot leave the others waiting, so it ends the job.
template <class Work>
int call_among_ranks(const char* name, Work&& work) noexcept {
    return call([&](Session& session) -> Status {
        try {
            return work(session);
        } catch (const std::bad_alloc&) {
            session.communicator().job().fail(error(GDI_ERROR_NO_MEMORY, "rank {} ran out of memory in {}",
                                                    number(session.communicator().rank()), name));
        }
    });
}

// For what also works before GDI_Init and after GDI_Finalize. `work` takes nothing.
template <class Work>
int call_anytime(Work&& work) noexcept {
    try {
        Status status = work();
        if (status.ok()) return GDI_SUCCESS;
        Session* session = ensure_session();
        return session != nullptr ? session->report(std::move(status)) : status.code();
    } catch (...) {
        Session* session = ensure_session();
        return session != nullptr ? session->report_exception() : GDI_ERROR_NO_MEMORY;
    }
}

[[gnu::cold, gnu::noinline]] Status null_argument(const char* name, int code);

// The specification has no class for a null pointer to a result, and "invalid buffer pointer" comes closest.
inline Status require(const void* argument, const char* name, int code = GDI_ERROR_BUFFER) {
    return argument != nullptr ? Status() : null_argument(name, code);
}

// Whether values of this datatype can be combined with this one of GDIX_SUM, GDIX_MIN and GDIX_MAX.
Status check_reduction(GDI_Datatype type, int op);

inline Status check_orientation(int orientation) {
    if (orientation != 0 && (static_cast<unsigned>(orientation) & ~kAnyOrientation) == 0) return {};
    return error(GDI_ERROR_EDGE_ORIENTATION,
                 "the orientation is {}; combine GDI_EDGE_INCOMING, GDI_EDGE_OUTGOING and GDI_EDGE_UNDIRECTED",
                 orientation);
}

// The arguments of a collective call, to be compared between ranks.
class Arguments {
public:
    template <class T>
    Arguments& add(const T& value) {
        return add_bytes(bytes_of(value));
    }
    Arguments& add_bytes(Bytes bytes) {
        append(bytes_, bytes_of(bytes.size()));
        append(bytes_, bytes);
        return *this;
    }
    operator Bytes() const { return bytes_; }

private:
    Buffer bytes_;
};

// Collective: the first step of every collective call, after `checked` has judged this rank's own arguments. A mistake
// on one rank alone must not leave the others waiting, so all return GDI_ERROR_NOT_SAME unless they make the same
// call with the same arguments, or the same mistake.
Status enter_collective(Session& session, std::string_view name, const Status& checked, Bytes arguments);

}  // namespace gdi::api
