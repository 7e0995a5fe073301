// The endpoint, apart from its transfers.
#include <unistd.h>

#include <cstring>
#include <memory>
#include <utility>

#include "objects.hpp"

namespace gdi::strict {
namespace {

enum EfaOption : int {
    kEmulatedWrite = 2 - (0xefa << 16),
    kEmulatedAtomics,
    kUseDeviceRdma,
    kSendInOrder,
    kWriteInOrder
};

bool is_efa() {
    return model()->provider == "efa";
}

int bind_port(fid* handle, fid* other, uint64_t flags) {
    auto& port = object_of<Port>(handle);
    STRICT_REQUIRE(!port.enabled, FI_EOPBADSTATE, "the endpoint is bound after it is enabled");
    if (other->fclass == FI_CLASS_AV) {
        port.peers = &object_of<Peers>(other);
        ++port.peers->endpoints;
        return fi_ep_bind(port.carrier, &port.peers->carrier->fid, flags);
    }
    STRICT_REQUIRE(other->fclass == FI_CLASS_CQ && flags == (FI_TRANSMIT | FI_RECV), FI_ENOSYS,
                   "the call is not modelled");
    port.queue = &object_of<Queue>(other);
    port.queue->port = &port;
    return fi_ep_bind(port.carrier, &port.queue->carrier->fid, flags);
}

int control_port(fid* handle, int command, void* /*argument*/) {
    auto& port = object_of<Port>(handle);
    STRICT_REQUIRE(command == FI_ENABLE, FI_ENOSYS, "the call is not modelled");
    STRICT_REQUIRE(port.peers != nullptr && port.queue != nullptr, FI_ENOAV,
                   "the endpoint is enabled without its address vector and queue");
    // Its rings are pinned.
    if (!may_pin(size_t{256} << 10)) return -FI_ENOMEM;
    port.enabled = true;
    return fi_enable(port.carrier);
}

int close_port(fid* handle) {
    auto& port = object_of<Port>(handle);
    STRICT_REQUIRE(port.regions == 0, FI_EBUSY, "the endpoint is closed before a region that is bound to it");
    fi_close(&port.carrier->fid);
    if (port.peers != nullptr) --port.peers->endpoints;
    if (port.queue != nullptr) port.queue->port = nullptr;
    --port.domain->children;
    delete &port;
    return 0;
}

int get_name(fid* handle, void* into, size_t* size) {
    auto& port = object_of<Port>(handle);
    STRICT_REQUIRE(port.enabled, FI_EOPBADSTATE, "the endpoint has no address before it is enabled");
    Address address = {getpid(), port.domain->exposure_file, port.domain->card, {}};
    size_t room = address.carrier.size();
    if (const int result = fi_getname(&port.carrier->fid, address.carrier.data(), &room)) return result;
    if (std::exchange(*size, sizeof address) < sizeof address) return -FI_ETOOSMALL;
    std::memcpy(into, &address, sizeof address);
    return 0;
}

int get_option(fid* handle, int level, int option, void* value, size_t* size) {
    if (!is_efa() || level != FI_OPT_ENDPOINT || option != kEmulatedWrite) return -FI_ENOPROTOOPT;
    STRICT_REQUIRE(*size >= sizeof(bool), FI_ETOOSMALL, "the option is a bool");
    *static_cast<bool*>(value) = !object_of<Port>(handle).device_writes;
    return 0;
}

int set_option(fid* handle, int level, int option, const void* value, size_t size) {
    auto& port = object_of<Port>(handle);
    if (!is_efa() || level != FI_OPT_ENDPOINT || (option != kUseDeviceRdma && option != kWriteInOrder))
        return -FI_ENOPROTOOPT;
    STRICT_REQUIRE(size == sizeof(bool), FI_EINVAL, "the option is a bool");
    STRICT_REQUIRE(!port.enabled, FI_EOPBADSTATE, "an option is set after the endpoint is enabled");
    if (option == kWriteInOrder) {
        if (has_trouble("repeats_writes")) return -FI_EOPNOTSUPP;
        port.writes_once = *static_cast<const bool*>(value);
    } else {
        STRICT_REQUIRE(port.domain->fabric->api_version >= FI_VERSION(1, 18), FI_ENOPROTOOPT,
                       "the option needs interface 1.18");
        port.device_writes = *static_cast<const bool*>(value);
    }
    return 0;
}

}  // namespace

int open_port(fid_domain* handle, fi_info* info, fid_ep** opened, void* /*context*/) {
    static fi_ops basics = basic_operations(close_port, bind_port, control_port);
    static fi_ops_ep options = [] {
        fi_ops_ep table = {};
        table.size = sizeof table;
        table.cancel = unmodelled;
        table.getopt = get_option;
        table.setopt = set_option;
        return table;
    }();
    static fi_ops_cm names = [] {
        fi_ops_cm table = {};
        table.size = sizeof table;
        table.getname = get_name;
        return table;
    }();
    auto port = std::make_unique<Port>();
    port->fid = {FI_CLASS_EP, nullptr, &basics};
    port->ops = &options;
    port->cm = &names;
    port->rma = rma_operations();
    port->atomic = atomic_operations();
    Domain& domain = *(port->domain = &object_of<Domain>(handle));
    port->default_flags = info->tx_attr->op_flags;
    port->device_writes = is_efa();
    port->nic_atomics = model()->nic_atomics || has_trouble("nic_atomics");
    port->islands = has_trouble("islands");
    if (const int result = fi_endpoint(domain.carrier, domain.fabric->carrier_info, &port->carrier, nullptr))
        return result;
    ++domain.children;
    *opened = port.release();
    return 0;
}

}  // namespace gdi::strict
