// Registered memory, in every mode of fi_mr(3) that concerns host memory which keeps its pages.
#pragma once

#include <rdma/fi_domain.h>
#include <rdma/fi_endpoint.h>

#include "fabric/ofi/library.hpp"
#include "fabric/platform.hpp"

namespace gdi::fabric::ofi {

// What a region belongs to. All of it outlives the region, and the endpoint is enabled.
struct RegionOwner {
    Platform& platform;
    const Profile& profile;
    const fi_info& info;
    fid_domain& domain;
    fid_ep& endpoint;
};

class MemoryRegion final : public Registration {
public:
    static Status create(const RegionOwner& owner, MutableBytes memory, Access access,
                         std::unique_ptr<Registration>& registration);
    explicit MemoryRegion(const RegionOwner& owner) : owner_(owner) {}
    MemoryRegion(const MemoryRegion&) = delete;
    MemoryRegion& operator=(const MemoryRegion&) = delete;
    ~MemoryRegion() override;

    RemoteAddress remote() const override { return remote_; }
    Bytes raw_key() const override { return raw_key_; }
    Status map_raw_key(Bytes raw, uint64_t& key) override;
    void* descriptor() const { return descriptor_; }

private:
    bool requires_mode(int mode) const;
    uint64_t random_key() const;
    Status open(MutableBytes memory, Access access);
    Status read_key();
    Status read_raw_key();

    RegionOwner owner_;
    Object<fid_mr> region_;
    void* descriptor_ = nullptr;
    RemoteAddress remote_;
    // The base address that goes with the key, and then the key.
    Buffer raw_key_;
    std::vector<uint64_t> mapped_keys_;
};

}  // namespace gdi::fabric::ofi
