#include "api/results.hpp"

namespace gdi::api {

Status truncated(size_t room, size_t needed) {
    return error(GDI_ERROR_TRUNCATE, "the result needs room for {}, and was cut to {}", needed, room);
}

Status return_string(std::string_view text, char* string, size_t length, size_t* resultlength) {
    if (resultlength == nullptr) return {};
    *resultlength = text.size();
    if (string == nullptr || length == 0) return {};
    const std::string_view kept = utf8_prefix(text, length - 1);
    *std::ranges::copy(kept, string).out = '\0';
    *resultlength = kept.size();
    return kept.size() == text.size() ? Status() : truncated(length, text.size() + 1);
}

void return_no_string(char* string, size_t length, size_t* resultlength) {
    static_cast<void>(return_string("", string, length, resultlength));
}

}  // namespace gdi::api
