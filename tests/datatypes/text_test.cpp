#include "base/hash.hpp"
#include "datatypes/values.hpp"
#include "gdi/datatypes/calendar.hpp"

namespace gdi {

using Spellings = std::vector<std::pair<GDI_Datatype, std::string>>;

TEST(Text, CanonicalSpellingsComeBackUnchanged) {
    const Spellings spellings{{GDI_CHAR, "gr\xC3\xBCn"},
                              {GDI_BYTE, "AP8Q"},
                              {GDI_BOOL, "true;false"},
                              {GDI_INT8_T, "-128;127"},
                              {GDI_INT16_T, "-32768"},
                              {GDI_INT32_T, "2147483647"},
                              {GDI_INT64_T, "-9223372036854775808"},
                              {GDI_UINT8_T, "255"},
                              {GDI_UINT16_T, "65535"},
                              {GDI_UINT32_T, "4294967295"},
                              {GDI_UINT64_T, "18446744073709551615"},
                              {GDI_FLOAT, "0.1;1e-45;3.4028235e+38"},
                              {GDI_DOUBLE, "0.1;5e-324;-0;-inf;nan"},
                              {GDI_DECIMAL, "0;-0.25;100;-" + std::string(35, '9') + "." + std::string(30, '9')},
                              {GDI_DATE, "0000-02-29;65535-12-31"},
                              {GDI_TIME, "00:00:00.000;23:59:59.999"},
                              {GDI_DATETIME, "-0030 2024-02-29 13:05:09.250;+0000 0000-01-01 00:00:00.000"}};
    for (const auto& [type, text] : spellings) EXPECT_EQ(value_text(type, parsed(type, text)), text);
}

TEST(Text, OtherSpellingsOfAValueGiveTheSameBytes) {
    EXPECT_EQ(parsed(GDI_DECIMAL, "+001.500;-0.0;.5;12."), parsed(GDI_DECIMAL, "1.5;0;0.5;12"));
    EXPECT_EQ(parsed(GDI_TIME, "01:02:03;01:02:03.5"), parsed(GDI_TIME, "01:02:03.000;01:02:03.500"));
    EXPECT_EQ(parsed(GDI_INT32_T, "+007"), parsed(GDI_INT32_T, "7"));
    EXPECT_EQ(parsed(GDI_BOOL, "1;0"), parsed(GDI_BOOL, "true;false"));
}

TEST(Text, WhatWouldBeMisreadIsRefusedAndAddsNothing) {
    const Spellings spellings{{GDI_BOOL, "yes"},
                              {GDI_INT8_T, "128"},
                              {GDI_UINT8_T, "-1"},
                              {GDI_INT32_T, "1.0"},
                              {GDI_INT32_T, " 1"},
                              {GDI_INT32_T, "+-1"},
                              {GDI_INT32_T, ""},
                              {GDI_FLOAT, "1e39"},
                              {GDI_DOUBLE, "1,5"},
                              {GDI_DECIMAL, "1e3"},
                              {GDI_DECIMAL, "-."},
                              {GDI_DECIMAL, std::string(66, '1')},
                              {GDI_DECIMAL, "0." + std::string(31, '1')},
                              {GDI_DATE, "1900-02-29"},
                              {GDI_DATE, "24-01-01"},
                              {GDI_DATE, "65536-01-01"},
                              {GDI_TIME, "24:00:00.000"},
                              {GDI_TIME, "01:02:03.4567"},
                              {GDI_DATETIME, "2024-01-01 00:00:00.000"},
                              {GDI_DATETIME, "+0160 2024-01-01 00:00:00.000"},
                              {GDI_BYTE, "AP8*"}};
    for (const auto& [type, text] : spellings) {
        Buffer value;
        EXPECT_EQ(parse_value(type, text, value).code(), GDI_ERROR_FILE_FORMAT) << text;
        EXPECT_TRUE(value.empty());
    }
    Buffer value;
    EXPECT_EQ(parse_value(GDI_INT8_T, "n/a", value).message(),
              "\"n/a\" is not an int8 (a whole number from -128 to 127)");
}

TEST(StoredForms, NeverChange) {
    EXPECT_EQ(as_text(parsed(GDI_DATETIME, "-0330 2024-02-29 13:05:09.250")),
              std::string_view("\x07\xE8\x02\x1D\x02\xCE\xD4\x82\xFE\xB6", 10));
    EXPECT_EQ(as_text(parsed(GDI_DATE, "2024-02-29")), "\x07\xE8\x02\x1D");
    EXPECT_EQ(as_text(parsed(GDI_TIME, "13:05:09.250")), "\x02\xCE\xD4\x82");
    EXPECT_EQ(as_text(parsed(GDI_DECIMAL, "-12.5")), "-12.5" + std::string(62, '\0'));
}

TEST(StoredForms, DaysFollowEachOtherThroughFourCenturies) {
    int64_t days = 0;
    for (uint16_t year = 0; year < 400; ++year) {
        for (uint8_t month = 0; month <= 13; ++month) {
            for (uint8_t day = 0; day <= 32; ++day) {
                const CalendarDate date{year, month, day};
                if (!date.valid()) continue;
                ASSERT_EQ(date.days(), days++);
            }
        }
    }
    EXPECT_EQ(days, 146097);
}

// Under the sanitizers this also shows that junk and unaligned bytes are harmless.
TEST(StoredForms, RandomBytesAreRefusedOrSurviveBeingPrinted) {
    Random random(1);
    for (int round = 0; round < 20000; ++round) {
        const auto any_type = [&] { return static_cast<GDI_Datatype>(GDI_CHAR + random.below(kDatatypes.size())); };
        const GDI_Datatype type = any_type();
        Buffer storage(1 + find_datatype(type)->size);
        for (std::byte& byte : storage) byte = static_cast<std::byte>(random.below(round % 2 == 0 ? 256 : 4));
        const Bytes value = Bytes(storage).subspan(1);
        const std::string text = value_text(type, value);
        Buffer other;
        static_cast<void>(convert_value(type, value, any_type(), other));
        if (!satisfies(type, value, GDI_EQUAL, value)) {
            EXPECT_EQ(order_key(type, value), UINT64_MAX) << text;
        } else if (check_value(type, value).ok()) {
            other.clear();
            ASSERT_TRUE(parse_value(type, text, other).ok() && same_bytes(other, value)) << text;
        }
    }
}

}  // namespace gdi
