// What a rank of a study and its worker say to each other, over a pair of sockets.
//
// The rank begins with an assignment. From then on the worker speaks, and waits for one answer to each message.
#pragma once

#include <optional>

#include "base/bytes.hpp"
#include "launcher/posix.hpp"

namespace gdi::study {

// Names the worker's end of the sockets, and so makes `gdi study` a worker.
inline constexpr const char* kWorkerVariable = "GDI_STUDY_WORKER";

// The first field of a worker's message, which is a record of fabric/wire.hpp.
enum class Topic : uint8_t {
    exchange,  // bytes for all workers; the answer has those of each, in rank order
    step,      // the name of the step that begins, and on rank 0 the results so far
    end,       // an error's code and message, whether the provider is absent, and on rank 0 the results
};

// Followed by the provider's name.
struct Assignment {
    uint32_t rank = 0;
    uint32_t ranks = 0;
    double seconds = 0;
    uint64_t scale = 0;
    // Otherwise the scale is the most that time and memory allow.
    bool exact_scale = false;
    // Only find out whether the provider has a device.
    bool only_look = false;
};

class Channel {
public:
    explicit Channel(launcher::Descriptor socket) : socket_(std::move(socket)) {}

    int descriptor() const { return socket_.get(); }
    // These fail when the other side is gone, or the socket's time-out has passed.
    bool send(Bytes message) const;
    std::optional<Buffer> receive() const;

private:
    launcher::Descriptor socket_;
};

}  // namespace gdi::study
