// The model's objects. Each begins with what libfabric's inline functions expect, and owns one of the carrier's.
#pragma once

#include <rdma/fi_atomic.h>
#include <rdma/fi_cm.h>
#include <rdma/fi_domain.h>
#include <rdma/fi_endpoint.h>
#include <rdma/fi_rma.h>

#include <array>
#include <atomic>
#include <deque>
#include <list>
#include <set>
#include <vector>

#include "model.hpp"

#define STRICT_REQUIRE(condition, code, rule)           \
    do {                                                \
        if (!(condition)) return violation(code, rule); \
    } while (false)

namespace gdi::strict {

// What a NIC knows of its domain. Peers map it, so that an initiator can judge an operation as the target would.
struct Exposure {
    struct Entry {
        enum State : uint32_t { unused, open, closed };
        std::atomic<State> state;
        uint64_t key;
        uint64_t base;
        uint64_t size;
        uint64_t access;
    };
    // How many changes through the NIC have begun, and have ended.
    struct Changes {
        std::atomic<uint64_t> begun;
        std::atomic<uint64_t> ended;
    };

    std::atomic<uint64_t> entries_made;
    std::array<Entry, 4096> entries;  // a ring
    Changes writes;
    std::array<Changes, 1021> atomics;  // by a hash of the word

    const Entry* find(uint64_t key) const;
};

struct Region;

struct Fabric : fid_fabric {
    fi_info* carrier_info = nullptr;
    fid_fabric* carrier = nullptr;
    int children = 0;
};

struct Domain : fid_domain {
    Fabric* fabric = nullptr;
    fid_domain* carrier = nullptr;
    unsigned card = 0;
    int children = 0;
    int exposure_file = -1;
    Exposure* exposure = nullptr;
    std::set<Region*> regions;
    // What fi_mr_map_raw has given out, each pointing to the true key.
    std::set<const uint64_t*> mapped_keys;
    std::atomic<int> callers = 0;
};

struct Address {
    int process;
    int exposure_file;
    unsigned card;
    std::array<char, 32> carrier;
};

struct Peers : fid_av {
    struct Peer {
        unsigned card;
        Exposure* exposure;
    };
    Domain* domain = nullptr;
    fid_av* carrier = nullptr;
    std::vector<Peer> peers;
    int endpoints = 0;
};

// An operation that the carrier has in hand.
struct Transfer {
    enum class Step : uint8_t { last, reading_word, storing_word };

    void* context = nullptr;
    Step step = Step::last;
    bool wants_posting = false;
    Exposure::Changes* changes = nullptr;

    // For an atomic that the NIC runs.
    fi_addr_t peer = 0;
    uint64_t key = 0;
    uint64_t offset = 0;
    fi_op operation = FI_SUM;
    uint64_t operand = 0;
    uint64_t expected = 0;
    uint64_t* result = nullptr;
    uint64_t ended_before = 0;
    uint64_t read = 0;
    uint64_t stored = 0;
    uint64_t found = 0;
};

struct Port;

struct Queue : fid_cq {
    Domain* domain = nullptr;
    fid_cq* carrier = nullptr;
    Port* port = nullptr;
    std::deque<void*> completed;
    std::deque<std::pair<void*, int>> failed;
};

struct Port : fid_ep {
    Domain* domain = nullptr;
    fid_ep* carrier = nullptr;
    Peers* peers = nullptr;
    Queue* queue = nullptr;
    uint64_t default_flags = 0;
    bool enabled = false;
    bool device_writes = false;
    bool writes_once = false;
    bool nic_atomics = false;
    bool islands = false;
    int regions = 0;
    std::list<Transfer> transfers;
};

struct Region : fid_mr {
    Domain* domain = nullptr;
    fid_mr* carrier = nullptr;
    Port* port = nullptr;
    char* memory = nullptr;
    size_t size = 0;
    uint64_t access = 0;
    uint64_t true_key = 0;
    bool enabled = false;
    Exposure::Entry* entry = nullptr;
};

// A call into a domain, which was opened for one thread at a time.
class Visit {
public:
    explicit Visit(Domain& domain) : domain_(domain) {
        if (++domain_.callers != 1) violation(FI_EBUSY, "two threads are inside one domain");
    }
    Visit(const Visit&) = delete;
    Visit& operator=(const Visit&) = delete;
    ~Visit() { --domain_.callers; }

private:
    Domain& domain_;
};

template <class Object, class Handle>
Object& object_of(Handle* handle) {
    return *reinterpret_cast<Object*>(handle);
}

// Fills a slot in a table of operations, so that nothing passes unchecked.
template <class Result, class... Args>
Result unmodelled(Args... /*args*/) {
    return violation(FI_ENOSYS, "the call is not modelled");
}

inline fi_ops basic_operations(int (*close)(fid*), int (*bind)(fid*, fid*, uint64_t) = unmodelled,
                               int (*control)(fid*, int, void*) = unmodelled) {
    fi_ops operations = {};
    operations.size = sizeof operations;
    operations.close = close;
    operations.bind = bind;
    operations.control = control;
    return operations;
}

// regions.cpp
fi_ops_mr* region_operations();
int control_domain(fid* handle, int command, void* argument);
// What the process has pinned would stay within its limit.
bool may_pin(size_t size);
int check_local(const Domain& domain, const void* buffer, size_t size, void* descriptor, uint64_t access);

// port.cpp
int open_port(fid_domain* handle, fi_info* info, fid_ep** opened, void* context);

// transfers.cpp
fi_ops_rma* rma_operations();
fi_ops_atomic* atomic_operations();
void make_progress(Port& port);

}  // namespace gdi::strict
