// Descriptors, pipes and forks. What can fail throws Failure.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <string>
#include <string_view>
#include <utility>

namespace gdi::launcher {

using Clock = std::chrono::steady_clock;

class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor() { close(); }

    int get() const { return number_; }
    bool is_open() const { return number_ >= 0; }
    void close();

private:
    int number_;
};

// Both ends close on exec.
struct Pipe {
    Descriptor reader;
    Descriptor writer;
};
Pipe make_pipe();

// Passes on the result of a system call, unless it is negative. `action` completes "cannot ...".
int checked(int result, std::string_view action);

// Both stop quietly at an error.
std::string read_all(int descriptor);
void write_all(int descriptor, std::string_view text);

// Forks a child that gets `signal` when this process dies.
pid_t fork_tied(int signal);

inline constexpr int kSignalStatus = 128;
int shell_status(int wait_status);

}  // namespace gdi::launcher
