#include "cpp/fixture.hpp"

namespace {

// The windows start on 1 January, 10 April and 19 July of a leap year.
class CppBi2 : public Cpp {
protected:
    CppBi2() {
        if (gdi::rank() == 0) db.transact([&](gdi::Transaction& tx) { add_network(tx); });
        gdi::barrier();
    }

    void add_network(gdi::Transaction& tx) const {
        const gdi::Vertex music = tx.create(tag_class).set(name, "Music");
        const gdi::Vertex sport = tx.create(tag_class).set(name, "Sport");
        const auto add_tag = [&](const std::string& called, gdi::Vertex of) {
            const gdi::Vertex made = tx.create(tag, called).set(name, called);
            made.connect(of, has_type);
            return made;
        };
        const auto add = [&](gdi::Label kind, gdi::Vertex about, gdi::Datetime when) {
            const gdi::Vertex made = tx.create(kind).set(created, when);
            made.connect(about, has_tag);
            return made;
        };
        const gdi::Vertex jazz = add_tag("jazz", music);
        const gdi::Vertex folk = add_tag("folk", music);
        add_tag("Unsung", music).connect(music, has_type);
        const gdi::Time last(23, 59, 59, 999);

        add(message, jazz, {{2011, 12, 31}, last});
        add(message, jazz, {{2012, 1, 1}, {}}).connect(jazz, has_tag);
        add(message, jazz, {{2012, 4, 9}, last});
        add(message, jazz, {{2012, 4, 10}, {5, 29}, 530});
        add(message, jazz, {{2012, 4, 10}, {}}).connect(folk, has_tag);
        add(message, folk, {{2012, 4, 9}, {20, 30}, -330});
        add(message, folk, {{2012, 7, 18}, last});
        add(message, folk, {{2012, 7, 19}, {}});
        add(message, add_tag("golf", sport), {{2012, 2, 29}, {}}).connect(jazz, knows);
        add(forum, jazz, {{2012, 2, 2}, {}});
        tx.create(message).connect(jazz, has_tag);
    }

    void expect_rows() const {
        EXPECT_THAT(gdi::bi2(db, {2012, 1, 1}, "Music"),
                    ElementsAre(gdi::TagCounts{"folk", 0, 3}, gdi::TagCounts{"jazz", 3, 1}, gdi::TagCounts{"Unsung"}));
        EXPECT_THAT(gdi::bi2(db, {60000, 1, 1}, "Music", 2),
                    ElementsAre(gdi::TagCounts{"Unsung"}, gdi::TagCounts{"folk"}));
        EXPECT_CODE(gdi::bi2(db, {2012, 1, 1}, "jazz"), GDI_ERROR_VERTEX);
    }

    gdi::Label tag_class = db.label("TagClass");
    gdi::Label tag = db.label("Tag");
    gdi::Label message = db.label("Message");
    gdi::Label forum = db.label("Forum");
    gdi::Label has_type = db.label("hasType");
    gdi::Label has_tag = db.label("hasTag");
    gdi::Property<gdi::Datetime> created = db.property<gdi::Datetime>("creationDate");
};

TEST_F(CppBi2, CountsEachMessageOnceInItsWindowWithAnyIndexes) {
    expect_rows();
    EXPECT_THAT(db.indexes(), IsEmpty());
    // This one holds no class, since none has an age.
    db.create_index(gdi::IndexType::btree, {tag_class}, {age});
    expect_rows();
    db.create_index(gdi::IndexType::hash, {tag, tag_class}, {name});
    expect_rows();
}

TEST_F(CppBi2, RefusesWrongCallsAndOtherSchemas) {
    GDI_Date date;
    size_t count = 0;
    gdi::check(GDI_SetDate(2012, 1, 1, &date));
    EXPECT_EQ(GDIX_BI2(nullptr, 0, &count, &date, "Music", db.handle(), db.begin().handle()), GDI_ERROR_WRONG_TYPE);
    EXPECT_EQ(GDIX_BI2(nullptr, 1, &count, &date, "Music", db.handle(), db.begin_collective().handle()),
              GDI_ERROR_BUFFER);
    EXPECT_CODE(gdi::bi2(db, {2012, 1, 1 + gdi::rank()}, "Music"), gdi::ranks() > 1 ? GDI_ERROR_NOT_SAME : GDI_SUCCESS);

    db.drop(created);
    EXPECT_CODE(gdi::bi2(db, {2012, 1, 1}, "Music"), GDI_ERROR_NO_PROPERTY);
    db.property<int>("creationDate");
    EXPECT_CODE(gdi::bi2(db, {2012, 1, 1}, "Music"), GDI_ERROR_PROPERTY_TYPE);
    db.drop(tag);
    EXPECT_CODE(gdi::bi2(db, {2012, 1, 1}, "Music"), GDI_ERROR_LABEL);
}

}  // namespace
