#include "base/status.hpp"

#include <gtest/gtest.h>

namespace gdi {

TEST(Status, AWarningIsNeitherOkNorFailed) {
    const Status warning = error(GDI_WARNING_NON_UNIQUE_ID, "{} vertices", 2);
    EXPECT_FALSE(warning.ok());
    EXPECT_FALSE(warning.failed());
    EXPECT_EQ(Status(warning).message(), "2 vertices");
    EXPECT_TRUE(error(GDI_ERROR_IO, "x").failed());
    EXPECT_TRUE(Status().ok());
}

TEST(Printable, EscapesWhatATerminalWouldObeyAndCutsLongText) {
    EXPECT_EQ(printable("Zo\xC3\xAB"), "\"Zo\xC3\xAB\"");
    EXPECT_EQ(printable("\x1B[2J\xFF\xC2\x9B"), "\"\\x1B[2J\\xFF\\xC2\\x9B\"");
    EXPECT_EQ(printable(std::string(1000, 'z')), "\"" + std::string(256, 'z') + "\"...");
}

}  // namespace gdi
