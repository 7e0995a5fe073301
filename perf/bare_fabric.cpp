// Times libfabric's own put, get and compare-swap between two processes, in microseconds:
//   bare_fabric tcp|shm|sockets [waking]
//
// The endpoint is of the kind that src/fabric asks for, and a put likewise completes on delivery. Beyond that it pays
// for nothing: no lock, no staging, no deadline, and unless asked a queue that cannot wake a sleeper. IP providers stay
// on loopback.
#include <rdma/fi_atomic.h>
#include <rdma/fi_cm.h>
#include <rdma/fi_domain.h>
#include <rdma/fi_endpoint.h>
#include <rdma/fi_rma.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>
#include <memory>

#include "one_sided_loop.hpp"

namespace {

void check(const char* call, ssize_t result) {
    if (result < 0) throw std::runtime_error(std::string(call) + " failed: " + fi_strerror(static_cast<int>(-result)));
}

struct Closer {
    void operator()(fi_info* info) const { fi_freeinfo(info); }
    template <class T>
    void operator()(T* object) const {
        fi_close(&object->fid);
    }
};
template <class T>
using Owned = std::unique_ptr<T, Closer>;

// For the calls whose last two arguments are the new object and a context.
template <class T, class Open, class... Args>
void open_into(Owned<T>& object, const char* call, Open function, Args... args) {
    T* opened = nullptr;
    check(call, function(args..., &opened, nullptr));
    object.reset(opened);
}

Owned<fi_info> find_provider(const std::string& name) {
    const Owned<fi_info> hints(fi_allocinfo());
    hints->caps = FI_RMA | FI_ATOMIC | FI_READ | FI_WRITE | FI_REMOTE_READ | FI_REMOTE_WRITE;
    hints->mode = FI_CONTEXT | FI_CONTEXT2;
    hints->domain_attr->mr_mode = FI_MR_VIRT_ADDR | FI_MR_ALLOCATED | FI_MR_PROV_KEY | FI_MR_LOCAL;
    hints->domain_attr->threading = FI_THREAD_DOMAIN;
    hints->domain_attr->data_progress = FI_PROGRESS_MANUAL;
    hints->domain_attr->resource_mgmt = FI_RM_ENABLED;
    hints->domain_attr->av_type = FI_AV_TABLE;
    hints->ep_attr->type = FI_EP_RDM;
    hints->tx_attr->op_flags = FI_DELIVERY_COMPLETE;
    hints->fabric_attr->prov_name = strdup(name == "tcp" ? "tcp;ofi_rxm" : name.c_str());
    const bool on_ip = name != "shm";
    fi_info* found = nullptr;
    check("fi_getinfo", fi_getinfo(FI_VERSION(1, 11), on_ip ? "127.0.0.1" : nullptr, nullptr,
                                   on_ip ? FI_SOURCE | FI_NUMERICHOST : 0, hints.get(), &found));
    return Owned<fi_info>(found);
}

class BareWord {
public:
    // `line` is a socket to the other process.
    BareWord(const std::string& provider, bool waking, int line) : info_(find_provider(provider)) {
        fi_av_attr table{};
        table.type = FI_AV_TABLE;
        table.count = 2;
        fi_cq_attr queue{};
        queue.format = FI_CQ_FORMAT_CONTEXT;
        queue.wait_obj = waking ? FI_WAIT_FD : FI_WAIT_NONE;
        open_into(fabric_, "fi_fabric", fi_fabric, info_->fabric_attr);
        open_into(domain_, "fi_domain", fi_domain, fabric_.get(), info_.get());
        open_into(peers_, "fi_av_open", fi_av_open, domain_.get(), &table);
        open_into(queue_, "fi_cq_open", fi_cq_open, domain_.get(), &queue);
        open_into(region_, "fi_mr_reg", fi_mr_reg, domain_.get(), &words_, sizeof words_,
                  FI_READ | FI_WRITE | FI_REMOTE_READ | FI_REMOTE_WRITE, 0, getpid(), 0);
        open_into(endpoint_, "fi_endpoint", fi_endpoint, domain_.get(), info_.get());
        check("fi_ep_bind", fi_ep_bind(endpoint_.get(), &peers_->fid, 0));
        check("fi_ep_bind", fi_ep_bind(endpoint_.get(), &queue_->fid, FI_TRANSMIT | FI_RECV));
        check("fi_enable", fi_enable(endpoint_.get()));
        descriptor_ = fi_mr_desc(region_.get());
        meet(line);
    }

    void put(uint64_t value) {
        words_.operand = value;
        transfer(fi_writemsg, FI_COMPLETION | FI_DELIVERY_COMPLETE);
    }
    uint64_t get() {
        words_.operand = 0;
        transfer(fi_readmsg, FI_COMPLETION);
        return words_.operand;
    }
    uint64_t compare_swap(uint64_t expected, uint64_t desired) {
        words_.expected = expected;
        words_.operand = desired;
        complete([&] {
            return fi_compare_atomic(endpoint_.get(), &words_.operand, 1, descriptor_, &words_.expected, descriptor_,
                                     &words_.previous, descriptor_, peer_, other_.address, other_.key, FI_UINT64,
                                     FI_CSWAP, &context_);
        });
        return words_.previous;
    }

    // Until the other process has put the last value, seen it delivered, and shut the line.
    void serve(int line) {
        while (std::atomic_ref(words_.shared).load() != perf::kLastValue) poll();
        for (char byte = 0; recv(line, &byte, 1, MSG_DONTWAIT) < 0;) poll();
    }

private:
    struct Card {
        std::array<char, 512> name;
        uint64_t key;
        uint64_t address;
    };

    void meet(int line) {
        const bool by_address = (info_->domain_attr->mr_mode & FI_MR_VIRT_ADDR) != 0;
        Card mine{{}, fi_mr_key(region_.get()), by_address ? reinterpret_cast<uintptr_t>(&words_) : 0};
        size_t length = mine.name.size();
        check("fi_getname", fi_getname(&endpoint_->fid, mine.name.data(), &length));
        if (send(line, &mine, sizeof mine, MSG_NOSIGNAL) != sizeof mine ||
            recv(line, &other_, sizeof other_, MSG_WAITALL) != sizeof other_) {
            throw std::runtime_error("the other process has failed");
        }
        const int inserted = fi_av_insert(peers_.get(), other_.name.data(), 1, &peer_, 0, nullptr);
        check("fi_av_insert", inserted == 1 ? 0 : -FI_EADDRNOTAVAIL);
    }

    bool poll() {
        fi_cq_entry entry;
        const ssize_t count = fi_cq_read(queue_.get(), &entry, 1);
        if (count != -FI_EAGAIN) check("fi_cq_read", count);
        return count > 0;
    }

    template <class Post>
    void complete(Post&& post) {
        ssize_t result = 0;
        while ((result = post()) == -FI_EAGAIN) poll();
        check("posting", result);
        while (!poll()) {
        }
    }

    template <class Call>
    void transfer(Call call, uint64_t flags) {
        const iovec local{&words_.operand, sizeof words_.operand};
        const fi_rma_iov remote{other_.address, sizeof words_.shared, other_.key};
        const fi_msg_rma message{&local, &descriptor_, 1, peer_, &remote, 1, &context_, 0};
        complete([&] { return call(endpoint_.get(), &message, flags); });
    }

    struct {
        uint64_t shared, operand, expected, previous;
    } words_{};
    fi_context2 context_{};
    Owned<fi_info> info_;
    Owned<fid_fabric> fabric_;
    Owned<fid_domain> domain_;
    Owned<fid_av> peers_;
    Owned<fid_cq> queue_;
    Owned<fid_mr> region_;
    Owned<fid_ep> endpoint_;
    void* descriptor_ = nullptr;
    Card other_{};
    fi_addr_t peer_ = FI_ADDR_NOTAVAIL;
};

// To one half of the cores, as `gdi run -n 2` binds its ranks.
void bind_to_half(int half) {
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) < 2) return;
    const int count = CPU_COUNT(&cores);
    for (int core = 0, seen = 0; core < CPU_SETSIZE; ++core) {
        if (CPU_ISSET(core, &cores) && 2 * seen++ / count != half) CPU_CLR(core, &cores);
    }
    sched_setaffinity(0, sizeof cores, &cores);
}

}  // namespace

int main(int argc, char** argv) try {
    const bool waking = argc == 3 && std::string_view(argv[2]) == "waking";
    const std::string provider = argc == 2 || waking ? argv[1] : "";
    if (provider != "tcp" && provider != "shm" && provider != "sockets") {
        throw std::runtime_error("usage: bare_fabric tcp|shm|sockets [waking]");
    }
    std::array<int, 2> lines{};
    const pid_t owner = socketpair(AF_UNIX, SOCK_STREAM, 0, lines.data()) == 0 ? fork() : -1;
    if (owner < 0) throw std::runtime_error(std::string("cannot start a second process: ") + std::strerror(errno));
    const int side = owner == 0 ? 1 : 0;
    close(lines[1 - side]);
    bind_to_half(side);
    if (owner == 0) prctl(PR_SET_PDEATHSIG, SIGTERM);
    BareWord word(provider, waking, lines[side]);
    if (owner == 0) {
        word.serve(lines[side]);
        return 0;
    }
    perf::time_one_sided(word);
    shutdown(lines[side], SHUT_WR);
    int status = 1;
    waitpid(owner, &status, 0);
    return status == 0 ? 0 : 1;
} catch (const std::exception& trouble) {
    std::fprintf(stderr, "%s\n", trouble.what());
    return 1;
}
