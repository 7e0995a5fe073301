// Memory registration, in the model's modes.
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <random>
#include <utility>

#include "objects.hpp"

namespace gdi::strict {
namespace {

constexpr uint64_t kRemoteAccess = FI_REMOTE_READ | FI_REMOTE_WRITE;

// It is longer than the domain announces.
struct RawKey {
    uint64_t key;
    uint64_t base;
    uint64_t check;
};

std::atomic<size_t> pinned_bytes = 0;

uint64_t key_mask() {
    return model()->key_size < sizeof(uint64_t) ? (uint64_t{1} << 8 * model()->key_size) - 1 : UINT64_MAX;
}

bool key_in_use(const Domain& domain, uint64_t key) {
    return std::ranges::any_of(domain.regions, [&](const Region* region) { return region->true_key == key; });
}

uint64_t fresh_key(const Domain& domain) {
    std::random_device entropy;
    while (true) {
        const uint64_t key = (uint64_t{entropy()} << 32 | entropy()) & key_mask();
        if (key != FI_KEY_NOTAVAIL && !key_in_use(domain, key)) return key;
    }
}

bool is_mapped(const void* memory, size_t size) {
    const size_t skew = reinterpret_cast<uintptr_t>(memory) % static_cast<size_t>(sysconf(_SC_PAGESIZE));
    return msync(const_cast<char*>(static_cast<const char*>(memory)) - skew, size + skew, MS_ASYNC) == 0;
}

uint64_t base_of(const Region& region) {
    return model()->has(FI_MR_VIRT_ADDR) ? reinterpret_cast<uintptr_t>(region.memory) : 0;
}

int expose(Region& region) {
    region.enabled = true;
    if ((region.access & kRemoteAccess) == 0) return 0;
    if (const int result = fi_mr_reg(region.domain->carrier, region.memory, region.size, kRemoteAccess, 0,
                                     region.true_key, 0, &region.carrier, nullptr)) {
        return result;
    }
    Exposure& exposure = *region.domain->exposure;
    do {
        region.entry = &exposure.entries[exposure.entries_made++ % exposure.entries.size()];
    } while (region.entry->state == Exposure::Entry::open);
    region.entry->key = region.true_key;
    region.entry->base = base_of(region);
    region.entry->size = region.size;
    region.entry->access = region.access;
    region.entry->state = Exposure::Entry::open;
    if (!model()->has(FI_MR_RAW)) region.key = region.true_key;
    return 0;
}

int bind_region(fid* handle, fid* other, uint64_t flags) {
    auto& region = object_of<Region>(handle);
    const Visit visit(*region.domain);
    STRICT_REQUIRE(model()->has(FI_MR_ENDPOINT), FI_ENOSYS, "regions are not bound to endpoints here");
    STRICT_REQUIRE(other->fclass == FI_CLASS_EP && flags == 0 && region.port == nullptr, FI_EINVAL,
                   "a region is bound once, to an endpoint, without flags");
    auto& port = object_of<Port>(other);
    STRICT_REQUIRE(port.enabled && port.domain == region.domain, FI_EINVAL,
                   "the region is bound to an endpoint that is not enabled, or is on another NIC");
    region.port = &port;
    ++port.regions;
    return 0;
}

int give_raw_key(const Region& region, const struct fi_mr_raw_attr& wanted) {
    STRICT_REQUIRE(region.entry != nullptr, FI_ENOKEY, "the region has no raw key before it is enabled");
    if (std::exchange(*wanted.key_size, sizeof(RawKey)) < sizeof(RawKey)) return -FI_ETOOSMALL;
    const RawKey raw = {region.true_key, base_of(region), ~region.true_key};
    std::memcpy(wanted.raw_key, &raw, sizeof raw);
    *wanted.base_addr = raw.base;
    return 0;
}

int control_region(fid* handle, int command, void* argument) {
    auto& region = object_of<Region>(handle);
    const Visit visit(*region.domain);
    if (command == FI_GET_RAW_MR && model()->has(FI_MR_RAW))
        return give_raw_key(region, *static_cast<struct fi_mr_raw_attr*>(argument));
    STRICT_REQUIRE(command == FI_ENABLE, FI_ENOSYS, "the call is not modelled");
    STRICT_REQUIRE(region.port != nullptr, FI_EINVAL, "the region is enabled before it is bound");
    return region.enabled ? 0 : expose(region);
}

int close_region(fid* handle) {
    auto& region = object_of<Region>(handle);
    const Visit visit(*region.domain);
    STRICT_REQUIRE(is_mapped(region.memory, region.size), FI_EFAULT, "memory was unmapped while it was registered");
    if (region.entry != nullptr) region.entry->state = Exposure::Entry::closed;
    if (region.carrier != nullptr) fi_close(&region.carrier->fid);
    if (region.port != nullptr) --region.port->regions;
    pinned_bytes -= region.size;
    region.domain->regions.erase(&region);
    delete &region;
    return 0;
}

int register_region(fid* handle, const void* memory, size_t size, uint64_t access, uint64_t offset, uint64_t key,
                    uint64_t flags, fid_mr** opened, void* /*context*/) {
    static fi_ops basics = basic_operations(close_region, bind_region, control_region);
    auto& domain = object_of<Domain>(handle);
    const Visit visit(domain);
    STRICT_REQUIRE(offset == 0 && flags == 0, FI_EINVAL, "a region takes no offset and no flags");
    STRICT_REQUIRE(is_mapped(memory, size), FI_EFAULT, "the memory to register is not all mapped");
    if (model()->has(FI_MR_PROV_KEY) || (access & kRemoteAccess) == 0) key = fresh_key(domain);
    STRICT_REQUIRE((key & ~key_mask()) == 0, FI_EKEYREJECTED, "the key is longer than mr_key_size");
    if (key_in_use(domain, key)) return -FI_ENOKEY;
    if (!may_pin(size)) return -FI_ENOMEM;

    auto region = std::make_unique<Region>();
    region->fid = {FI_CLASS_MR, nullptr, &basics};
    region->mem_desc = region.get();
    region->key = model()->has(FI_MR_PROV_KEY) ? FI_KEY_NOTAVAIL : key;
    region->domain = &domain;
    region->memory = const_cast<char*>(static_cast<const char*>(memory));
    region->size = size;
    region->access = access;
    region->true_key = key;
    if (const int result = model()->has(FI_MR_ENDPOINT) ? 0 : expose(*region)) return result;
    pinned_bytes += size;
    domain.regions.insert(region.get());
    *opened = region.release();
    return 0;
}

int map_key(Domain& domain, const struct fi_mr_map_raw& wanted) {
    RawKey raw = {};
    if (wanted.key_size == sizeof raw) std::memcpy(&raw, wanted.raw_key, sizeof raw);
    STRICT_REQUIRE(raw.check == ~raw.key && raw.base == wanted.base_addr, FI_EINVAL,
                   "the raw key or its base address is damaged");
    *wanted.key = reinterpret_cast<uintptr_t>(*domain.mapped_keys.insert(new uint64_t(raw.key)).first);
    return 0;
}

}  // namespace

const Exposure::Entry* Exposure::find(uint64_t key) const {
    const uint64_t made = entries_made;
    for (uint64_t age = 1; age <= std::min<uint64_t>(made, entries.size()); ++age) {
        const Entry& entry = entries[(made - age) % entries.size()];
        if (entry.state != Entry::unused && entry.key == key) return &entry;
    }
    return nullptr;
}

bool may_pin(size_t size) {
    rlimit limit = {};
    return !has_trouble("locked_limit") || getrlimit(RLIMIT_MEMLOCK, &limit) != 0 ||
           pinned_bytes + size <= limit.rlim_cur;
}

fi_ops_mr* region_operations() {
    static fi_ops_mr operations = {sizeof(fi_ops_mr), register_region, unmodelled, unmodelled};
    return &operations;
}

int control_domain(fid* handle, int command, void* argument) {
    auto& domain = object_of<Domain>(handle);
    const Visit visit(domain);
    STRICT_REQUIRE(model()->has(FI_MR_RAW) && (command == FI_MAP_RAW_MR || command == FI_UNMAP_KEY), FI_ENOSYS,
                   "the call is not modelled");
    if (command == FI_MAP_RAW_MR) return map_key(domain, *static_cast<struct fi_mr_map_raw*>(argument));
    const auto* mapped = reinterpret_cast<const uint64_t*>(*static_cast<uint64_t*>(argument));
    STRICT_REQUIRE(domain.mapped_keys.erase(mapped) == 1, FI_EINVAL, "the key to unmap is not mapped");
    delete mapped;
    return 0;
}

int check_local(const Domain& domain, const void* buffer, size_t size, void* descriptor, uint64_t access) {
    if (descriptor == nullptr && !model()->has(FI_MR_LOCAL)) return 0;
    auto* region = static_cast<Region*>(descriptor);
    STRICT_REQUIRE(domain.regions.contains(region), FI_EINVAL, "the local buffer has no descriptor of this domain");
    const uintptr_t offset = reinterpret_cast<uintptr_t>(buffer) - reinterpret_cast<uintptr_t>(region->memory);
    STRICT_REQUIRE(offset <= region->size && size <= region->size - offset, FI_EINVAL,
                   "the local buffer lies outside its region");
    STRICT_REQUIRE(region->enabled && (region->access & access) == access, FI_EACCES,
                   "the local region is not enabled for this use");
    return 0;
}

}  // namespace gdi::strict
