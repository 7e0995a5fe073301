// Times our put, get and compare-swap, in microseconds: gdi run -n 2 --provider tcp -- one_sided
#include "collectives/communicator.hpp"
#include "fabric/window.hpp"
#include "insist.hpp"
#include "one_sided_loop.hpp"

namespace {

using namespace gdi;

constexpr Rank kOwner{1};

struct WindowWord {
    fabric::Window& window;

    void put(uint64_t value) const {
        window.put(kOwner, 0, bytes_of(value));
        window.job().await();
    }
    uint64_t get() const {
        uint64_t value = 0;
        window.get(kOwner, 0, mutable_bytes_of(value));
        window.job().await();
        return value;
    }
    uint64_t compare_swap(uint64_t expected, uint64_t desired) const {
        uint64_t previous = 0;
        window.compare_swap(kOwner, 0, expected, desired, previous);
        window.job().await();
        return previous;
    }
};

}  // namespace

int main() try {
    const auto job = fabric::Job::start(fabric::JobOptions::from_environment());
    if (job->size() != 2) throw Failure(error(GDI_ERROR_ARGUMENT, "one_sided needs 2 ranks"));
    collectives::Communicator communicator(*job);
    std::unique_ptr<fabric::Window> window;
    perf::insist(fabric::Window::create(*job, communicator, 4096, window));
    if (job->rank() == kOwner) {
        const std::atomic_ref word(*reinterpret_cast<uint64_t*>(window->local()));
        while (word.load() != perf::kLastValue) job->check();
    } else {
        WindowWord word{*window};
        perf::time_one_sided(word);
    }
    communicator.barrier();
    return 0;
} catch (const std::exception& trouble) {
    std::fprintf(stderr, "%s\n", trouble.what());
    return 1;
}
