#include "study/machine.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>

#include "fabric/launch_board.hpp"
#include "study/lists.hpp"

namespace gdi::study {
namespace {

// The rest of the first line that starts with the key, without what separates or quotes it.
std::string value_in(const std::string& path, std::string_view key = "") {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
        if (!line.starts_with(key)) continue;
        line.erase(0, line.find_first_not_of(" \t:=\"", key.size()));
        return line.erase(line.find_last_not_of(" \"") + 1);
    }
    return {};
}

std::string processor_name(const std::string& root, std::string_view architecture) {
    // On x86, and on POWER. Arm has no name there.
    for (const std::string_view key : {"model name", "cpu\t"}) {
        const std::string name = value_in(root + "/proc/cpuinfo", key);
        if (!name.empty()) return fmt::format("{} ({})", name, architecture);
    }
    return std::string(architecture);
}

Device describe_device(const std::filesystem::path& folder) {
    Device device{folder.filename(), {}, false};
    // Only Soft-RoCE and software iWARP have a parent, which is the network interface that they use.
    const std::string node = value_in(folder / "node_desc");
    device.software = !value_in(folder / "parent").empty() || node == "rxe" || node.starts_with("Software iWARP");
    if (device.software) device.description = node.find("iWARP") == std::string::npos ? "Soft-RoCE" : "software iWARP";
    for (const char* file : {"hca_type", "ports/1/link_layer", "ports/1/rate"}) {
        const std::string value = device.software ? "" : value_in(folder / file);
        if (!value.empty()) device.description += (device.description.empty() ? "" : ", ") + value;
    }
    return device;
}

std::vector<Device> describe_devices(const std::string& root) {
    std::vector<Device> devices;
    for (const char* kind : {"/sys/class/infiniband", "/sys/class/cxi"}) {
        std::error_code absent;
        for (const auto& entry : std::filesystem::directory_iterator(root + kind, absent)) {
            devices.push_back(describe_device(entry.path()));
        }
    }
    std::ranges::sort(devices, {}, &Device::name);
    return devices;
}

bool are_alike(const Hardware& a, const Hardware& b) {
    // Firmware keeps a little more memory on one host than on the next.
    const uint64_t most = std::max(a.memory_bytes, b.memory_bytes);
    const auto same = [](const Device& x, const Device& y) {
        return x.name == y.name && x.description == y.description;
    };
    return a.processor == b.processor && a.cpus == b.cpus && a.system == b.system && a.kernel == b.kernel &&
           most - std::min(a.memory_bytes, b.memory_bytes) <= most / 100 &&
           std::ranges::equal(a.rdma_devices, b.rdma_devices, same);
}

}  // namespace

Hardware describe_hardware(const std::string& root) {
    utsname names{};
    uname(&names);
    return {{names.nodename},
            processor_name(root, names.machine),
            static_cast<uint64_t>(sysconf(_SC_NPROCESSORS_ONLN)),
            static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<uint64_t>(sysconf(_SC_PAGESIZE)),
            value_in(root + "/etc/os-release", "PRETTY_NAME"),
            fmt::format("{} {}", names.sysname, names.release),
            describe_devices(root)};
}

void add_hardware(std::vector<Hardware>& kinds, const Hardware& hardware) {
    const auto kind = std::ranges::find_if(kinds, [&](const Hardware& known) { return are_alike(known, hardware); });
    if (kind == kinds.end()) return kinds.push_back(hardware);
    kind->hosts.insert(kind->hosts.end(), hardware.hosts.begin(), hardware.hosts.end());
}

bool verbs_is_emulated(std::span<const Hardware> kinds, std::string_view chosen) {
    const std::vector<std::string> names = split_at_commas(chosen);
    const auto is_named = [&](const Device& device) { return std::ranges::find(names, device.name) != names.end(); };
    return std::ranges::any_of(kinds, [&](const Hardware& kind) {
        const bool narrowed = std::ranges::any_of(kind.rdma_devices, is_named);
        return std::ranges::any_of(kind.rdma_devices, [&](const Device& device) {
            return device.software && (!narrowed || is_named(device));
        });
    });
}

// Both libraries are asked by name, since only the fabric layer has their headers.
Versions describe_versions() {
#ifdef __clang__
    const char* const compiler = __VERSION__;
#else
    const char* const compiler = "GCC " __VERSION__;
#endif
    const auto pmix_version = reinterpret_cast<const char* (*)()>(dlsym(RTLD_DEFAULT, "PMIx_Get_version"));
    const std::string pmix = pmix_version != nullptr ? pmix_version() : "";
    return {GDI_VERSION, compiler, pmix.substr(0, pmix.find(" ("))};
}

std::string loaded_libfabric_version() {
    void* library = dlopen("libfabric.so.1", RTLD_NOW | RTLD_NOLOAD);
    if (library == nullptr) return {};
    const auto function = reinterpret_cast<uint32_t (*)()>(dlsym(library, "fi_version"));
    const uint32_t version = function != nullptr ? function() : 0;
    dlclose(library);
    return version != 0 ? fmt::format("{}.{}", version >> 16, version & 0xFFFF) : "";
}

std::string launcher_name() {
    if (fabric::LaunchBoard::find()) return "gdi";
    // mpirun starts its daemons with srun, so its ranks may have Slurm's variables too.
    if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) return "mpirun";
    const char* job = std::getenv("PMIX_NAMESPACE");
    return job != nullptr && std::string_view(job).starts_with("slurm.") ? "srun" : "other";
}

std::string utc_now() {
    const time_t now = time(nullptr);
    tm parts{};
    std::array<char, 32> text{};
    return {text.data(), strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts))};
}

}  // namespace gdi::study
