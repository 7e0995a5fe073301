#include "datatypes/values.hpp"

namespace gdi {
namespace {

std::string converted(GDI_Datatype from, std::string_view text, GDI_Datatype to) {
    Buffer out;
    const Status status = convert_value(from, parsed(from, text), to, out);
    return status.code() == GDI_ERROR_CONVERSION ? "refused" : value_text(to, out);
}

}  // namespace

TEST(Convert, NumbersFollowTheRulesOfC) {
    EXPECT_EQ(converted(GDI_INT32_T, "300;-1", GDI_UINT8_T), "44;255");
    EXPECT_EQ(converted(GDI_INT32_T, "256;0", GDI_BOOL), "true;false");
    EXPECT_EQ(converted(GDI_BOOL, "true", GDI_DOUBLE), "1");
    EXPECT_EQ(converted(GDI_DOUBLE, "-128.9;127.9", GDI_INT8_T), "-128;127");
    EXPECT_EQ(converted(GDI_DOUBLE, "-0.9", GDI_UINT8_T), "0");
    EXPECT_EQ(converted(GDI_DOUBLE, "-9223372036854775808", GDI_INT64_T), "-9223372036854775808");
    EXPECT_EQ(converted(GDI_DOUBLE, "0.5;nan", GDI_BOOL), "true;true");
    EXPECT_EQ(converted(GDI_DOUBLE, "1e300;1e-300", GDI_FLOAT), "inf;0");
}

TEST(Convert, WhatCLeavesUndefinedIsRefused) {
    for (const char* text : {"nan", "inf", "9223372036854775808", "-1e19"}) {
        EXPECT_EQ(converted(GDI_DOUBLE, text, GDI_INT64_T), "refused") << text;
    }
    EXPECT_EQ(converted(GDI_FLOAT, "-1", GDI_UINT32_T), "refused");
    EXPECT_EQ(converted(GDI_DECIMAL, "128", GDI_INT8_T), "refused");
    EXPECT_EQ(converted(GDI_DECIMAL, "-1", GDI_UINT8_T), "refused");
    for (const char* text : {"nan", "-inf", "1e66", "1e300"})
        EXPECT_EQ(converted(GDI_DOUBLE, text, GDI_DECIMAL), "refused");
}

TEST(Convert, DecimalsAreExactFromIntegersAndShortestFromFloats) {
    EXPECT_EQ(converted(GDI_UINT64_T, "18446744073709551615", GDI_DECIMAL), "18446744073709551615");
    EXPECT_EQ(converted(GDI_INT8_T, "-5", GDI_DECIMAL), "-5");
    EXPECT_EQ(converted(GDI_FLOAT, "0.1", GDI_DECIMAL), "0.1");
    EXPECT_EQ(converted(GDI_DOUBLE, "-1e-300;1.6e-30", GDI_DECIMAL), "0;0." + std::string(29, '0') + "2");
    EXPECT_EQ(converted(GDI_DECIMAL, "-7.9;-0.5;7.9", GDI_INT8_T), "-7;0;7");
    EXPECT_EQ(converted(GDI_DECIMAL, "-0.5", GDI_UINT8_T), "0");
    EXPECT_EQ(converted(GDI_DECIMAL, "0.5;256", GDI_BOOL), "false;true");
    EXPECT_EQ(converted(GDI_DECIMAL, "0.1;-" + std::string(50, '9'), GDI_FLOAT), "0.1;-inf");
}

TEST(Convert, DatetimesGainAndLoseTheirParts) {
    EXPECT_EQ(converted(GDI_DATE, "2024-02-29", GDI_DATETIME), "+0000 2024-02-29 00:00:00.000");
    EXPECT_EQ(converted(GDI_TIME, "13:05:09.250", GDI_DATETIME), "+0000 0000-01-01 13:05:09.250");
    EXPECT_EQ(converted(GDI_DATETIME, "+1400 2024-02-29 01:00:00", GDI_DATE), "2024-02-29");
    EXPECT_EQ(converted(GDI_DATETIME, "+1400 2024-02-29 01:00:00", GDI_TIME), "01:00:00.000");
}

TEST(Convert, OnlyThePairsOfTheSpecificationConvert) {
    int pairs = 0;
    for (GDI_Datatype from = GDI_CHAR; from <= GDI_BYTE; ++from) {
        for (GDI_Datatype to = GDI_CHAR; to <= GDI_BYTE; ++to) pairs += from != to && is_convertible(from, to) ? 1 : 0;
    }
    EXPECT_EQ(pairs, 12 * 11 + 4);
    EXPECT_EQ(converted(GDI_DATE, "2024-02-29", GDI_TIME), "refused");
    EXPECT_EQ(converted(GDI_CHAR, "a", GDI_BYTE), "refused");
}

}  // namespace gdi
