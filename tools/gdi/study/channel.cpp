#include "study/channel.hpp"

#include <sys/socket.h>

#include <cerrno>

namespace gdi::study {
namespace {

bool send_all(int socket, Bytes bytes) {
    while (!bytes.empty()) {
        const ssize_t sent = ::send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno == EINTR) continue;
        if (sent < 0) return false;
        bytes = bytes.subspan(static_cast<size_t>(sent));
    }
    return true;
}

bool receive_all(int socket, MutableBytes bytes) {
    while (!bytes.empty()) {
        const ssize_t got = recv(socket, bytes.data(), bytes.size(), 0);
        if (got < 0 && errno == EINTR) continue;
        if (got <= 0) return false;
        bytes = bytes.subspan(static_cast<size_t>(got));
    }
    return true;
}

}  // namespace

bool Channel::send(Bytes message) const {
    const uint64_t size = message.size();
    return send_all(socket_.get(), bytes_of(size)) && send_all(socket_.get(), message);
}

std::optional<Buffer> Channel::receive() const {
    uint64_t size = 0;
    if (!receive_all(socket_.get(), mutable_bytes_of(size))) return std::nullopt;
    Buffer message(size);
    if (!receive_all(socket_.get(), message)) return std::nullopt;
    return message;
}

}  // namespace gdi::study
