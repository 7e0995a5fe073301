// The thin seam over a provider: one operation in, one completion out. Staging, chunking, retrying and ordering all
// lie above it, so that a simulated endpoint exercises them.
//
// Calls never overlap, except that block() may run beside any other. None but block() waits for another rank.
#pragma once

#include <memory>
#include <span>

#include "base/bytes.hpp"
#include "base/status.hpp"
#include "fabric/options.hpp"
#include "fabric/profile.hpp"
#include "fabric/rank.hpp"

namespace gdi::fabric {

// A byte of some rank's registered memory, as the provider names it.
struct RemoteAddress {
    uint64_t key = 0;
    uint64_t address = 0;

    RemoteAddress operator+(uint64_t offset) const { return {key, address + offset}; }
};

// Ends when destroyed, which happens before its endpoint is.
class Registration {
public:
    virtual ~Registration() = default;
    // Of the first byte.
    virtual RemoteAddress remote() const = 0;

    // Empty, unless remote().key means nothing to other ranks. Each must then get this, and map it.
    virtual Bytes raw_key() const { return {}; }
    // Gives the key for another rank's raw key. It is valid while this registration lasts.
    virtual Status map_raw_key(Bytes /*raw*/, uint64_t& /*key*/) {
        return error(GDI_ERROR_NOT_SAME,
                     "only some ranks need raw memory keys; give all the same version of libfabric");
    }
};

enum class Access : uint8_t { local, remote_too };

// What Operation::local points to for an atomic.
struct AtomicWords {
    uint64_t operand;  // the addend, or the desired value
    uint64_t expected;
    uint64_t previous;
};

// Tags are below this, and no two operations in flight have the same.
inline constexpr uint32_t kTagCount = 320;

struct Operation {
    // A put_in_order completes once its source may be reused, and the target sends no acknowledgement. It lands after
    // the earlier ones to that rank, and before a later get from that rank is served.
    enum class Kind : uint8_t { get, put, fetch_add, compare_swap, put_in_order };

    Kind kind;
    uint32_t tag;
    Rank rank;  // may be the caller's own
    RemoteAddress remote;
    std::byte* local;  // inside `registration`, and the endpoint's until the completion
    size_t size;       // 1 to max_message; 8 for an atomic
    const Registration* registration;
};

struct Completion {
    static constexpr uint32_t kNoTag = UINT32_MAX;

    uint32_t tag;       // kNoTag for an error that belongs to no operation
    const char* error;  // static text; null on success
};

struct EndpointLimits {
    size_t max_message;
    size_t max_in_flight;
    // Whether it takes Kind::put_in_order.
    bool orders_puts = false;
};

class Endpoint {
public:
    virtual ~Endpoint() = default;

    virtual EndpointLimits limits() const = 0;
    virtual Buffer address() const = 0;
    // Takes every rank's address, in rank order. Called once, before the first post.
    virtual Status connect(std::span<const Buffer> addresses) = 0;
    // Every rank has returned from connect().
    virtual void all_connected() {}
    virtual Status register_memory(MutableBytes memory, Access access, std::unique_ptr<Registration>& registration) = 0;

    // False means: poll, and try again. Any other trouble arrives as a completion.
    virtual bool post(const Operation& operation) = 0;
    // Serves other ranks' requests, and returns how many completions it stored.
    virtual size_t poll(std::span<Completion> completions) = 0;

    // Only where the profile can block. False if there is something to poll for already.
    virtual bool prepare_to_block() { return false; }
    // Follows a successful prepare_to_block(). Returns when there may be something to poll for, or after `limit`.
    virtual void block(Duration /*limit*/) {}
};

struct EndpointRequest {
    Profile profile;
    uint32_t ranks = 1;
    // See JobOptions.
    std::string_view interface = {};
    std::string_view domain = {};
    bool loopback = true;             // all ranks are on this machine
    bool basic_registration = false;  // see Pretence
    // The ranks that share this host's NICs, by Platform::process_handle(), and this one's place among them.
    std::span<const Buffer> processes = {};
    uint32_t place = 0;
};

}  // namespace gdi::fabric
