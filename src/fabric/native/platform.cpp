#include "fabric/platform.hpp"

#include <sys/random.h>

#include <atomic>
#include <condition_variable>
#include <cstdio>
#include <mutex>
#include <thread>

#include "fabric/native/descriptor.hpp"
#include "fabric/native/host.hpp"
#include "fabric/native/local_memory.hpp"
#include "fabric/native/segment.hpp"
#include "fabric/ofi/endpoint.hpp"

namespace gdi::fabric {
namespace {

class NativeThread final : public Background {
public:
    explicit NativeThread(std::function<void(Background&)> body) {
        const SignalsBlocked blocked;
        try {
            thread_ = std::thread([this, run = std::move(body)] { run(*this); });
        } catch (const std::system_error& problem) {
            throw Failure(error(GDI_ERROR_RESOURCE, "cannot start a thread ({}); check `ulimit -u`", problem.what()));
        }
    }
    ~NativeThread() override {
        {
            const std::lock_guard lock(mutex_);
            stopping_ = true;
        }
        wake_.notify_one();
        thread_.join();
    }

    bool stopping() const override { return stopping_; }
    void nap(Duration duration) override {
        std::unique_lock lock(mutex_);
        wake_.wait_for(lock, duration, [this] { return stopping_.load(); });
    }

private:
    std::mutex mutex_;
    std::condition_variable wake_;
    std::atomic<bool> stopping_ = false;
    std::thread thread_;
};

class NativePlatform final : public Platform {
public:
    Duration now() override { return std::chrono::steady_clock::now().time_since_epoch(); }
    uint64_t entropy() override {
        uint64_t value = 0;
        if (getentropy(&value, sizeof value) != 0)
            throw Failure(error(GDI_ERROR_RESOURCE, "the system has no entropy"));
        return value;
    }
    void relax() override {
#if defined(__x86_64__)
        __builtin_ia32_pause();
#elif defined(__aarch64__)
        asm volatile("yield");
#endif
    }
    void yield() override { std::this_thread::yield(); }
    void sleep(Duration duration) override { std::this_thread::sleep_for(duration); }

    Host host() override { return describe_native_host(); }
    Status create_segment(uint64_t size, Sharing sharing, std::unique_ptr<Segment>& segment) override {
        GDI_TRY(create_native_segment(size, sharing, segment));
        if (sharing == Sharing::host) prefer_nodes({segment->data(), size}, local_nodes_);
        return {};
    }
    Status attach_segment(Bytes handle, uint64_t size, std::unique_ptr<Segment>& segment) override {
        return attach_native_segment(handle, size, segment);
    }
    Buffer process_handle() override {
        Buffer handle(sizeof(pid_t));
        store(handle.data(), getpid());
        return handle;
    }
    std::unique_ptr<Process> watch_process(Bytes handle) override {
        return watch_native_process(load<pid_t>(handle.data()));
    }
    std::unique_ptr<Background> start_background(std::function<void(Background&)> body) override {
        return std::make_unique<NativeThread>(std::move(body));
    }
    void abandon(const Status& reason) override {
        const std::string line =
            fmt::format("gdi: {}; the provider is stuck, so this process ends\n", reason.message());
        std::fputs(line.c_str(), stderr);
        _exit(1);
    }

    Status open_endpoint(const EndpointRequest& request, std::unique_ptr<Endpoint>& endpoint) override {
        return ofi::open_endpoint(request, *this, endpoint);
    }
    bool offers(const Profile& profile) override {
        ProviderReport report;
        return ofi::describe_provider({profile}, report).ok();
    }

private:
    std::vector<unsigned> local_nodes_ = local_nodes(CpuSet::of_process(0));
};

}  // namespace

std::unique_ptr<Platform> native_platform() {
    return std::make_unique<NativePlatform>();
}

}  // namespace gdi::fabric
