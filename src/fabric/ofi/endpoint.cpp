#include "fabric/ofi/endpoint.hpp"

#include <poll.h>
#include <rdma/fi_atomic.h>
#include <rdma/fi_cm.h>
#include <rdma/fi_domain.h>
#include <rdma/fi_endpoint.h>
#include <rdma/fi_rma.h>
#include <sys/mman.h>

#include <algorithm>

#include "fabric/ofi/discovery.hpp"
#include "fabric/ofi/quirks.hpp"
#include "fabric/ofi/region.hpp"

namespace gdi::fabric::ofi {
namespace {

// The sizes up to which data keeps that order are no help: rxm reports zero for the sake of its atomics.
bool orders_writes(const fi_info& info) {
    const uint64_t order = info.tx_attr->msg_order;
    return (order & (FI_ORDER_WAW | FI_ORDER_RMA_WAW)) != 0 && (order & (FI_ORDER_RAW | FI_ORDER_RMA_RAW)) != 0;
}

class FabricEndpoint final : public Endpoint {
public:
    FabricEndpoint(Platform& platform, const Profile& profile, Info info)
        : platform_(platform), profile_(profile), info_(std::move(info)) {}
    Status open(uint32_t ranks);

    EndpointLimits limits() const override {
        return {info_->ep_attr->max_msg_size, info_->tx_attr->size, profile_.one_stream && orders_writes(*info_)};
    }
    Buffer address() const override { return address_; }
    Status connect(std::span<const Buffer> addresses) override;
    void all_connected() override;
    Status register_memory(MutableBytes memory, Access access, std::unique_ptr<Registration>& registration) override;
    bool post(const Operation& operation) override;
    size_t poll(std::span<Completion> completions) override;
    bool prepare_to_block() override;
    void block(Duration limit) override;

private:
    Status check(std::string_view call, ssize_t result) const { return check_call(profile_, call, result); }
    // For the calls whose last two arguments are the new object and a context.
    template <class T, class Open, class... Args>
    Status open_object(std::string_view call, Object<T>& object, Open function, Args... args) const {
        T* opened = nullptr;
        GDI_TRY(check(call, function(args..., &opened, nullptr)));
        object.reset(opened);
        return {};
    }
    Status open_queue();
    Status read_address();
    ssize_t issue(const Operation& operation);
    uint32_t tag_of(const void* context) const;
    Completion read_error();

    Platform& platform_;
    Profile profile_;
    Info info_;
    // The provider's scratch space for each operation in flight; it outlives the endpoint.
    std::array<fi_context2, kTagCount> contexts_ = {};
    Object<fid_fabric> fabric_;
    Object<fid_domain> domain_;
    Object<fid_av> peers_;
    Object<fid_cq> queue_;
    Object<fid_ep> endpoint_;
    int queue_descriptor_ = -1;
    Buffer address_;
    std::vector<Completion> rejected_;
};

Status FabricEndpoint::open(uint32_t ranks) {
    // So that posting never throws.
    rejected_.reserve(kTagCount);
    fi_av_attr table = {};
    table.type = FI_AV_TABLE;
    table.count = ranks;
    GDI_TRY(open_object("fi_fabric", fabric_, functions().fabric, info_->fabric_attr));
    GDI_TRY(open_object("fi_domain", domain_, fi_domain, fabric_.get(), info_.get()));
    GDI_TRY(open_object("fi_av_open", peers_, fi_av_open, domain_.get(), &table));
    GDI_TRY(open_queue());
    GDI_TRY(open_object("fi_endpoint", endpoint_, fi_endpoint, domain_.get(), info_.get()));
    GDI_TRY(configure_endpoint(profile_, *endpoint_));
    GDI_TRY(check("fi_ep_bind", fi_ep_bind(endpoint_.get(), &peers_->fid, 0)));
    GDI_TRY(check("fi_ep_bind", fi_ep_bind(endpoint_.get(), &queue_->fid, FI_TRANSMIT | FI_RECV)));
    GDI_TRY(check("fi_enable", fi_enable(endpoint_.get())));
    return read_address();
}

Status FabricEndpoint::open_queue() {
    fi_cq_attr queue = {};
    queue.format = FI_CQ_FORMAT_CONTEXT;
    queue.size = size_t{2} * kTagCount;
    queue.wait_obj = profile_.can_block ? FI_WAIT_FD : FI_WAIT_NONE;
    GDI_TRY(open_object("fi_cq_open", queue_, fi_cq_open, domain_.get(), &queue));
    return profile_.can_block ? check("fi_control", fi_control(&queue_->fid, FI_GETWAIT, &queue_descriptor_))
                              : Status();
}

Status FabricEndpoint::read_address() {
    size_t length = 512;
    address_.resize(length);
    GDI_TRY(check("fi_getname", fi_getname(&endpoint_->fid, address_.data(), &length)));
    address_.resize(length);
    return {};
}

// In a table the addresses are numbered as they are inserted, so a rank is its own fi_addr_t.
Status FabricEndpoint::connect(std::span<const Buffer> addresses) {
    for (size_t rank = 0; rank < addresses.size(); ++rank) {
        fi_addr_t given = FI_ADDR_NOTAVAIL;
        const int inserted = fi_av_insert(peers_.get(), addresses[rank].data(), 1, &given, 0, nullptr);
        if (inserted != 1 || given != rank) {
            return error(GDI_ERROR_RESOURCE,
                         "provider {} refused the address of rank {} ({}); name a network that all ranks share "
                         "with --interface or --domain",
                         printable(profile_.name), rank, describe_error(inserted < 0 ? inserted : FI_EADDRNOTAVAIL));
        }
    }
    return {};
}

// Every peer has mapped our file by now, and without a name it cannot outlive a killed job.
void FabricEndpoint::all_connected() {
    if (!profile_.shares_queues) return;
    const std::string name(as_text(address_));
    const size_t scheme = name.find("://");
    shm_unlink(name.c_str() + (scheme == std::string::npos ? 0 : scheme + 3));
}

Status FabricEndpoint::register_memory(MutableBytes memory, Access access,
                                       std::unique_ptr<Registration>& registration) {
    return MemoryRegion::create({platform_, profile_, *info_, *domain_, *endpoint_}, memory, access, registration);
}

bool FabricEndpoint::post(const Operation& operation) {
    const ssize_t result = issue(operation);
    if (result == -FI_EAGAIN) return false;
    if (result != 0) rejected_.push_back({operation.tag, describe_error(result)});
    return true;
}

// Local memory is always registered, which FI_MR_LOCAL requires and no provider minds.
ssize_t FabricEndpoint::issue(const Operation& operation) {
    void* descriptor = static_cast<const MemoryRegion*>(operation.registration)->descriptor();
    void* context = &contexts_[operation.tag];
    const fi_addr_t peer = number(operation.rank);
    const auto [key, address] = operation.remote;
    const iovec local = {operation.local, operation.size};
    const fi_rma_iov remote = {address, operation.size, key};
    const fi_msg_rma message = {&local, &descriptor, 1, peer, &remote, 1, context, 0};
    auto* words = reinterpret_cast<AtomicWords*>(operation.local);

    switch (operation.kind) {
        case Operation::Kind::get:
            return fi_readmsg(endpoint_.get(), &message, FI_COMPLETION);
        case Operation::Kind::put:
            // The endpoint's default flags do not apply to this call.
            return fi_writemsg(endpoint_.get(), &message, FI_COMPLETION | FI_DELIVERY_COMPLETE);
        case Operation::Kind::put_in_order:
            // fi_inject_write would save tcp two system calls, but rxm crashes when such a write fails (1.17, 2.6).
            return fi_writemsg(endpoint_.get(), &message, FI_COMPLETION | FI_INJECT_COMPLETE);
        case Operation::Kind::fetch_add:
            return fi_fetch_atomic(endpoint_.get(), &words->operand, 1, descriptor, &words->previous, descriptor, peer,
                                   address, key, FI_UINT64, FI_SUM, context);
        case Operation::Kind::compare_swap:
            return fi_compare_atomic(endpoint_.get(), &words->operand, 1, descriptor, &words->expected, descriptor,
                                     &words->previous, descriptor, peer, address, key, FI_UINT64, FI_CSWAP, context);
    }
    return -FI_EINVAL;
}

uint32_t FabricEndpoint::tag_of(const void* context) const {
    const uintptr_t offset = reinterpret_cast<uintptr_t>(context) - reinterpret_cast<uintptr_t>(contexts_.data());
    return offset < sizeof contexts_ ? static_cast<uint32_t>(offset / sizeof(fi_context2)) : Completion::kNoTag;
}

size_t FabricEndpoint::poll(std::span<Completion> completions) {
    if (!rejected_.empty()) {
        completions[0] = rejected_.back();
        rejected_.pop_back();
        return 1;
    }
    std::array<fi_cq_entry, 32> entries;
    const ssize_t count = fi_cq_read(queue_.get(), entries.data(), std::min(entries.size(), completions.size()));
    if (count == -FI_EAGAIN) return 0;
    if (count < 0) {
        completions[0] = count == -FI_EAVAIL ? read_error() : Completion{Completion::kNoTag, describe_error(count)};
        return 1;
    }
    for (ssize_t i = 0; i < count; ++i) completions[i] = {tag_of(entries[i].op_context), nullptr};
    return static_cast<size_t>(count);
}

Completion FabricEndpoint::read_error() {
    fi_cq_err_entry entry = {};
    const ssize_t result = fi_cq_readerr(queue_.get(), &entry, 0);
    if (result < 0) return {Completion::kNoTag, result == -FI_EAGAIN ? nullptr : describe_error(result)};
    return {tag_of(entry.op_context), describe_error(entry.err)};
}

bool FabricEndpoint::prepare_to_block() {
    fid* queue = &queue_->fid;
    return rejected_.empty() && fi_trywait(fabric_.get(), &queue, 1) == FI_SUCCESS;
}

void FabricEndpoint::block(Duration limit) {
    pollfd request = {queue_descriptor_, POLLIN, 0};
    const timespec timeout = {limit.count() / std::nano::den, limit.count() % std::nano::den};
    ppoll(&request, 1, &timeout, nullptr);
}

}  // namespace

Status open_endpoint(const EndpointRequest& request, Platform& platform, std::unique_ptr<Endpoint>& endpoint) {
    const Setup setup(request.ranks);
    Info info;
    GDI_TRY(discover(setup, request, info));
    auto opened = std::make_unique<FabricEndpoint>(platform, request.profile, std::move(info));
    GDI_TRY(opened->open(request.ranks));
    endpoint = std::move(opened);
    return {};
}

}  // namespace gdi::fabric::ofi
