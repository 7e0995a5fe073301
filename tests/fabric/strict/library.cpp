// The symbols of libfabric that we load, and the choice of a model.
#include <dlfcn.h>
#include <rdma/fi_domain.h>

#include <array>
#include <cstdio>
#include <cstdlib>

#include "model.hpp"

namespace gdi::strict {
namespace {

constexpr int kPinned = FI_MR_ALLOCATED;
constexpr int kBasic = FI_MR_VIRT_ADDR | FI_MR_ALLOCATED | FI_MR_PROV_KEY;

// The last is nobody's hardware: it demands every mode at once, and has the smallest limits.
constexpr std::array<Model, 4> kModels = {{
    {"cxi", "cxi", "cxi", "", kPinned | FI_MR_ENDPOINT | FI_MR_PROV_KEY, 8, 1, 192, UINT32_MAX, 1024, true, true},
    {"cxi-own-keys", "cxi", "cxi", "", kPinned | FI_MR_ENDPOINT, 4, 1, 192, UINT32_MAX, 1024, true, true},
    {"efa", "efa", "efa_", "-rdm", kBasic | FI_MR_LOCAL, 4, 4, 4096, SIZE_MAX, 4096, false, false},
    {"raw", "raw", "raw", "", kBasic | FI_MR_LOCAL | FI_MR_ENDPOINT | FI_MR_RAW, 16, 1, 0, 65532, 16, false, false},
}};

void (*violation_handler)(const char*) = nullptr;

std::string nic_setting() {
    const char* text = std::getenv("GDI_TEST_NIC");
    return text != nullptr ? text : "";
}

[[noreturn]] void give_up(std::string_view reason) {
    std::fprintf(stderr, "strict libfabric: %.*s\n", static_cast<int>(reason.size()), reason.data());
    std::abort();
}

template <class Function>
Function real_symbol(const char* name) {
    static void* const library = dlopen(GDI_REAL_LIBFABRIC, RTLD_NOW | RTLD_LOCAL);
    void* symbol = library != nullptr ? dlsym(library, name) : nullptr;
    if (symbol == nullptr) give_up("cannot load " GDI_REAL_LIBFABRIC);
    return reinterpret_cast<Function>(symbol);
}

bool is_modelled(const fi_fabric_attr* fabric) {
    return model() != nullptr && fabric != nullptr && fabric->prov_name != nullptr &&
           fabric->prov_name == model()->provider;
}

}  // namespace

const Model* model() {
    static const Model* const chosen = []() -> const Model* {
        const std::string setting = nic_setting();
        if (setting.empty()) return nullptr;
        for (const Model& each : kModels) {
            if (each.name == setting.substr(0, setting.find(','))) return &each;
        }
        give_up("GDI_TEST_NIC names no model");
    }();
    return chosen;
}

bool has_trouble(std::string_view word) {
    return (nic_setting() + ",").find("," + std::string(word) + ",") != std::string::npos;
}

int violation(int code, std::string_view rule) {
    if (violation_handler == nullptr) give_up(rule);
    violation_handler(std::string(rule).c_str());
    return -code;
}

const RealLibrary& real() {
    static const RealLibrary library = {
        real_symbol<decltype(&fi_getinfo)>("fi_getinfo"),   real_symbol<decltype(&fi_dupinfo)>("fi_dupinfo"),
        real_symbol<decltype(&fi_freeinfo)>("fi_freeinfo"), real_symbol<decltype(&fi_fabric)>("fi_fabric"),
        real_symbol<decltype(&fi_strerror)>("fi_strerror"), real_symbol<decltype(&fi_version)>("fi_version")};
    return library;
}

}  // namespace gdi::strict

using gdi::strict::real;

extern "C" {

[[gnu::visibility("default")]] void gdi_strict_on_violation(void (*handler)(const char*)) {
    gdi::strict::violation_handler = handler;
}

// cxi has been part of libfabric since 1.21.
[[gnu::visibility("default")]] uint32_t fi_version() {
    return std::max<uint32_t>(real().version(), FI_VERSION(1, 21));
}

[[gnu::visibility("default")]] int fi_getinfo(uint32_t version, const char* node, const char* service, uint64_t flags,
                                              const fi_info* hints, fi_info** info) {
    if (hints != nullptr && gdi::strict::is_modelled(hints->fabric_attr))
        return gdi::strict::offer_cards(version, node, *hints, info);
    return real().getinfo(std::min(version, real().version()), node, service, flags, hints, info);
}

[[gnu::visibility("default")]] int fi_fabric(fi_fabric_attr* attr, fid_fabric** fabric, void* context) {
    return gdi::strict::is_modelled(attr) ? gdi::strict::open_fabric(*attr, fabric)
                                          : real().fabric(attr, fabric, context);
}

[[gnu::visibility("default")]] fi_info* fi_dupinfo(const fi_info* info) {
    return real().dupinfo(info);
}

[[gnu::visibility("default")]] void fi_freeinfo(fi_info* info) {
    real().freeinfo(info);
}

[[gnu::visibility("default")]] const char* fi_strerror(int errnum) {
    return real().strerror(errnum);
}

}  // extern "C"
