// How the library reports trouble.
//
// A Status is for whatever the caller can go on from: bad input, a conflict, a full pool. A Failure is thrown for what
// ends the job: a lost rank, a broken fabric, ranks in different collectives. Both carry a code of gdi.h or gdix.h.
#pragma once

#include <fmt/core.h>

#include <exception>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "gdix.h"

namespace gdi {

class [[nodiscard]] Status {
public:
    Status() = default;
    Status(int code, std::string message);
    Status(const Status& other);
    Status(Status&&) noexcept = default;
    Status& operator=(const Status& other);
    Status& operator=(Status&&) noexcept = default;
    ~Status() = default;

    // False for warnings too.
    bool ok() const { return !trouble_; }
    // False for success and for warnings, both of which did what was asked.
    bool failed() const { return code() > GDI_WARNING_OTHER; }
    int code() const { return trouble_ ? trouble_->code : GDI_SUCCESS; }
    std::string_view message() const { return trouble_ ? std::string_view(trouble_->message) : std::string_view(); }

private:
    struct Trouble {
        int code;
        std::string message;
    };
    struct Delete {
        void operator()(Trouble* trouble) const noexcept;
    };
    std::unique_ptr<Trouble, Delete> trouble_;
};

[[gnu::cold]] Status format_error(int code, fmt::string_view format, fmt::format_args args);

// A message says what failed, where, and what to do. It starts in lower case and has no full stop.
template <class... Args>
Status error(int code, fmt::format_string<Args...> format, Args&&... args) {
    return format_error(code, format, fmt::make_format_args(args...));
}

// Users' bytes as they may appear in a message: in quotes, with control bytes and invalid UTF-8 escaped, cut if long.
std::string printable(std::string_view text);

// The length of the valid UTF-8 character that `text` starts with, or 0.
size_t utf8_length(std::string_view text);

// At most `size` bytes of `text`, not ending inside a character.
std::string_view utf8_prefix(std::string_view text, size_t size);

class Failure : public std::exception {
public:
    explicit Failure(Status status) : status_(std::move(status)), what_(status_.message()) {}
    const Status& status() const { return status_; }
    const char* what() const noexcept override { return what_.c_str(); }

private:
    Status status_;
    std::string what_;
};

}  // namespace gdi

#define GDI_TRY(expression)                                                                   \
    do {                                                                                      \
        if (::gdi::Status gdi_try_status = (expression); !gdi_try_status.ok()) [[unlikely]] { \
            return gdi_try_status;                                                            \
        }                                                                                     \
    } while (false)
