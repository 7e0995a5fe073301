// Which card and which memory a rank takes.
#include <arpa/inet.h>
#include <linux/mempolicy.h>
#include <sys/syscall.h>

#include <filesystem>
#include <fstream>

#include "fabric/fixtures.hpp"
#include "fabric/forked.hpp"
#include "fabric/native/interfaces.hpp"
#include "fabric/native/local_memory.hpp"
#include "fabric/native/segment.hpp"
#include "fabric/ofi/device.hpp"
#include "fabric/synthetic_host.hpp"

namespace gdi::fabric {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

// Cores 0-3 and 4-7 are on nodes 0 and 1 of the first socket, and 8-11 and 12-15 on nodes 2 and 3 of the second.
constexpr const char* kTwoSockets = "package:2 group:2 [numa] core:4 pu:1";

std::vector<size_t> cards_taken(const std::vector<Card>& cards, const std::vector<std::string>& bindings) {
    std::vector<CpuSet> ranks;
    ranks.reserve(bindings.size());
    for (const std::string& binding : bindings) ranks.emplace_back(binding);
    return Topology().share_out(cards, ranks);
}

TEST(Placement, ARankTakesTheCardOfItsMemoryNodeWhateverItsNumber) {
    const SyntheticHost host(kTwoSockets, {1, 3, 0, 2});
    EXPECT_THAT(cards_taken(host.cards(), {"0", "1-3", "4-7", "9", "15"}), ElementsAre(2, 2, 0, 3, 1));
}

TEST(Placement, WithoutOneThereItTakesTheCardOfItsSocket) {
    const SyntheticHost host(kTwoSockets, {3, 0});
    EXPECT_THAT(cards_taken(host.cards(), {"4", "5", "8", "0-7", "8-15"}), ElementsAre(1, 1, 0, 1, 0));
}

TEST(Placement, EquallyNearCardsAreSharedEvenlyInBlockAndInCyclicOrder) {
    const SyntheticHost host(kTwoSockets, {0, 0, 2, 2});
    EXPECT_THAT(cards_taken(host.cards(), {"0", "1", "2", "3", "8", "9", "10", "11"}),
                ElementsAre(0, 1, 0, 1, 2, 3, 2, 3));
    EXPECT_THAT(cards_taken(host.cards(), {"0", "8", "1", "9", "2", "10", "3", "11"}),
                ElementsAre(0, 2, 1, 3, 0, 2, 1, 3));
}

TEST(Placement, UnboundRanksTakeWhatTheBoundOnesLeave) {
    const SyntheticHost host(kTwoSockets, {0, 1, 2, 3});
    EXPECT_THAT(cards_taken(host.cards(), {"0-15", "0-", "7-8", "0"}), ElementsAre(1, 2, 3, 0));
}

TEST(Placement, ACardWithoutAnAddressIsFoundByNameAndAnUnknownOneIsFar) {
    const SyntheticHost host(kTwoSockets, {2, 0});
    EXPECT_THAT(cards_taken({{"ghost"}, {"hsn0"}, {"hsn1"}}, {"0", "1", "8", "9"}), ElementsAre(2, 2, 1, 1));
    EXPECT_THAT(cards_taken({{"ghost"}, {"phantom"}}, {"0", "1", "2"}), ElementsAre(0, 1, 0));
    EXPECT_TRUE(Topology().same_card(host.cards()[1], {"hsn1"}));
    EXPECT_FALSE(Topology().same_card(host.cards()[1], {"hsn0"}));
    EXPECT_FALSE(Topology().same_card({"ghost"}, {"ghost"}));
}

TEST(Placement, OnlyWorkingCardsOfTheFastestNetworkAreCandidates) {
    std::vector<ofi::Device> devices;
    devices.push_back({"management", {}, false, "ethernet", 25});
    devices.push_back({"unplugged", {}, true, "other subnet", 400});
    devices.push_back({"first", {}, false, "subnet", 200});
    devices.push_back({"storage", {}, false, "other subnet", 200});
    devices.push_back({"degraded", {}, false, "subnet", 50});
    devices.push_back({"second", {}, false, "subnet", 200});
    ofi::keep_main_network(devices);
    ASSERT_EQ(devices.size(), 2U);
    EXPECT_EQ(devices[0].domain, "first");
    EXPECT_EQ(devices[1].domain, "second");
}

TEST(Placement, ARailIsKnownByItsIpSubnet) {
    sockaddr_in address = {AF_INET, htons(7), {htonl(INADDR_LOOPBACK)}, {}};
    EXPECT_EQ(subnet_of(reinterpret_cast<sockaddr&>(address)), "7f000000");
    address.sin_addr.s_addr = htonl(INADDR_BROADCAST);
    EXPECT_EQ(subnet_of(reinterpret_cast<sockaddr&>(address)), "");
}

TEST(LocalMemory, IsOnTheNodesOfTheRanksCoresUnlessThatIsAllOfThem) {
    std::string folder = ::testing::TempDir() + "gdi-nodes-XXXXXX";
    ASSERT_NE(mkdtemp(folder.data()), nullptr);
    // Node 2 has no memory, and node 4 no cores.
    int node = 0;
    for (const char* cpus : {"0-3,16-19", "4-7", "8-11", "12-15", ""}) {
        const std::string path = fmt::format("{}/node{}", folder, node++);
        std::filesystem::create_directory(path);
        std::ofstream(path + "/cpulist") << cpus << '\n';
    }
    std::ofstream(folder + "/has_memory") << "0-1,3-4\n";
    EXPECT_THAT(local_nodes(CpuSet("17"), folder), ElementsAre(0));
    EXPECT_THAT(local_nodes(CpuSet("12-15"), folder), ElementsAre(3));
    EXPECT_THAT(local_nodes(CpuSet("0-7"), folder), ElementsAre(0, 1));
    EXPECT_THAT(local_nodes(CpuSet("8"), folder), IsEmpty());
    EXPECT_THAT(local_nodes(CpuSet("0-19"), folder), IsEmpty());
    std::filesystem::remove_all(folder);
    EXPECT_THAT(local_nodes(CpuSet("0"), folder), IsEmpty());
}

int memory_policy_at(const std::byte* address) {
    int policy = -1;
    syscall(SYS_get_mempolicy, &policy, nullptr, 0UL, address, static_cast<unsigned long>(MPOL_F_ADDR));
    return policy;
}

TEST(LocalMemory, ThePreferenceHoldsForWhoeverTouchesAPageAndYieldsToTheUsers) {
    const std::byte anywhere = {};
    if (memory_policy_at(&anywhere) < 0) GTEST_SKIP() << "this kernel or container has no memory policies";
    expect_all_succeeded(run_forked({}, [](Job&) {
        unsigned node = 0;
        syscall(SYS_getcpu, nullptr, &node, nullptr);
        const auto policy_seen_by_others = [&] {
            const auto platform = native_platform();
            std::unique_ptr<Segment> own;
            std::unique_ptr<Segment> attached;
            EXPECT_TRUE(create_native_segment(8192, Sharing::host, own).ok());
            prefer_nodes({own->data(), 8192}, {&node, 1});
            EXPECT_TRUE(platform->attach_segment(own->handle(), 8192, attached).ok());
            return memory_policy_at(attached->data() + 4096);
        };
        syscall(SYS_set_mempolicy, MPOL_DEFAULT, nullptr, 0UL);
        EXPECT_EQ(policy_seen_by_others(), MPOL_PREFERRED);
        syscall(SYS_set_mempolicy, MPOL_LOCAL, nullptr, 0UL);
        EXPECT_EQ(policy_seen_by_others(), MPOL_DEFAULT);
    }));
}

}  // namespace
}  // namespace gdi::fabric
