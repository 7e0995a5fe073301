#include "study/machine.hpp"

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace gdi::study {
namespace {

class Machine : public ::testing::Test {
protected:
    void SetUp() override { ASSERT_NE(mkdtemp(root_.data()), nullptr); }
    void TearDown() override { std::filesystem::remove_all(root_); }

    void write(const std::string& name, std::string_view text) const {
        const std::filesystem::path path = root_ + name;
        std::filesystem::create_directories(path.parent_path());
        std::ofstream(path) << text;
    }
    std::vector<Hardware> describe() const { return {describe_hardware(root_)}; }

private:
    std::string root_ = ::testing::TempDir() + "gdi-machine-XXXXXX";
};

TEST_F(Machine, IsEmulatedWhenVerbsMayHaveUsedSoftRoce) {
    EXPECT_FALSE(verbs_is_emulated(describe(), ""));
    write("/sys/class/infiniband/mlx5_0/hca_type", "MT4123\n");
    write("/sys/class/infiniband/mlx5_0/ports/1/rate", "200 Gb/sec (4X HDR)\n");
    EXPECT_EQ(describe()[0].rdma_devices.at(0).description, "MT4123, 200 Gb/sec (4X HDR)");
    EXPECT_FALSE(verbs_is_emulated(describe(), ""));

    write("/sys/class/infiniband/renamed/parent", "eth0\n");
    EXPECT_EQ(describe()[0].rdma_devices.at(1).description, "Soft-RoCE");
    EXPECT_TRUE(verbs_is_emulated(describe(), ""));
    EXPECT_TRUE(verbs_is_emulated(describe(), "mlx5_0,renamed"));
    EXPECT_FALSE(verbs_is_emulated(describe(), "mlx5_0"));
}

TEST_F(Machine, GroupsHostsThatAreAlike) {
    write("/proc/cpuinfo", "processor\t: 0\nmodel\t\t: 1\nmodel name\t: Abacus 3\n");
    write("/etc/os-release", "NAME=\"Other\"\nPRETTY_NAME=\"Some Linux 12\"\n");
    std::vector<Hardware> kinds = describe();
    EXPECT_THAT(kinds[0].processor, ::testing::StartsWith("Abacus 3 ("));
    EXPECT_EQ(kinds[0].system, "Some Linux 12");

    Hardware other = kinds[0];
    other.memory_bytes -= 4096;
    add_hardware(kinds, other);
    other.cpus += 1;
    add_hardware(kinds, other);
    ASSERT_EQ(kinds.size(), 2U);
    EXPECT_EQ(kinds[0].hosts.size(), 2U);
}

}  // namespace
}  // namespace gdi::study
