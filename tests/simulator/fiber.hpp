// A function with a stack of its own, which can stop halfway and be resumed.
#pragma once

#include <cstddef>
#include <functional>

namespace gdi::simulator {

// It keeps its own errno and exceptions in flight, and tells AddressSanitizer of every switch.
class Fiber {
public:
    // `body` must not throw.
    explicit Fiber(std::function<void()> body);
    // An unfinished fiber is dropped without being unwound.
    ~Fiber();
    Fiber(const Fiber&) = delete;
    Fiber& operator=(const Fiber&) = delete;

    // From outside: runs it until it suspends itself or returns.
    void resume();
    // From inside.
    void suspend();
    bool finished() const { return finished_; }

private:
    // The Itanium C++ ABI's __cxa_eh_globals, and errno.
    struct ThreadState {
        void* caught_exceptions = nullptr;
        unsigned int uncaught_exceptions = 0;
        int error_number = 0;
    };

    struct Entry;
    void swap_thread_state();
    void arrive(void* resumer);

    std::function<void()> body_;
    std::byte* mapping_;
    void* context_;
    void* resumer_ = nullptr;
    ThreadState thread_state_;
    bool finished_ = false;

    void* fake_stack_ = nullptr;
    const void* resumer_stack_ = nullptr;
    size_t resumer_stack_size_ = 0;
};

}  // namespace gdi::simulator
