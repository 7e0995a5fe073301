// Chapter 3: initialisation and completion.
#include <cstdio>

#include "api/call.hpp"

using namespace gdi;
using namespace gdi::api;

int GDI_Init(int* /*argc*/, char*** /*argv*/) {
    Session* session = ensure_session();
    if (session == nullptr) return GDI_ERROR_NO_MEMORY;
    if (session->has_run()) return call_anytime([] { return error(GDI_ERROR_OTHER, "GDI_Init was called before"); });
    try {
        session->start(fabric::JobOptions::from_environment());
        return GDI_SUCCESS;
    } catch (...) {
        // The cause is in how the program was started, which its own error handling seldom explains.
        const int code = session->report_exception();
        const std::string_view message = session->last_error().message();
        std::fprintf(stderr, "GDI_Init: %.*s\n", static_cast<int>(message.size()), message.data());
        return code;
    }
}

int GDI_Finalize(void) {
    return call([](Session& session) { return session.finish(); });
}
