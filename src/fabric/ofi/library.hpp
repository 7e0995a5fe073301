// libfabric, loaded only when a job needs it.
//
// Distributions link it with vendor libraries whose constructors sleep for 200 ms and take over SIGINT, SIGTERM and
// SIGSEGV. A job on the mapped path should have neither. Only a few of its functions are real symbols; the rest are
// inline calls through the objects that these return.
#pragma once

#include <rdma/fabric.h>
#include <rdma/fi_errno.h>

#include <array>
#include <vector>

#include "base/status.hpp"
#include "fabric/native/descriptor.hpp"

namespace gdi::fabric::ofi {

struct Functions {
    decltype(&fi_getinfo) getinfo;
    decltype(&fi_dupinfo) dupinfo;
    decltype(&fi_freeinfo) freeinfo;
    decltype(&fi_fabric) fabric;
    decltype(&fi_strerror) strerror;
    decltype(&fi_version) version;
};

// Only after some Setup has loaded the library, which is never unloaded.
const Functions& functions();

// Such as "1.17".
std::string library_version();

// Takes a result of either sign.
const char* describe_error(ssize_t result);

// Surrounds loading the library and opening anything in it. Providers read their settings from the environment, start
// threads and install signal handlers then. The application finds its environment and its handlers as they were.
class Setup {
public:
    explicit Setup(uint32_t ranks);
    Setup(const Setup&) = delete;
    Setup& operator=(const Setup&) = delete;
    ~Setup();

    Status load() const;

private:
    void set_default(const char* name, const std::string& value);

    SignalsBlocked blocked_;
    std::array<struct sigaction, 32> handlers_ = {};
    std::vector<const char*> variables_;
};

struct CloseObject {
    template <class T>
    void operator()(T* object) const {
        fi_close(&object->fid);
    }
};
template <class T>
using Object = std::unique_ptr<T, CloseObject>;

struct FreeInfo {
    void operator()(fi_info* info) const { functions().freeinfo(info); }
};
using Info = std::unique_ptr<fi_info, FreeInfo>;

}  // namespace gdi::fabric::ofi
