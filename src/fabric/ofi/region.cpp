#include "fabric/ofi/region.hpp"

#include <sys/mman.h>

#include <algorithm>

#include "fabric/ofi/query.hpp"
#include "fabric/ofi/quirks.hpp"

namespace gdi::fabric::ofi {

Status MemoryRegion::create(const RegionOwner& owner, MutableBytes memory, Access access,
                            std::unique_ptr<Registration>& registration) {
    // After a fork, our next store would move to a copy of the page, and the NIC would go on using the child's.
    if (owner.profile.pins_memory) madvise(memory.data(), memory.size(), MADV_DONTFORK);
    auto region = std::make_unique<MemoryRegion>(owner);
    GDI_TRY(region->open(memory, access));
    if (region->requires_mode(FI_MR_VIRT_ADDR)) region->remote_.address = reinterpret_cast<uintptr_t>(memory.data());
    if (access != Access::local)
        GDI_TRY(region->requires_mode(FI_MR_RAW) ? region->read_raw_key() : region->read_key());
    registration = std::move(region);
    return {};
}

MemoryRegion::~MemoryRegion() {
    for (const uint64_t key : mapped_keys_) fi_mr_unmap_key(&owner_.domain, key);
}

bool MemoryRegion::requires_mode(int mode) const {
    return (registration_modes(owner_.info) & mode) != 0;
}

// On the IP providers the key is all that keeps strangers out.
uint64_t MemoryRegion::random_key() const {
    const size_t bytes = std::clamp<size_t>(owner_.info.domain_attr->mr_key_size, 1, sizeof(uint64_t));
    return std::min(owner_.platform.entropy() >> (64 - 8 * bytes), FI_KEY_NOTAVAIL - 1);
}

Status MemoryRegion::open(MutableBytes memory, Access access) {
    const uint64_t rights = FI_READ | FI_WRITE | (access == Access::local ? 0 : FI_REMOTE_READ | FI_REMOTE_WRITE);
    fid_mr* opened = nullptr;
    int result = -FI_ENOKEY;
    for (int attempt = 0; attempt < 16 && result == -FI_ENOKEY; ++attempt) {
        const uint64_t key = requires_mode(FI_MR_PROV_KEY) ? 0 : random_key();
        result = fi_mr_reg(&owner_.domain, memory.data(), memory.size(), rights, 0, key, 0, &opened, nullptr);
    }
    GDI_TRY(check_call(owner_.profile, "fi_mr_reg", result));
    region_.reset(opened);
    if (requires_mode(FI_MR_ENDPOINT)) {
        // The key is not known before this.
        GDI_TRY(check_call(owner_.profile, "fi_mr_bind", fi_mr_bind(opened, &owner_.endpoint.fid, 0)));
        GDI_TRY(check_call(owner_.profile, "fi_mr_enable", fi_mr_enable(opened)));
    }
    descriptor_ = fi_mr_desc(opened);
    return {};
}

Status MemoryRegion::read_key() {
    remote_.key = fi_mr_key(region_.get());
    return check_call(owner_.profile, "fi_mr_key", remote_.key == FI_KEY_NOTAVAIL ? -FI_ENOKEY : 0);
}

Status MemoryRegion::read_raw_key() {
    uint64_t base = 0;
    size_t size = owner_.info.domain_attr->mr_key_size;
    int result = -FI_ETOOSMALL;
    // A key that is longer than announced tells its size.
    for (int attempt = 0; attempt < 2 && result == -FI_ETOOSMALL; ++attempt) {
        raw_key_.resize(sizeof base + size);
        result =
            fi_mr_raw_attr(region_.get(), &base, reinterpret_cast<uint8_t*>(raw_key_.data() + sizeof base), &size, 0);
    }
    GDI_TRY(check_call(owner_.profile, "fi_mr_raw_attr", result));
    raw_key_.resize(sizeof base + size);
    store(raw_key_.data(), base);
    return map_raw_key(raw_key_, remote_.key);
}

Status MemoryRegion::map_raw_key(Bytes raw, uint64_t& key) {
    if (raw_key_.empty() || raw.size() < sizeof(uint64_t)) return Registration::map_raw_key(raw, key);
    Buffer bytes(raw.begin() + sizeof(uint64_t), raw.end());
    GDI_TRY(check_call(owner_.profile, "fi_mr_map_raw",
                       fi_mr_map_raw(&owner_.domain, load<uint64_t>(raw.data()),
                                     reinterpret_cast<uint8_t*>(bytes.data()), bytes.size(), &key, 0)));
    mapped_keys_.push_back(key);
    return {};
}

}  // namespace gdi::fabric::ofi
