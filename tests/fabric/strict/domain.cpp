// The fabric, the domain, and the table and queue in it.
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <memory>

#include "objects.hpp"

namespace gdi::strict {
namespace {

Exposure* map_exposure(int file) {
    void* memory = mmap(nullptr, sizeof(Exposure), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    return memory != MAP_FAILED ? static_cast<Exposure*>(memory) : nullptr;
}

int insert_peer(fid_av* handle, const void* bytes, size_t count, fi_addr_t* given, uint64_t flags, void* /*context*/) {
    auto& peers = object_of<Peers>(handle);
    const Visit visit(*peers.domain);
    STRICT_REQUIRE(count == 1 && flags == 0, FI_ENOSYS, "the call is not modelled");
    Address address = {};
    std::memcpy(&address, bytes, sizeof address);
    const std::string path =
        "/proc/" + std::to_string(address.process) + "/fd/" + std::to_string(address.exposure_file);
    const int file = open(path.c_str(), O_RDWR | O_CLOEXEC);
    if (file < 0) return -FI_EADDRNOTAVAIL;
    peers.peers.push_back({address.card, map_exposure(file)});
    close(file);
    return fi_av_insert(peers.carrier, address.carrier.data(), 1, given, 0, nullptr);
}

int close_peers(fid* handle) {
    auto& peers = object_of<Peers>(handle);
    STRICT_REQUIRE(peers.endpoints == 0, FI_EBUSY, "the address vector is closed before its endpoint");
    for (const Peers::Peer& peer : peers.peers) munmap(peer.exposure, sizeof(Exposure));
    fi_close(&peers.carrier->fid);
    --peers.domain->children;
    delete &peers;
    return 0;
}

int open_peers(fid_domain* handle, fi_av_attr* attributes, fid_av** opened, void* /*context*/) {
    static fi_ops basics = basic_operations(close_peers);
    static fi_ops_av operations = [] {
        fi_ops_av table = {};
        table.size = sizeof table;
        table.insert = insert_peer;
        table.remove = unmodelled;
        table.lookup = unmodelled;
        return table;
    }();
    STRICT_REQUIRE(attributes->rx_ctx_bits == 0 && attributes->flags == 0 && attributes->name == nullptr, FI_EINVAL,
                   "the address vector is shared, asynchronous or for a scalable endpoint");
    auto peers = std::make_unique<Peers>();
    peers->fid = {FI_CLASS_AV, nullptr, &basics};
    peers->ops = &operations;
    peers->domain = &object_of<Domain>(handle);
    if (const int result = fi_av_open(peers->domain->carrier, attributes, &peers->carrier, nullptr)) return result;
    ++peers->domain->children;
    *opened = peers.release();
    return 0;
}

ssize_t read_queue(fid_cq* handle, void* entries, size_t room) {
    auto& queue = object_of<Queue>(handle);
    const Visit visit(*queue.domain);
    if (queue.port != nullptr) make_progress(*queue.port);
    if (!queue.failed.empty()) return -FI_EAVAIL;
    size_t count = 0;
    for (; count < room && !queue.completed.empty(); queue.completed.pop_front()) {
        static_cast<fi_cq_entry*>(entries)[count++].op_context = queue.completed.front();
    }
    return count > 0 ? static_cast<ssize_t>(count) : -FI_EAGAIN;
}

ssize_t read_queue_error(fid_cq* handle, fi_cq_err_entry* entry, uint64_t /*flags*/) {
    auto& queue = object_of<Queue>(handle);
    const Visit visit(*queue.domain);
    if (queue.failed.empty()) return -FI_EAGAIN;
    std::tie(entry->op_context, entry->err) = queue.failed.front();
    queue.failed.pop_front();
    return 1;
}

int close_queue(fid* handle) {
    auto& queue = object_of<Queue>(handle);
    STRICT_REQUIRE(queue.port == nullptr, FI_EBUSY, "the queue is closed before its endpoint");
    fi_close(&queue.carrier->fid);
    --queue.domain->children;
    delete &queue;
    return 0;
}

int open_queue(fid_domain* handle, fi_cq_attr* attributes, fid_cq** opened, void* /*context*/) {
    static fi_ops basics = basic_operations(close_queue);
    static fi_ops_cq operations = [] {
        fi_ops_cq table = {};
        table.size = sizeof table;
        table.read = read_queue;
        table.readerr = read_queue_error;
        table.readfrom = unmodelled;
        table.sread = unmodelled;
        table.signal = unmodelled;
        return table;
    }();
    STRICT_REQUIRE(attributes->wait_obj == FI_WAIT_NONE || model()->can_wait, FI_ENOSYS,
                   "the queue has no wait object");
    STRICT_REQUIRE(attributes->format == FI_CQ_FORMAT_CONTEXT, FI_ENOSYS, "the call is not modelled");
    auto queue = std::make_unique<Queue>();
    queue->fid = {FI_CLASS_CQ, nullptr, &basics};
    queue->ops = &operations;
    queue->domain = &object_of<Domain>(handle);
    if (const int result = fi_cq_open(queue->domain->carrier, attributes, &queue->carrier, nullptr)) return result;
    ++queue->domain->children;
    *opened = queue.release();
    return 0;
}

int close_domain(fid* handle) {
    auto& domain = object_of<Domain>(handle);
    STRICT_REQUIRE(domain.children == 0 && domain.regions.empty(), FI_EBUSY, "the domain is closed before its objects");
    STRICT_REQUIRE(domain.mapped_keys.empty(), FI_EBUSY, "the domain is closed with a raw key still mapped");
    fi_close(&domain.carrier->fid);
    munmap(domain.exposure, sizeof(Exposure));
    close(domain.exposure_file);
    --domain.fabric->children;
    delete &domain;
    return 0;
}

int open_domain(fid_fabric* handle, fi_info* info, fid_domain** opened, void* /*context*/) {
    static fi_ops basics = basic_operations(close_domain, unmodelled, control_domain);
    static fi_ops_domain operations = [] {
        fi_ops_domain table = {};
        table.size = sizeof table;
        table.av_open = open_peers;
        table.cq_open = open_queue;
        table.endpoint = open_port;
        table.scalable_ep = unmodelled;
        table.cntr_open = unmodelled;
        return table;
    }();
    // cxi finds the job's service there.
    STRICT_REQUIRE(info->nic != nullptr, FI_EINVAL, "the fi_info has lost its NIC");
    if (has_trouble("no_vni")) return -FI_ENOSYS;
    auto domain = std::make_unique<Domain>();
    domain->fid = {FI_CLASS_DOMAIN, nullptr, &basics};
    domain->ops = &operations;
    domain->mr = region_operations();
    while (domain->card < kCards && domain_name(domain->card) != info->domain_attr->name) ++domain->card;
    STRICT_REQUIRE(domain->card < kCards, FI_EINVAL, "there is no such domain");
    Fabric& fabric = *(domain->fabric = &object_of<Fabric>(handle));
    if (const int result = fi_domain(fabric.carrier, fabric.carrier_info, &domain->carrier, nullptr)) return result;
    // Tests read the name, to learn which cards a process has open.
    domain->exposure_file = memfd_create(("nic " + domain_name(domain->card)).c_str(), MFD_CLOEXEC);
    if (ftruncate(domain->exposure_file, sizeof(Exposure)) != 0) return -FI_ENOMEM;
    domain->exposure = map_exposure(domain->exposure_file);
    ++fabric.children;
    *opened = domain.release();
    return 0;
}

int close_fabric(fid* handle) {
    auto& fabric = object_of<Fabric>(handle);
    STRICT_REQUIRE(fabric.children == 0, FI_EBUSY, "the fabric is closed before its domain");
    fi_close(&fabric.carrier->fid);
    real().freeinfo(fabric.carrier_info);
    delete &fabric;
    return 0;
}

}  // namespace

int open_fabric(const fi_fabric_attr& attributes, fid_fabric** opened) {
    static fi_ops basics = basic_operations(close_fabric);
    static fi_ops_fabric operations = [] {
        fi_ops_fabric table = {};
        table.size = sizeof table;
        table.domain = open_domain;
        table.eq_open = unmodelled;
        table.trywait = unmodelled;
        return table;
    }();
    auto fabric = std::make_unique<Fabric>();
    fabric->fid = {FI_CLASS_FABRIC, nullptr, &basics};
    fabric->ops = &operations;
    fabric->api_version = attributes.api_version;
    fabric->carrier_info = carrier_info();
    if (const int result = real().fabric(fabric->carrier_info->fabric_attr, &fabric->carrier, nullptr)) return result;
    *opened = fabric.release();
    return 0;
}

}  // namespace gdi::strict
