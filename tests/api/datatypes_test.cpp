// Chapters 10 and 13.
#include <array>
#include <cstring>
#include <set>

#include "api/fixture.hpp"

namespace gdi::testing {
namespace {

std::string decimal_round_trip(const std::string& text) {
    GDI_Decimal decimal;
    std::array<char, GDI_MAX_DECIMAL_SIZE> back{};
    size_t length = 0;
    if (GDI_SetDecimal(text.c_str(), &decimal) == GDI_ERROR_RANGE) return "refused";
    EXPECT_GDI(GDI_GetDecimal(back.data(), back.size(), &length, &decimal));
    return {back.data(), length};
}

template <class Stored>
Stored junk_bytes() {
    Stored stored;
    std::memset(&stored, 0xFF, sizeof stored);
    return stored;
}

}  // namespace

TEST(Datatypes, AllSeventeenHaveTheSizeOfTheirCType) {
    std::vector<size_t> sizes;
    for (GDI_Datatype type = GDI_CHAR; type <= GDI_BYTE; ++type)
        EXPECT_GDI(GDI_GetSizeOfDatatype(&sizes.emplace_back(), type));
    EXPECT_THAT(sizes, ElementsAre(1, 1, 1, 2, 4, 8, 1, 2, 4, 8, 4, 8, 67, 4, 4, 10, 1));
    EXPECT_EQ(GDI_GetSizeOfDatatype(sizes.data(), GDI_BYTE + 1), GDI_ERROR_DATATYPE);
    EXPECT_EQ(GDI_GetSizeOfDatatype(nullptr, GDI_BYTE), GDI_ERROR_BUFFER);
}

TEST(Datatypes, DecimalsComeBackInTheirShortestSpelling) {
    const std::string longest = "-" + std::string(35, '7') + "." + std::string(30, '3');
    EXPECT_EQ(decimal_round_trip(longest), longest);
    EXPECT_EQ(decimal_round_trip("12.50"), "12.5");
    EXPECT_EQ(decimal_round_trip("-0."), "0");
    for (const std::string& bad : {longest + "1", std::string(), std::string("1.2.3")}) {
        EXPECT_EQ(decimal_round_trip(bad), "refused");
    }

    GDI_Decimal decimal;
    std::array<char, 4> text{};
    size_t length = 0;
    EXPECT_GDI(GDI_SetDecimal("-12.5", &decimal));
    EXPECT_GDI(GDI_GetDecimal(nullptr, 0, &length, &decimal));
    EXPECT_EQ(length, 5U);
    EXPECT_EQ(GDI_GetDecimal(text.data(), text.size(), &length, &decimal), GDI_ERROR_TRUNCATE);
    EXPECT_STREQ(text.data(), "-12");
    EXPECT_EQ(GDI_SetDecimal(nullptr, &decimal), GDI_ERROR_BUFFER);
    EXPECT_EQ(GDI_SetDecimal("1", nullptr), GDI_ERROR_DECIMAL);
    EXPECT_EQ(GDI_GetDecimal(text.data(), text.size(), &length, nullptr), GDI_ERROR_DECIMAL);
    decimal.opaque[66] = '1';
    EXPECT_EQ(GDI_GetDecimal(text.data(), text.size(), &length, &decimal), GDI_ERROR_DECIMAL);
}

TEST(Datatypes, DatesAreDaysOfTheCalendar) {
    GDI_Date date;
    uint16_t year = 0;
    uint8_t month = 0;
    uint8_t day = 0;
    EXPECT_GDI(GDI_SetDate(2000, 2, 29, &date));
    EXPECT_EQ(GDI_SetDate(2100, 2, 29, &date), GDI_ERROR_RANGE);
    EXPECT_THAT(last_error(), HasSubstr("2100-02-29"));
    EXPECT_EQ(GDI_SetDate(2000, 0, 1, &date), GDI_ERROR_RANGE);
    EXPECT_EQ(GDI_SetDate(2000, 1, 1, nullptr), GDI_ERROR_DATE);
    EXPECT_GDI(GDI_GetDate(&year, &month, &day, &date));
    EXPECT_THAT((std::array<int, 3>{year, month, day}), ElementsAre(2000, 2, 29));
    EXPECT_EQ(GDI_GetDate(&year, nullptr, &day, &date), GDI_ERROR_BUFFER);
    EXPECT_EQ(GDI_GetDate(&year, &month, &day, nullptr), GDI_ERROR_DATE);
    date = junk_bytes<GDI_Date>();
    EXPECT_EQ(GDI_GetDate(&year, &month, &day, &date), GDI_ERROR_DATE);
}

TEST(Datatypes, TimesStayWithinADay) {
    GDI_Time time;
    uint8_t hour = 0;
    uint8_t minute = 0;
    uint8_t second = 0;
    uint16_t fraction = 0;
    EXPECT_GDI(GDI_SetTime(23, 59, 58, 999, &time));
    EXPECT_THAT((std::array{GDI_SetTime(24, 0, 0, 0, &time), GDI_SetTime(0, 60, 0, 0, &time),
                            GDI_SetTime(0, 0, 60, 0, &time), GDI_SetTime(0, 0, 0, 1000, &time)}),
                ::testing::Each(GDI_ERROR_RANGE));
    EXPECT_EQ(GDI_SetTime(0, 0, 0, 0, nullptr), GDI_ERROR_TIME);
    EXPECT_GDI(GDI_GetTime(&hour, &minute, &second, &fraction, &time));
    EXPECT_THAT((std::array<int, 4>{hour, minute, second, fraction}), ElementsAre(23, 59, 58, 999));
    EXPECT_EQ(GDI_GetTime(&hour, &minute, &second, nullptr, &time), GDI_ERROR_BUFFER);
    EXPECT_EQ(GDI_GetTime(&hour, &minute, &second, &fraction, nullptr), GDI_ERROR_TIME);
    time = junk_bytes<GDI_Time>();
    EXPECT_EQ(GDI_GetTime(&hour, &minute, &second, &fraction, &time), GDI_ERROR_TIME);
}

TEST(Datatypes, DatetimesKeepTheirZone) {
    GDI_Datetime moment;
    std::array<uint16_t, 2> wide{};
    std::array<uint8_t, 5> narrow{};
    int16_t zone = 0;
    const auto get = [&](const GDI_Datetime* from, int16_t* to) {
        return GDI_GetDatetime(&wide[0], &narrow[0], &narrow[1], &narrow[2], &narrow[3], &narrow[4], &wide[1], to,
                               from);
    };
    for (const int16_t given : std::array<int16_t, 4>{-1200, -30, 545, 1400}) {
        EXPECT_GDI(GDI_SetDatetime(65535, 12, 31, 1, 2, 3, 4, given, &moment));
        EXPECT_GDI(get(&moment, &zone));
        EXPECT_EQ(zone, given);
    }
    EXPECT_THAT(wide, ElementsAre(65535, 4));
    EXPECT_THAT(narrow, ElementsAre(12, 31, 1, 2, 3));
    for (const int16_t given : std::array<int16_t, 4>{-1201, -60, 575, 1401}) {
        EXPECT_EQ(GDI_SetDatetime(1, 1, 1, 0, 0, 0, 0, given, &moment), GDI_ERROR_RANGE);
    }
    EXPECT_EQ(GDI_SetDatetime(1, 4, 31, 0, 0, 0, 0, 0, &moment), GDI_ERROR_RANGE);
    EXPECT_EQ(GDI_SetDatetime(1, 1, 1, 24, 0, 0, 0, 0, &moment), GDI_ERROR_RANGE);
    EXPECT_EQ(GDI_SetDatetime(1, 1, 1, 0, 0, 0, 0, 0, nullptr), GDI_ERROR_DATETIME);
    EXPECT_EQ(get(&moment, nullptr), GDI_ERROR_BUFFER);
    EXPECT_EQ(get(nullptr, &zone), GDI_ERROR_DATETIME);
    moment = junk_bytes<GDI_Datetime>();
    EXPECT_EQ(get(&moment, &zone), GDI_ERROR_DATETIME);
}

TEST(Datatypes, JunkIsNeverStored) {
    with_graph([](Graph& graph) {
        const auto junk = junk_bytes<GDI_Decimal>();
        for (const auto& [datatype, code] : {std::pair{GDI_BOOL, GDI_ERROR_RANGE},
                                             {GDI_DECIMAL, GDI_ERROR_DECIMAL},
                                             {GDI_DATE, GDI_ERROR_DATE},
                                             {GDI_TIME, GDI_ERROR_TIME},
                                             {GDI_DATETIME, GDI_ERROR_DATETIME}}) {
            GDI_PropertyType type = GDI_PROPERTY_TYPE_NULL;
            ASSERT_GDI(GDI_CreatePropertyType(std::to_string(datatype).c_str(), GDI_SINGLE_ENTITY, datatype,
                                              GDI_FIXED_SIZE, 1, graph.db, &type));
            const Txn txn(graph);
            EXPECT_EQ(GDI_AddPropertyToVertex(&junk, 1, type, txn.create("")), code);
        }
    });
}

TEST(Errors, EveryCodeHasAClassAndAStringOfItsOwn) {
    std::set<std::string> strings;
    std::array<char, GDI_MAX_ERROR_STRING> text{};
    for (int code = -1; code <= GDI_ERROR_LASTCODE + 1; ++code) {
        const auto within = [&](int first, int last) { return code >= first && code <= last; };
        const bool extension = within(GDIX_ERROR_CONFLICT, GDIX_ERROR_OUTCOME_UNKNOWN);
        const bool known =
            within(GDI_SUCCESS, GDI_WARNING_NOT_ALL_DATA_LOADED) || within(GDI_WARNING_OTHER, GDI_ERROR_WRONG_TYPE) ||
            within(GDI_ERROR_OUTPUT, GDI_ERROR_TRUNCATE) || code == GDI_ERROR_TRANSACTION_COMMIT_FAIL ||
            within(GDI_ERROR_TRANSACTION_CRITICAL, GDI_ERROR_UNKNOWN) || extension || code == GDI_ERROR_LASTCODE;
        int error_class = code;
        size_t length = 1;
        EXPECT_EQ(GDI_GetErrorClass(&error_class, code), known ? GDI_SUCCESS : GDI_ERROR_ERROR_CODE) << code;
        EXPECT_EQ(GDI_GetErrorString(text.data(), text.size(), &length, code),
                  known ? GDI_SUCCESS : GDI_ERROR_ERROR_CODE);
        EXPECT_EQ(length > 0 && strings.emplace(text.data()).second, known) << code;
        EXPECT_TRUE(extension ? error_class >= GDI_ERROR_TRANSACTION_CRITICAL && error_class <= GDI_ERROR_UNKNOWN
                              : error_class == code)
            << code;
    }
    EXPECT_EQ(GDI_GetErrorClass(nullptr, GDI_SUCCESS), GDI_ERROR_BUFFER);
}

TEST(Errors, AskingAboutOneDoesNotReplaceIt) {
    std::array<char, 3> text{};
    size_t length = 0;
    EXPECT_EQ(GDI_GetSizeOfDatatype(&length, 7), GDI_ERROR_DATATYPE);
    EXPECT_EQ(GDI_GetErrorString(text.data(), text.size(), &length, GDI_SUCCESS), GDI_ERROR_TRUNCATE);
    EXPECT_STREQ(text.data(), "no");
    EXPECT_EQ(last_error(), "7 is not a datatype");
}

}  // namespace gdi::testing
