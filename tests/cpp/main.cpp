#include "cpp/fixture.hpp"

int main(int argc, char** argv) {
    testing::InitGoogleTest(&argc, argv);
    const gdi::Runtime runtime;
    return RUN_ALL_TESTS();
}
