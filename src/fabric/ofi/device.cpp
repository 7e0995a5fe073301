#include "fabric/ofi/device.hpp"

#include <algorithm>

#include "fabric/native/interfaces.hpp"

namespace gdi::fabric::ofi {
namespace {

std::string text_or_empty(const char* text) {
    return text != nullptr ? text : "";
}

void read_nic(const fid_nic& nic, Device& device) {
    if (nic.device_attr != nullptr && nic.device_attr->name != nullptr) device.card.name = nic.device_attr->name;
    if (nic.bus_attr != nullptr && nic.bus_attr->bus_type == FI_BUS_PCI) {
        const fi_pci_attr& pci = nic.bus_attr->attr.pci;
        device.card.pci = PciAddress{pci.domain_id, pci.bus_id, pci.device_id, pci.function_id};
    }
    if (nic.link_attr == nullptr) return;
    device.down = nic.link_attr->state == FI_LINK_DOWN;
    device.speed = nic.link_attr->speed;
    device.network += text_or_empty(nic.link_attr->network_type);
}

}  // namespace

bool listens_on_ip(const fi_info& info) {
    return info.addr_format == FI_SOCKADDR || info.addr_format == FI_SOCKADDR_IN || info.addr_format == FI_SOCKADDR_IN6;
}

Device device_of(const fi_info& info) {
    const std::string domain = text_or_empty(info.domain_attr->name);
    Device device = {domain, {domain}};
    // efa once named its fabric after the device, though all share one network. verbs names it after the subnet.
    const bool one_network = text_or_empty(info.fabric_attr->prov_name) == "efa";
    device.network = fmt::format("{}/{}/", one_network ? "" : text_or_empty(info.fabric_attr->name), info.addr_format);
    // It connects by IP address, and rails that each have their own IP subnet are seldom routed to each other.
    if (listens_on_ip(info) && info.src_addr != nullptr)
        device.network += subnet_of(*static_cast<sockaddr*>(info.src_addr));
    if (info.nic != nullptr) read_nic(*info.nic, device);
    device.info.reset(functions().dupinfo(&info));
    if (!device.info) throw std::bad_alloc();
    return device;
}

std::vector<Device> devices_in(const fi_info& list) {
    std::vector<Device> devices;
    for (const fi_info* each = &list; each != nullptr; each = each->next) {
        if (std::ranges::find(devices, text_or_empty(each->domain_attr->name), &Device::domain) == devices.end())
            devices.push_back(device_of(*each));
    }
    return devices;
}

void keep_main_network(std::vector<Device>& devices) {
    std::erase_if(devices, [](const Device& device) { return device.down; });
    if (devices.empty()) return;
    const auto fastest = std::ranges::max_element(devices, {}, &Device::speed);
    std::erase_if(devices, [network = fastest->network, speed = fastest->speed](const Device& device) {
        return device.network != network || device.speed != speed;
    });
}

Device take_nearest(std::vector<Device> devices, const EndpointRequest& request) {
    if (devices.size() == 1) return std::move(devices[0]);
    std::vector<Card> cards;
    cards.reserve(devices.size());
    for (const Device& device : devices) cards.push_back(device.card);
    std::vector<CpuSet> ranks;
    for (const Buffer& process : request.processes) ranks.push_back(CpuSet::of_process(load<pid_t>(process.data())));
    if (ranks.empty()) ranks.push_back(CpuSet::of_process(0));
    return std::move(devices[Topology().share_out(cards, ranks)[request.place]]);
}

}  // namespace gdi::fabric::ofi
