// Chapter 13: error handling.
#include "api/call.hpp"
#include "api/results.hpp"

using namespace gdi;
using namespace gdi::api;

// Neither of these records an error of its own, which would replace the one that the caller asks about.
int GDIX_GetLastError(char* message, size_t length, size_t* resultlength) {
    const std::string_view text = current_session != nullptr ? current_session->last_error().message() : "";
    try {
        return return_string(utf8_prefix(text, GDI_MAX_ERROR_STRING - 1), message, length, resultlength).code();
    } catch (...) {
        return GDI_ERROR_NO_MEMORY;
    }
}

int GDIX_GetLastErrorCause(int* cause) {
    if (cause == nullptr) return GDI_ERROR_BUFFER;
    *cause = current_session != nullptr ? current_session->last_error().code() : GDI_SUCCESS;
    return GDI_SUCCESS;
}
