// The raw bytes of a file or a pipe.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>

#include "base/status.hpp"

namespace gdi::formats {

class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor();

    int get() const { return number_; }
    bool valid() const { return number_ >= 0; }

private:
    int number_;
};

// What has been read from a pipe can be read again: its start from memory, and the rest from an unnamed temporary file.
// Messages give the cause alone, and the caller adds the name.
class File {
public:
    // "-" is standard input.
    Status open(const std::string& path);
    // Never waits for a pipe's writer, nor takes its data.
    bool open_if_regular(const std::string& path);

    bool regular() const { return regular_; }
    // Of a regular file, when it was opened.
    uint64_t size() const { return size_; }

    // Fills `to` unless the file ends first. A pipe's bytes must be asked for in order the first time.
    Status read(uint64_t offset, std::span<char> to, size_t& got);
    // Says that bytes not yet read will be read only once.
    void stop_keeping() { keeping_ = false; }

private:
    Status read_kept(uint64_t offset, std::span<char> to);
    Status read_pipe(std::span<char> to, size_t& got);
    Status keep(std::span<const char> bytes);

    Descriptor descriptor_;
    bool regular_ = false;
    uint64_t size_ = 0;

    bool keeping_ = true;
    bool pipe_ended_ = false;
    uint64_t kept_ = 0;
    std::string kept_start_;
    Descriptor kept_rest_;
};

// The system's words for an errno value, in lower case.
std::string system_reason(int number);
// Writes all of it. Returns an errno value, or 0.
int write_all(const Descriptor& descriptor, std::span<const char> bytes);

}  // namespace gdi::formats
