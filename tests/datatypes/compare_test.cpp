#include "datatypes/values.hpp"

namespace gdi {
namespace {

bool holds(GDI_Datatype type, std::string_view value, GDI_Op op, std::string_view operand) {
    return satisfies(type, parsed(type, value), op, parsed(type, operand));
}

void expect_ascending(GDI_Datatype type, const std::vector<std::string>& texts) {
    for (size_t i = 0; i < texts.size(); ++i) {
        for (size_t j = 0; j < texts.size(); ++j) {
            const std::array expected{i == j, i != j, i > j, i >= j, i < j, i <= j};
            for (GDI_Op op = GDI_EQUAL; op <= GDI_EQSMALLER; ++op) {
                EXPECT_EQ(holds(type, texts[i], op, texts[j]), expected[op - GDI_EQUAL]) << texts[i] << ' ' << texts[j];
            }
            EXPECT_EQ(order_key(type, parsed(type, texts[i])) < order_key(type, parsed(type, texts[j])), i < j)
                << texts[i] << ' ' << texts[j];
        }
    }
}

}  // namespace

TEST(Compare, ValuesAndTheirKeysHaveOneOrder) {
    expect_ascending(GDI_BOOL, {"false", "true"});
    expect_ascending(GDI_INT8_T, {"-128", "-1", "0", "127"});
    expect_ascending(GDI_INT64_T, {"-9223372036854775808", "-1", "0", "256", "9223372036854775807"});
    expect_ascending(GDI_UINT64_T, {"0", "255", "256", "18446744073709551615"});
    expect_ascending(GDI_FLOAT, {"-inf", "-2", "-1e-45", "0", "0.5", "inf"});
    expect_ascending(GDI_DECIMAL, {"-100", "-99.5", "-1", "-0.11", "-0.1", "0", "0.001", "9.99", "10", "10.5"});
    expect_ascending(GDI_DATE, {"0000-01-01", "0255-12-31", "0256-01-01", "65535-12-31"});
    expect_ascending(GDI_TIME, {"00:00:00", "00:00:00.255", "00:00:00.256", "23:59:59.999"});
    expect_ascending(GDI_DATETIME,
                     {"+1400 0000-01-01 00:00:00", "+0000 0000-01-01 00:00:00", "+0530 2024-03-01 05:00:00",
                      "+0000 2024-02-29 23:45:00", "-0030 2024-02-29 23:30:00"});
}

TEST(Compare, DecimalsDifferInDigitsThatTheirKeysDoNotSee) {
    const std::string larger = "1." + std::string(29, '0') + "1";
    EXPECT_TRUE(holds(GDI_DECIMAL, "1", GDI_SMALLER, larger));
    EXPECT_EQ(order_key(GDI_DECIMAL, parsed(GDI_DECIMAL, "1")), order_key(GDI_DECIMAL, parsed(GDI_DECIMAL, larger)));
}

TEST(Compare, EqualValuesWithOtherBytesShareKeyAndHash) {
    const auto expect_alike = [](GDI_Datatype type, std::string_view a, std::string_view b, std::string_view other) {
        EXPECT_TRUE(holds(type, a, GDI_EQUAL, b));
        EXPECT_EQ(order_key(type, parsed(type, a)), order_key(type, parsed(type, b)));
        EXPECT_EQ(hash_value(type, parsed(type, a)), hash_value(type, parsed(type, b)));
        EXPECT_NE(hash_value(type, parsed(type, a)), hash_value(type, parsed(type, other)));
    };
    expect_alike(GDI_DATETIME, "+0530 2025-01-01 03:00:00", "-0330 2024-12-31 18:00:00", "+0000 2025-01-01 03:00:00");
    expect_alike(GDI_DOUBLE, "0;1", "-0;1", "0;2");
}

TEST(Compare, EveryElementMustAgreeAndLengthsMustMatch) {
    EXPECT_TRUE(holds(GDI_INT32_T, "2;3", GDI_GREATER, "1;2"));
    EXPECT_FALSE(holds(GDI_INT32_T, "2;2", GDI_GREATER, "1;2"));
    EXPECT_FALSE(holds(GDI_INT32_T, "1", GDI_NOTEQUAL, "2;3"));
    EXPECT_TRUE(holds(GDI_CHAR, "red", GDI_NOTEQUAL, "tan"));
    EXPECT_FALSE(holds(GDI_CHAR, "red", GDI_NOTEQUAL, "rod"));
    EXPECT_TRUE(holds(GDI_CHAR, "", GDI_EQUAL, ""));
    EXPECT_FALSE(holds(GDI_CHAR, "", GDI_NOTEQUAL, ""));
    EXPECT_FALSE(holds(GDI_DOUBLE, "nan", GDI_GREATER, "0") || holds(GDI_DOUBLE, "nan", GDI_SMALLER, "0"));
}

TEST(Compare, TextIsKeyedByItsFirstEightBytes) {
    EXPECT_LT(order_key(GDI_CHAR, text_bytes("abc")), order_key(GDI_CHAR, text_bytes("abc\xC3\xA4")));
    EXPECT_EQ(order_key(GDI_CHAR, text_bytes("12345678a")), order_key(GDI_CHAR, text_bytes("12345678b")));
    EXPECT_EQ(order_key(GDI_INT32_T, {}), 0U);
}

}  // namespace gdi
