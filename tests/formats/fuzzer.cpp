// libFuzzer's entry points. GDI_FUZZ_TARGET names the target, whose seeds go into the folder of that name. Without it,
// the program lists the targets.
#include <gtest/gtest.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "formats/fuzz_targets.hpp"

namespace {

const gdi::formats::FuzzTarget* chosen_target = nullptr;

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
    GTEST_FLAG_SET(throw_on_failure, true);
    const char* name = std::getenv("GDI_FUZZ_TARGET");
    for (const gdi::formats::FuzzTarget& target : gdi::formats::fuzz_targets()) {
        if (name == nullptr) fmt::print("{}\n", target.name);
        if (name != nullptr && target.name == name) chosen_target = &target;
    }
    if (chosen_target == nullptr) {
        if (name != nullptr) fmt::print(stderr, "no target is called {}\n", name);
        std::exit(name == nullptr ? 0 : 2);
    }
    std::filesystem::create_directories(name);
    for (size_t i = 0; i < chosen_target->seeds.size(); ++i) {
        std::ofstream(fmt::format("{}/seed{}", name, i), std::ios::binary) << chosen_target->seeds[i];
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    chosen_target->run(gdi::as_text(gdi::bytes_at(data, size)));
    return 0;
}
