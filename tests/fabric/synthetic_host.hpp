// A made-up host, which hwloc takes for the real one while the object lasts.
#pragma once

#include <fmt/core.h>
#include <hwloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <string>
#include <vector>

#include "fabric/native/descriptor.hpp"
#include "fabric/native/topology.hpp"

namespace gdi::fabric {

class SyntheticHost {
public:
    // `shape` is in hwloc's synthetic notation. Card i sits beside memory node nodes[i], on PCI bus 0x10 * (i + 1), and
    // has the network interface hsn<i>.
    SyntheticHost(const char* shape, const std::vector<int>& nodes) : file_(memfd_create("topology", 0)) {
        std::string xml = bare_xml(shape);
        for (size_t card = 0; card < nodes.size(); ++card) {
            xml.insert(xml.find(fmt::format(R"(<object type="NUMANode" os_index="{}")", nodes[card])),
                       fmt::format(R"(<object type="PCIDev" gp_index="{0}0001" pci_busid="0000:{0}0:00.0" )"
                                   R"(pci_type="0200 [17db:0501] [0000:0000] 02">)"
                                   R"(<object type="OSDev" gp_index="{0}0002" name="hsn{1}" osdev_type="2"/></object>)",
                                   card + 1, card));
            cards_.push_back(
                {fmt::format("card{}", card), PciAddress{0, 0x10 * static_cast<unsigned>(card + 1), 0, 0}});
        }
        if (write(file_.get(), xml.data(), xml.size()) != std::ssize(xml)) std::abort();
        setenv("HWLOC_XMLFILE", fmt::format("/proc/self/fd/{}", file_.get()).c_str(), 1);
    }
    SyntheticHost(const SyntheticHost&) = delete;
    SyntheticHost& operator=(const SyntheticHost&) = delete;
    ~SyntheticHost() { unsetenv("HWLOC_XMLFILE"); }

    const std::vector<Card>& cards() const { return cards_; }

private:
    static std::string bare_xml(const char* shape) {
        setenv("HWLOC_PLUGINS_PATH", "", 1);
        hwloc_topology_t topology = nullptr;
        char* text = nullptr;
        int length = 0;
        if (hwloc_topology_init(&topology) != 0 || hwloc_topology_set_synthetic(topology, shape) != 0 ||
            hwloc_topology_load(topology) != 0 || hwloc_topology_export_xmlbuffer(topology, &text, &length, 0) != 0) {
            std::abort();
        }
        std::string xml = text;
        hwloc_free_xmlbuffer(topology, text);
        hwloc_topology_destroy(topology);
        return xml;
    }

    Descriptor file_;
    std::vector<Card> cards_;
};

}  // namespace gdi::fabric
