#include "cpp/fixture.hpp"

TEST_F(Cpp, AnIndexFindsVerticesAndEdgesOnAllRanksOrOnThisOne) {
    const gdi::Index index = db.create_index(gdi::IndexType::btree, {person}, {age});
    index.add({knows});
    EXPECT_EQ(index.type(), gdi::IndexType::btree);
    EXPECT_THAT(index.labels(), UnorderedElementsAre(person, knows));
    EXPECT_EQ(index.property_types().at(0).name(), "age");
    EXPECT_THAT(db.indexes(), ElementsAre(index));
    db.transact([&](gdi::Transaction& tx) {
        tx.create(person, own("young"))
            .set(age, 20)
            .connect(tx.create(person, own("old")).set(age, 60), knows)
            .set(age, 5);
    });

    const auto ranks = static_cast<size_t>(gdi::ranks());
    auto tx = db.begin_collective();
    EXPECT_THAT(ids_of(tx.vertices(index, age > 30)), testing::Contains(own("old")));
    EXPECT_EQ(tx.vertices(index, age > 30).size(), ranks);
    EXPECT_EQ(tx.edges(index, age == 5).size(), ranks);
    EXPECT_EQ(gdi::allreduce(tx.local_vertices(index).size()), 2 * ranks);
    EXPECT_EQ(gdi::allreduce(tx.local_edges(index).size()), ranks);
    tx.commit();

    index.remove({knows});
    EXPECT_THAT(index.labels(), ElementsAre(person));
    db.drop(index);
    EXPECT_CODE(index.type(), GDI_ERROR_INDEX);
}
