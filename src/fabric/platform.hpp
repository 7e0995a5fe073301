// All that the fabric layer asks of the machine. A simulator supplies its own, one for each rank, and can then run
// many ranks as fibers of one thread: the layer has no other clock, entropy, thread, lock or system call.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/huge_pages.hpp"
#include "fabric/endpoint.hpp"

namespace gdi::fabric {

struct Host {
    // Equal for ranks that can attach each other's segments and watch each other's processes.
    std::string identity;
    uint32_t cores;
    uint64_t memory;    // bytes that the host's ranks may use together
    uint64_t pinnable;  // bytes that this rank may pin
};

// Memory that starts as zeros and is aligned to 64 bytes at least. It lasts while any rank has it attached.
class Segment {
public:
    virtual ~Segment() = default;
    virtual std::byte* data() const = 0;
    // What attach_segment() needs. It is valid while the segment's creator keeps it.
    virtual Buffer handle() const = 0;
    // Zeroes the range, and gives its whole pages back.
    virtual void release(uint64_t offset, uint64_t size) = 0;
    // Advice to back the range, which is made of whole huge pages, with those. It keeps its contents.
    virtual void enlarge_pages(uint64_t /*offset*/, uint64_t /*size*/) {}
};

enum class Sharing : uint8_t { none, host };

// Another rank's process on this host.
class Process {
public:
    virtual ~Process() = default;
    virtual bool ended() = 0;
};

// A thread, as its own body sees it.
class Background {
public:
    // Makes stopping() true, cuts a nap short, and waits for the body to return.
    virtual ~Background() = default;
    virtual bool stopping() const = 0;
    virtual void nap(Duration duration) = 0;
};

// Performs the window accesses that would otherwise be inlined loads, stores and CPU atomics, a rank's own included.
// Each has happened when it returns.
class Tap {
public:
    virtual ~Tap() = default;
    virtual void get(const std::byte* from, MutableBytes into) = 0;
    virtual void put(std::byte* to, Bytes from) = 0;
    virtual uint64_t fetch_add(uint64_t* word, uint64_t addend) = 0;
    virtual uint64_t compare_swap(uint64_t* word, uint64_t expected, uint64_t desired) = 0;
};

// Background threads call it too. Every polling loop calls relax(), yield(), sleep(), nap() or block() on each turn.
class Platform {
public:
    virtual ~Platform() = default;

    // Monotonic.
    virtual Duration now() = 0;
    virtual uint64_t entropy() = 0;
    // One turn of a spin.
    virtual void relax() = 0;
    virtual void yield() = 0;
    virtual void sleep(Duration duration) = 0;

    virtual Host host() = 0;
    virtual Status create_segment(uint64_t size, Sharing sharing, std::unique_ptr<Segment>& segment) = 0;
    virtual Status attach_segment(Bytes handle, uint64_t size, std::unique_ptr<Segment>& segment) = 0;
    // What another rank's watch_process() needs to watch this one.
    virtual Buffer process_handle() = 0;
    virtual std::unique_ptr<Process> watch_process(Bytes handle) = 0;
    virtual std::unique_ptr<Background> start_background(std::function<void(Background&)> body) = 0;
    // The last resort, when a failed job has a thread stuck inside the provider: says why, and ends the process.
    virtual void abandon(const Status& reason) = 0;

    // The message of a failure gives only the reason, such as "no device was found".
    virtual Status open_endpoint(const EndpointRequest& request, std::unique_ptr<Endpoint>& endpoint) = 0;
    // Whether the provider has a device here, for the list in a message.
    virtual bool offers(const Profile& profile) = 0;

    // Null leaves mapped accesses inline.
    virtual Tap* tap() { return nullptr; }
};

// Linux and libfabric.
std::unique_ptr<Platform> native_platform();

}  // namespace gdi::fabric
