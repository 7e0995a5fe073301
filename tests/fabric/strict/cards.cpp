// What the model's provider offers.
#include <rdma/fi_domain.h>

#include <array>
#include <cstring>
#include <stdexcept>

#include "model.hpp"

namespace gdi::strict {
namespace {

constexpr uint64_t kCapabilities = FI_MSG | FI_TAGGED | FI_SEND | FI_RECV | FI_RMA | FI_ATOMIC | FI_READ | FI_WRITE |
                                   FI_REMOTE_READ | FI_REMOTE_WRITE | FI_LOCAL_COMM | FI_REMOTE_COMM;

// It lasts for ever, so all copies of an fi_info share it.
struct CardDescription {
    fi_ops operations = {};
    std::string name;
    fi_device_attr device = {};
    fi_bus_attr bus = {};
    fi_link_attr link = {};
    fid_nic nic = {};
};

fid_nic* describe_card(unsigned index) {
    static std::array<CardDescription, kCards> cards;
    CardDescription& card = cards[index];
    if (card.name.empty()) card.name = std::string(model()->card_prefix) + std::to_string(index);
    card.operations.size = sizeof(fi_ops);
    card.operations.close = [](fid*) { return 0; };
    card.operations.control = [](fid* self, int command, void* copy) {
        if (command != FI_DUP) return -FI_ENOSYS;
        *static_cast<fid_nic**>(copy) = reinterpret_cast<fid_nic*>(self);
        return 0;
    };
    card.device.name = card.name.data();
    card.bus.bus_type = FI_BUS_PCI;
    card.bus.attr.pci = {0, static_cast<uint8_t>(0x10 * (index + 1)), 0, 0};
    const bool down = has_trouble("all_down") || (index == 0 && has_trouble("first_down"));
    card.link.state = down ? FI_LINK_DOWN : FI_LINK_UP;
    card.link.speed = index == 0 && has_trouble("first_slow") ? 1'000'000'000 : 200'000'000'000;
    card.nic = {{FI_CLASS_NIC, nullptr, &card.operations}, &card.device, &card.bus, &card.link, nullptr};
    return &card.nic;
}

bool suits(const fi_info& hints) {
    const fi_domain_attr& domain = *hints.domain_attr;
    const uint64_t capabilities = has_trouble("no_atomics") ? kCapabilities & ~FI_ATOMIC : kCapabilities;
    const uint64_t never_ordered = FI_ORDER_RAW | FI_ORDER_WAR | FI_ORDER_RMA_RAW | FI_ORDER_RMA_WAR;
    return (hints.caps & ~capabilities) == 0 && (model()->modes & ~domain.mr_mode) == 0 &&
           domain.data_progress != FI_PROGRESS_AUTO && (hints.tx_attr->msg_order & never_ordered) == 0 &&
           (hints.ep_attr->type == FI_EP_RDM || hints.ep_attr->type == FI_EP_UNSPEC) &&
           hints.tx_attr->size <= model()->queue_size && hints.tx_attr->inject_size <= model()->inject_size;
}

fi_info* offer_card(uint32_t version, const fi_info& hints, unsigned card) {
    const Model& nic = *model();
    fi_info* info = real().dupinfo(nullptr);
    info->caps = hints.caps;
    info->nic = describe_card(card);
    info->fabric_attr->name = strdup(std::string(nic.provider).c_str());
    info->fabric_attr->prov_name = strdup(info->fabric_attr->name);
    info->fabric_attr->api_version = version;
    info->domain_attr->name = strdup(domain_name(card).c_str());
    info->domain_attr->mr_mode = nic.modes;
    info->domain_attr->mr_key_size = nic.key_size;
    info->domain_attr->threading = hints.domain_attr->threading;
    info->domain_attr->data_progress = FI_PROGRESS_MANUAL;
    info->ep_attr->type = FI_EP_RDM;
    info->ep_attr->max_msg_size = nic.max_message;
    info->tx_attr->op_flags = hints.tx_attr->op_flags;
    info->tx_attr->size = nic.queue_size;
    info->tx_attr->inject_size = nic.inject_size;
    info->tx_attr->iov_limit = nic.iov_limit;
    info->tx_attr->rma_iov_limit = 1;
    return info;
}

}  // namespace

std::string domain_name(unsigned card) {
    return std::string(model()->card_prefix) + std::to_string(card) + std::string(model()->domain_suffix);
}

int offer_cards(uint32_t version, const char* node, const fi_info& hints, fi_info** list) {
    *list = nullptr;
    // These cards have no IP addresses.
    if (node != nullptr || !suits(hints)) return -FI_ENODATA;
    for (unsigned card = 0; card < kCards; ++card) {
        *list = offer_card(version, hints, card);
        list = &(*list)->next;
    }
    return 0;
}

fi_info* carrier_info() {
    fi_info* hints = real().dupinfo(nullptr);
    hints->caps = FI_RMA | FI_ATOMIC | FI_READ | FI_WRITE | FI_REMOTE_READ | FI_REMOTE_WRITE;
    hints->ep_attr->type = FI_EP_RDM;
    hints->tx_attr->op_flags = FI_DELIVERY_COMPLETE;
    hints->domain_attr->mr_mode = FI_MR_ALLOCATED;
    hints->domain_attr->data_progress = FI_PROGRESS_MANUAL;
    hints->domain_attr->av_type = FI_AV_TABLE;
    hints->fabric_attr->prov_name = strdup("tcp;ofi_rxm");
    fi_info* info = nullptr;
    const int result =
        real().getinfo(FI_VERSION(1, 11), "127.0.0.1", nullptr, FI_SOURCE | FI_NUMERICHOST, hints, &info);
    real().freeinfo(hints);
    if (result != 0) throw std::runtime_error("the strict libfabric needs tcp;ofi_rxm");
    return info;
}

}  // namespace gdi::strict
