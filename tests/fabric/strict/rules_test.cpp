// The strict libfabric objects to each kind of violation, and to nothing in the correct call beside it.
#include <rdma/fi_atomic.h>
#include <rdma/fi_cm.h>
#include <rdma/fi_domain.h>
#include <rdma/fi_endpoint.h>
#include <rdma/fi_rma.h>
#include <sys/mman.h>

#include <thread>

#include "fabric/ofi/query.hpp"
#include "fabric/strict/jobs.hpp"

namespace gdi::fabric {
namespace {

constexpr uint64_t kLocalUse = FI_READ | FI_WRITE;
constexpr uint64_t kAnyUse = kLocalUse | FI_REMOTE_READ | FI_REMOTE_WRITE;
constexpr uint64_t kDelivered = FI_COMPLETION | FI_DELIVERY_COMPLETE;
constexpr size_t kRegionSize = 1 << 17;

std::string broken_rules;

#define EXPECT_BREAKS(call, rule)                                      \
    do {                                                               \
        EXPECT_LT(call, 0);                                            \
        EXPECT_THAT(std::exchange(broken_rules, ""), HasSubstr(rule)); \
    } while (false)

// An endpoint that talks to itself. Nothing is closed, since the process is about to end.
struct Bench {
    struct Write {
        std::byte* local;
        void* descriptor;
        uint64_t address;
        uint64_t key;
        size_t size = 8;
        size_t pieces = 1;
        uint64_t flags = kDelivered;
        fi_addr_t peer = 0;
    };

    explicit Bench(std::string_view provider) : info(ofi::query({find_profile(provider)}, {})) {
        fi_av_attr table = {};
        fi_cq_attr attributes = {};
        attributes.format = FI_CQ_FORMAT_CONTEXT;
        ofi::functions().fabric(info->fabric_attr, &fabric, nullptr);
        fi_domain(fabric, info.get(), &domain, nullptr);
        fi_av_open(domain, &table, &peers, nullptr);
        fi_cq_open(domain, &attributes, &queue, nullptr);
        fi_endpoint(domain, info.get(), &endpoint, nullptr);
    }

    void enable() const {
        std::array<char, 128> name = {};
        size_t size = name.size();
        fi_addr_t self = 0;
        fi_ep_bind(endpoint, &peers->fid, 0);
        fi_ep_bind(endpoint, &queue->fid, FI_TRANSMIT | FI_RECV);
        EXPECT_EQ(fi_enable(endpoint), 0);
        fi_getname(&endpoint->fid, name.data(), &size);
        EXPECT_EQ(fi_av_insert(peers, name.data(), 1, &self, 0, nullptr), 1);
    }

    fid_mr* add_region(uint64_t access = kAnyUse, uint64_t key = 0) const {
        fid_mr* region = nullptr;
        EXPECT_EQ(fi_mr_reg(domain, memory, kRegionSize, access, 0, key, 0, &region, nullptr), 0);
        return region;
    }

    fid_mr* activate(fid_mr* region) const {
        EXPECT_EQ(fi_mr_bind(region, &endpoint->fid, 0), 0);
        EXPECT_EQ(fi_mr_enable(region), 0);
        return region;
    }

    // Gives the result of the post, or of the completion.
    ssize_t complete(const std::function<ssize_t()>& post) const {
        fi_cq_entry entry = {};
        ssize_t result = 0;
        while ((result = post()) == -FI_EAGAIN) fi_cq_read(queue, &entry, 0);
        if (result != 0) return result;
        while ((result = fi_cq_read(queue, &entry, 1)) == -FI_EAGAIN) std::this_thread::yield();
        return result == 1 ? 0 : result;
    }

    ssize_t write(const Write& write) const {
        const std::vector<iovec> pieces(write.pieces, {write.local, write.size});
        std::vector<void*> descriptors(write.pieces, write.descriptor);
        const fi_rma_iov remote = {write.address, write.size * write.pieces, write.key};
        const fi_msg_rma message = {
            pieces.data(), descriptors.data(), write.pieces, write.peer, &remote, 1, nullptr, 0};
        return complete([&] { return fi_writemsg(endpoint, &message, write.flags); });
    }

    ssize_t post_addition(fid_mr* region, uint64_t address, size_t count = 1) const {
        store(memory + 64, uint64_t{1});
        return fi_fetch_atomic(endpoint, memory + 64, count, fi_mr_desc(region), memory + 128, fi_mr_desc(region), 0,
                               address, fi_mr_key(region), FI_UINT64, FI_SUM, nullptr);
    }

    uint64_t virtual_address() const { return reinterpret_cast<uintptr_t>(memory); }

    ofi::Info info;
    std::byte* memory =
        static_cast<std::byte*>(mmap(nullptr, kRegionSize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    fid_fabric* fabric = nullptr;
    fid_domain* domain = nullptr;
    fid_av* peers = nullptr;
    fid_cq* queue = nullptr;
    fid_ep* endpoint = nullptr;
};

void on_bench(const char* nic, std::string_view provider, void (*body)(Bench&)) {
    expect_all_succeeded(run_forked(strict_job(nic, 1), [&](Job&) {
        on_violation([](const char* rule) { broken_rules += rule; });
        const ofi::Setup setup(1);
        Bench bench(provider);
        body(bench);
        EXPECT_EQ(broken_rules, "");
    }));
}

TEST(Rules, OfEndpointBoundRegions) {
    on_bench("cxi", "cxi", [](Bench& bench) {
        fid_mr* region = bench.add_region();
        EXPECT_BREAKS(fi_mr_bind(region, &bench.endpoint->fid, 0), "an endpoint that is not enabled");
        EXPECT_BREAKS(fi_enable(bench.endpoint), "without its address vector");
        bench.enable();
        EXPECT_BREAKS(fi_mr_enable(region), "enabled before it is bound");
        EXPECT_BREAKS(fi_mr_bind(region, &bench.endpoint->fid, FI_REMOTE_WRITE), "without flags");
        const uint64_t early_key = fi_mr_key(region);
        EXPECT_EQ(early_key, FI_KEY_NOTAVAIL);
        bench.activate(region);
        EXPECT_BREAKS(bench.write({bench.memory, nullptr, 8, early_key}), "no enabled region with this key");
        EXPECT_EQ(bench.write({bench.memory, nullptr, 8, fi_mr_key(region)}), 0);

        EXPECT_BREAKS(fi_close(&bench.endpoint->fid), "closed before a region");
        EXPECT_BREAKS(fi_close(&bench.queue->fid), "closed before its endpoint");
        EXPECT_BREAKS(fi_close(&bench.domain->fid), "closed before its objects");
        munmap(bench.memory, kRegionSize);
        EXPECT_BREAKS(fi_close(&region->fid), "unmapped while it was registered");
        EXPECT_BREAKS(fi_mr_reg(bench.domain, bench.memory, 8, kAnyUse, 0, 0, 0, &region, nullptr), "not all mapped");
    });
}

TEST(Rules, OfOffsetsSizesAndFlags) {
    on_bench("cxi", "cxi", [](Bench& bench) {
        bench.enable();
        std::byte* local = bench.memory;
        const uint64_t key = fi_mr_key(bench.activate(bench.add_region(kAnyUse, 7)));
        EXPECT_BREAKS(bench.write({local, nullptr, 8, 7}), "no enabled region with this key");
        EXPECT_BREAKS(bench.write({local, nullptr, bench.virtual_address(), key}), "remote address lies outside");
        EXPECT_BREAKS(bench.write({local, nullptr, kRegionSize - 7, key}), "remote address lies outside");
        EXPECT_EQ(bench.write({local, nullptr, kRegionSize - 8, key}), 0);
        EXPECT_BREAKS(bench.write({local, nullptr, 256, key, 8, 2}), "iov limit");
        EXPECT_BREAKS(bench.write({local, nullptr, 256, key, 193, 1, kDelivered | FI_INJECT}), "inject_size");
        EXPECT_EQ(bench.write({local, nullptr, 256, key, 192, 1, kDelivered | FI_INJECT}), 0);
        EXPECT_BREAKS(bench.write({local, nullptr, 256, key, size_t{1} << 32}), "max_msg_size");
        EXPECT_BREAKS(bench.write({local, nullptr, 256, key, 8, 1, kDelivered | FI_FENCE}), "flag is not allowed");
        EXPECT_BREAKS(bench.write({local, nullptr, 256, key, 8, 1, FI_COMPLETION}), "before it is visible");
        EXPECT_BREAKS(bench.write({local, nullptr, 256, key, 8, 1, kDelivered, 1}), "not in the address vector");
        const uint64_t read_only = fi_mr_key(bench.activate(bench.add_region(FI_REMOTE_READ)));
        EXPECT_BREAKS(bench.write({local, nullptr, 256, read_only}), "does not allow this access");
        EXPECT_BREAKS(fi_inject_write(bench.endpoint, local, 8, 0, 256, key), "not modelled");
    });
}

TEST(Rules, OfShortKeys) {
    on_bench("cxi-own-keys", "cxi", [](Bench& bench) {
        bench.enable();
        fid_mr* region = nullptr;
        EXPECT_BREAKS(fi_mr_reg(bench.domain, bench.memory, 8, kAnyUse, 0, uint64_t{1} << 32, 0, &region, nullptr),
                      "longer than mr_key_size");
        region = bench.add_region(kAnyUse, UINT32_MAX);
        EXPECT_BREAKS(bench.write({bench.memory, nullptr, 8, UINT32_MAX}), "no enabled region with this key");
        bench.activate(region);
        EXPECT_EQ(bench.write({bench.memory, nullptr, 8, UINT32_MAX}), 0);
        EXPECT_EQ(fi_mr_reg(bench.domain, bench.memory, 8, kAnyUse, 0, UINT32_MAX, 0, &region, nullptr), -FI_ENOKEY);
    });
}

TEST(Rules, OfNicAtomics) {
    on_bench("cxi", "cxi", [](Bench& bench) {
        bench.enable();
        fid_mr* region = bench.activate(bench.add_region());
        EXPECT_BREAKS(bench.post_addition(region, 4), "not aligned");
        EXPECT_BREAKS(bench.post_addition(region, 0, 2), "one element");
        EXPECT_EQ(bench.complete([&] { return bench.post_addition(region, 0); }), 0);
        EXPECT_EQ(load<uint64_t>(bench.memory), 1U);

        EXPECT_EQ(bench.post_addition(region, 0), 0);
        fi_cq_entry entry = {};
        while (broken_rules.empty() && fi_cq_read(bench.queue, &entry, 1) != 1) {
            std::atomic_ref(*reinterpret_cast<uint64_t*>(bench.memory)).fetch_add(1);
        }
        EXPECT_THAT(std::exchange(broken_rules, ""), HasSubstr("a CPU changed a word"));
    });
}

TEST(Rules, OfLocalRegistrationAndVirtualAddresses) {
    on_bench("efa", "efa", [](Bench& bench) {
        constexpr int kWriteInOrder = 6 - (0xefa << 16);
        const bool yes = true;
        EXPECT_EQ(fi_setopt(&bench.endpoint->fid, FI_OPT_ENDPOINT, kWriteInOrder, &yes, sizeof yes), 0);
        bench.enable();
        EXPECT_BREAKS(fi_setopt(&bench.endpoint->fid, FI_OPT_ENDPOINT, kWriteInOrder, &yes, sizeof yes),
                      "after the endpoint");
        fid_mr* region = bench.add_region();
        std::byte* local = bench.memory;
        void* descriptor = fi_mr_desc(region);
        const uint64_t address = bench.virtual_address() + 256;
        const uint64_t key = fi_mr_key(region);
        EXPECT_EQ(bench.write({local, descriptor, address, key, 8, 4}), 0);
        EXPECT_BREAKS(bench.write({local, descriptor, address, key, 8, 5}), "iov limit");
        EXPECT_BREAKS(bench.write({local, descriptor, 256, key}), "remote address lies outside");
        EXPECT_BREAKS(bench.write({local, nullptr, address, key}), "has no descriptor");
        EXPECT_BREAKS(bench.write({local + kRegionSize - 7, descriptor, address, key}), "local buffer lies outside");
        EXPECT_BREAKS(bench.write({local, fi_mr_desc(bench.add_region(FI_READ)), address, key}),
                      "not enabled for this use");
        EXPECT_BREAKS(fi_fetch_atomic(bench.endpoint, local, 1, descriptor, local + 8, nullptr, 0, address, key,
                                      FI_UINT64, FI_SUM, nullptr),
                      "has no descriptor");
        EXPECT_BREAKS(fi_mr_bind(region, &bench.endpoint->fid, 0), "not bound to endpoints here");
        fi_cq_attr waiting = {};
        waiting.wait_obj = FI_WAIT_FD;
        fid_cq* queue = nullptr;
        EXPECT_BREAKS(fi_cq_open(bench.domain, &waiting, &queue, nullptr), "no wait object");
    });
}

TEST(Rules, OfWritesThatMayRepeat) {
    on_bench("efa", "efa", [](Bench& bench) {
        bench.enable();
        fid_mr* region = bench.add_region();
        EXPECT_BREAKS(bench.write({bench.memory, fi_mr_desc(region), bench.virtual_address(), fi_mr_key(region)}),
                      "twice");
    });
}

TEST(Rules, OfRawKeys) {
    on_bench("raw", "raw", [](Bench& bench) {
        bench.enable();
        fid_mr* region = bench.add_region();
        std::array<uint8_t, 64> raw = {};
        size_t size = raw.size();
        uint64_t base = 0;
        uint64_t key = 0;
        EXPECT_BREAKS(fi_mr_raw_attr(region, &base, raw.data(), &size, 0), "before it is enabled");
        void* descriptor = fi_mr_desc(bench.activate(region));
        EXPECT_EQ(fi_mr_raw_attr(region, &base, raw.data(), &size, 0), 0);
        EXPECT_BREAKS(bench.write({bench.memory, descriptor, base + 8, fi_mr_key(region)}),
                      "not mapped from a raw key");
        EXPECT_BREAKS(fi_mr_map_raw(bench.domain, base, raw.data(), 8, &key, 0), "damaged");
        EXPECT_BREAKS(fi_mr_map_raw(bench.domain, 0, raw.data(), size, &key, 0), "damaged");
        EXPECT_EQ(fi_mr_map_raw(bench.domain, base, raw.data(), size, &key, 0), 0);
        EXPECT_EQ(bench.write({bench.memory, descriptor, base + 8, key}), 0);

        for (fid* object : {&region->fid, &bench.endpoint->fid, &bench.queue->fid, &bench.peers->fid}) {
            EXPECT_EQ(fi_close(object), 0);
        }
        EXPECT_BREAKS(fi_close(&bench.domain->fid), "raw key still mapped");
        EXPECT_EQ(fi_mr_unmap_key(bench.domain, key), 0);
        EXPECT_BREAKS(fi_mr_unmap_key(bench.domain, key), "is not mapped");
        EXPECT_EQ(fi_close(&bench.domain->fid), 0);
    });
}

TEST(Rules, OfOneThreadInADomain) {
    on_bench("cxi", "cxi", [](Bench& bench) {
        // A handler runs inside the call that it objects to, which holds the first thread there.
        static fid_cq* queue = bench.queue;
        on_violation([](const char* rule) {
            const bool first = std::exchange(broken_rules, rule).empty();
            if (first) std::thread([] { fi_cq_read(queue, nullptr, 0); }).join();
        });
        EXPECT_BREAKS(fi_mr_enable(bench.add_region()), "two threads");
    });
}

// efa's profile lets CPUs and the provider share a word, which is wrong for a NIC that runs the atomics.
TEST(Rules, CatchAJobWhoseProfileMixesAtomics) {
    const auto outcomes = run_forked(strict_job("efa,nic_atomics", 2, {.provider = "efa"}), [](Job& job) {
        static std::atomic<bool> caught = false;
        on_violation([](const char* rule) { caught = std::string_view(rule).starts_with("a CPU changed"); });
        const auto window = make_window(job, 8);
        for (uint64_t previous = 0; !caught;) {
            window->fetch_add(Rank{0}, 0, 1, previous);
            job.await();
        }
        job.fail(error(GDI_ERROR_ASSERT, "caught"));
    });
    expect_all_failed(outcomes, GDI_ERROR_ASSERT, "caught");
}

}  // namespace
}  // namespace gdi::fabric
