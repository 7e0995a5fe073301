// Forked jobs over the strict libfabric.
#pragma once

#include <dlfcn.h>

#include "fabric/fixtures.hpp"
#include "fabric/forked.hpp"
#include "fabric/ofi/library.hpp"

namespace gdi::fabric {

// It has the real library's soname, so whoever asks for that afterwards gets it. Loading here spares each child the
// slow constructors of the real one.
inline void* strict_library() {
    static void* const library = [] {
        void* loaded = dlopen(GDI_STRICT_LIBFABRIC, RTLD_NOW | RTLD_LOCAL);
        const ofi::Setup setup(1);
        if (loaded == nullptr || !setup.load().ok() || ofi::functions().version() == 0) std::abort();
        return loaded;
    }();
    return library;
}

// `nic` is a value of GDI_TEST_NIC.
inline ForkedJob strict_job(const char* nic, uint32_t ranks, JobOptions options = {}) {
    strict_library();
    return {ranks, std::move(options), [nic](Rank, JobOptions&) { setenv("GDI_TEST_NIC", nic, 1); }};
}

inline void on_violation(void (*handler)(const char* rule)) {
    reinterpret_cast<void (*)(decltype(handler))>(dlsym(strict_library(), "gdi_strict_on_violation"))(handler);
}

}  // namespace gdi::fabric
