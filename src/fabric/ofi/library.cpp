#include "fabric/ofi/library.hpp"

#include <dlfcn.h>

#include <cstdlib>

namespace gdi::fabric::ofi {
namespace {

constexpr uint32_t kHeaderVersion = FI_VERSION(FI_MAJOR_VERSION, FI_MINOR_VERSION);

// The symbol version that a linker would have bound: the one whose fi_info has the layout of our headers. For headers
// newer than this list, null takes the library's default, which only ever adds fields at the end.
constexpr const char* info_symbol_version() {
    if (kHeaderVersion < FI_VERSION(1, 20)) return "FABRIC_1.3";
    if (kHeaderVersion < FI_VERSION(2, 0)) return "FABRIC_1.7";
    if (kHeaderVersion < FI_VERSION(2, 5)) return "FABRIC_1.8";
    if (kHeaderVersion < FI_VERSION(2, 7)) return "FABRIC_1.9";
    return nullptr;
}

template <class Function>
bool bind_symbol(void* library, const char* name, const char* version, Function& function) {
    function = reinterpret_cast<Function>(version != nullptr ? dlvsym(library, name, version) : dlsym(library, name));
    return function != nullptr;
}

Status load_from(const char* path, Functions& found) {
    void* library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    const bool bound = library != nullptr && bind_symbol(library, "fi_version", "FABRIC_1.0", found.version) &&
                       bind_symbol(library, "fi_strerror", "FABRIC_1.0", found.strerror) &&
                       bind_symbol(library, "fi_fabric", "FABRIC_1.1", found.fabric) &&
                       bind_symbol(library, "fi_getinfo", info_symbol_version(), found.getinfo) &&
                       bind_symbol(library, "fi_dupinfo", info_symbol_version(), found.dupinfo) &&
                       bind_symbol(library, "fi_freeinfo", info_symbol_version(), found.freeinfo);
    if (bound) return {};
    const char* reason = dlerror();
    return error(GDI_ERROR_RESOURCE,
                 "libfabric {}.{} or later cannot be loaded ({}); install it, or set LD_LIBRARY_PATH", FI_MAJOR_VERSION,
                 FI_MINOR_VERSION, reason != nullptr ? reason : "a function is missing");
}

struct LoadedLibrary {
    Functions functions = {};
    Status status;

    // Where the dynamic linker would look, and then where the build found it.
    LoadedLibrary() : status(load_from("libfabric.so.1", functions)) {
        if (!status.ok() && load_from(GDI_LIBFABRIC_DIR "/libfabric.so.1", functions).ok()) status = {};
    }
};

const LoadedLibrary& loaded_library() {
    // Never destroyed: a progress thread may still run while the process exits.
    static const auto* const library = new LoadedLibrary;
    return *library;
}

}  // namespace

const Functions& functions() {
    return loaded_library().functions;
}

std::string library_version() {
    return fmt::format("{}.{}", FI_MAJOR(functions().version()), FI_MINOR(functions().version()));
}

const char* describe_error(ssize_t result) {
    return functions().strerror(static_cast<int>(std::abs(result)));
}

Setup::Setup(uint32_t ranks) {
    for (size_t signal = 1; signal < handlers_.size(); ++signal) {
        sigaction(static_cast<int>(signal), nullptr, &handlers_[signal]);
    }
    set_default("IPATH_NO_BACKTRACE", "1");
    set_default("HFI_NO_BACKTRACE", "1");
    // Sizes rxm's queues, which a device may refuse if they are larger than needed.
    set_default("FI_UNIVERSE_SIZE", std::to_string(ranks));
    // Our only messages are atomics on one word, and rxm keeps thousands of these buffers.
    set_default("FI_OFI_RXM_BUFFER_SIZE", "1024");
    // In microseconds. A first operation to a rank waits this long for its connection to be accepted.
    set_default("FI_OFI_RXM_CM_PROGRESS_INTERVAL", "500");
    // We map the ranks of a host ourselves. efa would open shm too, with its files and its spin locks.
    set_default("FI_EFA_ENABLE_SHM_TRANSFER", "0");
    // Our regions are few and last long. A cache of them would keep memory pinned, and could mistake a new window for
    // an old one at the same address. But cxi fails if a monitor has been named and there is no cache to start it.
    if (std::getenv("FI_MR_CACHE_MONITOR") == nullptr) set_default("FI_MR_CACHE_MAX_COUNT", "0");
    // hwloc's plugins look for GPUs and displays, and are slow to load.
    set_default("HWLOC_PLUGINS_PATH", "");
}

Setup::~Setup() {
    for (const char* name : variables_) unsetenv(name);
    for (size_t signal = 1; signal < handlers_.size(); ++signal) {
        struct sigaction now = {};
        sigaction(static_cast<int>(signal), nullptr, &now);
        if (now.sa_handler != handlers_[signal].sa_handler)
            sigaction(static_cast<int>(signal), &handlers_[signal], nullptr);
    }
}

void Setup::set_default(const char* name, const std::string& value) {
    if (std::getenv(name) == nullptr && setenv(name, value.c_str(), 0) == 0) variables_.push_back(name);
}

Status Setup::load() const {
    return loaded_library().status;
}

}  // namespace gdi::fabric::ofi
