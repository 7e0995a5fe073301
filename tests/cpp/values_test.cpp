#include "cpp/fixture.hpp"

namespace {

template <class T>
void expect_round_trip(gdi::Database& db, GDI_Datatype datatype, const T& value) {
    const auto single = db.property<T>("single");
    const auto multiple = db.multi_property<T>("multiple");
    EXPECT_EQ(single.datatype(), datatype);
    const auto uid = db.transact([&](gdi::Transaction& tx) {
        const auto vertex = tx.create();
        EXPECT_FALSE(vertex.get(single).has_value());
        EXPECT_TRUE(vertex.get(multiple).empty());
        vertex.connect(vertex).set(single, value);
        return vertex.set(single, value).add(multiple, value).add(multiple, T{}).permanent_uid();
    });
    db.transact([&](gdi::Transaction& tx) {
        const auto vertex = tx.find(uid).value();
        EXPECT_TRUE(vertex.at(single) == value) << datatype;
        EXPECT_TRUE(vertex.edges().at(0).at(single) == value) << datatype;
        EXPECT_TRUE(vertex.get(multiple) == (std::vector<T>{value, T{}})) << datatype;
    });
    db.drop(single);
    db.drop(multiple);
}

template <class T>
concept HasOrder = requires(gdi::Property<T> property, T value) { property < value; };
template <class T>
concept HasEquality = requires(gdi::Property<T> property, T value) { property == value; };
static_assert(HasOrder<double> && !HasEquality<double> && !HasOrder<std::string> && HasEquality<std::string>);
static_assert(!gdi::Value<std::vector<bool>> && !gdi::Value<const char*> && !gdi::Value<long double>);
static_assert(!std::is_convertible_v<double, gdi::detail::Argument<int>>);

}  // namespace

TEST_F(Cpp, EveryKindOfValueComesBackAsItWasStored) {
    expect_round_trip(db, GDI_BOOL, true);
    expect_round_trip(db, GDI_INT8_T, int8_t{-5});
    expect_round_trip(db, GDI_UINT64_T, UINT64_MAX);
    expect_round_trip(db, GDI_DECIMAL, gdi::Decimal("-19.99"));
    expect_round_trip(db, GDI_DATETIME, gdi::Datetime({2024, 2, 29}, {13, 5}, 530));
    expect_round_trip(db, GDI_CHAR, std::string(1000, 'x'));
    expect_round_trip(db, GDI_FLOAT, std::array{1.5F, -2.0F});
    expect_round_trip(db, GDI_DATE, std::vector{gdi::Date(1, 2, 3), gdi::Date(4, 5, 6)});
}

TEST_F(Cpp, AnEmptyValueIsNotAnAbsentOne) {
    auto tx = db.begin();
    const auto vertex = tx.create().set(name, "");
    EXPECT_EQ(vertex.get(name), "");
    EXPECT_TRUE(vertex.has(name));
    EXPECT_FALSE(vertex.remove(name).has(name));
    EXPECT_CODE(vertex.at(name), GDI_ERROR_NO_PROPERTY);
}

TEST_F(Cpp, NumbersThatDoNotFitAreRefusedInsteadOfWrapped) {
    const auto small = db.property<uint8_t>("small");
    auto tx = db.begin();
    EXPECT_CODE(tx.create().set(small, 256), GDI_ERROR_RANGE);
    EXPECT_CODE(small > -1, GDI_ERROR_RANGE);
    EXPECT_CODE(gdi::Date(2024, 257, 1), GDI_ERROR_RANGE);
    EXPECT_CODE(gdi::Date(2023, 2, 29), GDI_ERROR_RANGE);
    EXPECT_CODE(gdi::Decimal(std::string("1\0002", 3)), GDI_ERROR_ARGUMENT);
}

TEST_F(Cpp, APropertyIsNeverReadAsAnotherType) {
    EXPECT_CODE(db.property<double>("age"), GDI_ERROR_DATATYPE);
    EXPECT_CODE(db.multi_property<int>("age"), GDI_ERROR_WRONG_TYPE);
    const auto initial = db.property<char>("name");
    const gdi::Condition adult = age > 17;
    gdi::check(GDI_UpdatePropertyType("age", GDI_SINGLE_ENTITY, GDI_DECIMAL, GDI_FIXED_SIZE, 1, nullptr, age.handle()));
    auto tx = db.begin();
    const auto vertex = tx.create().set(name, "Alice");
    EXPECT_CODE(vertex.get(initial), GDI_ERROR_SIZE_LIMIT);
    EXPECT_CODE(vertex.set(age, 1), GDI_ERROR_DATATYPE);
    EXPECT_CODE(vertex.get(age), GDI_ERROR_DATATYPE);
    EXPECT_CODE(db.prepare(adult), GDI_ERROR_STALE);
}

TEST(CppValues, DatesAndDecimalsTellTheirParts) {
    const gdi::Datetime moment({2024, 2, 29}, {13, 5, 9, 250}, -330);
    const gdi::Date date = moment.date();
    const gdi::Time time = moment.time();
    EXPECT_THAT((std::array{date.year(), date.month(), date.day(), time.hour(), time.minute(), time.second(),
                            time.millisecond(), moment.zone()}),
                ElementsAre(2024, 2, 29, 13, 5, 9, 250, -330));
    EXPECT_TRUE(date < gdi::Date(2024, 3, 1) && time > gdi::Time(13, 5));
    EXPECT_EQ(gdi::Decimal("01.50").text(), "1.5");
    EXPECT_TRUE(gdi::Decimal("1.50") == gdi::Decimal("1.5") && gdi::Decimal("1") != gdi::Decimal());
}
