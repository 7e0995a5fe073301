// Boost.Context's public classes support AddressSanitizer only on top of ucontext, which makes a system call for each
// switch. So this uses the library's bare switch, and annotates it.
#include "simulator/fiber.hpp"

#include <cxxabi.h>
#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include <boost/context/detail/fcontext.hpp>
#include <cerrno>
#include <system_error>
#include <utility>

// Null in a program without the sanitizer.
#pragma weak __sanitizer_start_switch_fiber
#pragma weak __sanitizer_finish_switch_fiber
#pragma weak __asan_unpoison_memory_region

namespace gdi::simulator {
namespace {

namespace fcontext = boost::context::detail;

constexpr size_t kGuardSize = size_t{64} << 10;
constexpr size_t kStackSize = size_t{512} << 10;

std::byte* map_stack() {
    void* mapping = mmap(nullptr, kGuardSize + kStackSize, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (mapping == MAP_FAILED || mprotect(mapping, kGuardSize, PROT_NONE) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot map a fiber's stack");
    }
    return static_cast<std::byte*>(mapping);
}

void announce_switch(void** fake_stack, const void* stack, size_t size) {
    if (__sanitizer_start_switch_fiber != nullptr) __sanitizer_start_switch_fiber(fake_stack, stack, size);
}

void confirm_switch(void* fake_stack, const void** old_stack, size_t* old_size) {
    if (__sanitizer_finish_switch_fiber != nullptr) __sanitizer_finish_switch_fiber(fake_stack, old_stack, old_size);
}

}  // namespace

struct Fiber::Entry {
    static void run(fcontext::transfer_t from) noexcept {
        Fiber& fiber = *static_cast<Fiber*>(from.data);
        fiber.arrive(from.fctx);
        fiber.body_();
        fiber.finished_ = true;
        fiber.suspend();
    }
};

Fiber::Fiber(std::function<void()> body)
    : body_(std::move(body)),
      mapping_(map_stack()),
      context_(fcontext::make_fcontext(mapping_ + kGuardSize + kStackSize, kStackSize, Entry::run)) {}

Fiber::~Fiber() {
    // Frames that never returned leave their red zones marked.
    if (__asan_unpoison_memory_region != nullptr) __asan_unpoison_memory_region(mapping_ + kGuardSize, kStackSize);
    munmap(mapping_, kGuardSize + kStackSize);
}

void Fiber::resume() {
    void* fake_stack = nullptr;
    swap_thread_state();
    announce_switch(&fake_stack, mapping_ + kGuardSize, kStackSize);
    context_ = fcontext::jump_fcontext(context_, this).fctx;
    confirm_switch(fake_stack, nullptr, nullptr);
    swap_thread_state();
}

void Fiber::suspend() {
    announce_switch(finished_ ? nullptr : &fake_stack_, resumer_stack_, resumer_stack_size_);
    arrive(fcontext::jump_fcontext(resumer_, nullptr).fctx);
}

void Fiber::arrive(void* resumer) {
    resumer_ = resumer;
    confirm_switch(fake_stack_, &resumer_stack_, &resumer_stack_size_);
}

void Fiber::swap_thread_state() {
    ThreadState& thread = *reinterpret_cast<ThreadState*>(abi::__cxa_get_globals());
    std::swap(thread.caught_exceptions, thread_state_.caught_exceptions);
    std::swap(thread.uncaught_exceptions, thread_state_.uncaught_exceptions);
    std::swap(errno, thread_state_.error_number);
}

}  // namespace gdi::simulator
