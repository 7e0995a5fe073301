// One process's whole life with the library.
#include <gtest/gtest.h>

#include "gdix.h"

TEST(Lifecycle, CallsWorkBetweenInitAndFinalizeOnlyAndFinalizeFreesWhatIsLeft) {
    GDI_Database db = GDI_DATABASE_NULL;
    GDI_Transaction transaction = GDI_TRANSACTION_NULL;
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    EXPECT_EQ(GDI_CreateDatabase(nullptr, 0, &db), GDI_ERROR_OTHER);
    EXPECT_EQ(GDI_Finalize(), GDI_ERROR_OTHER);

    ASSERT_EQ(GDI_Init(nullptr, nullptr), GDI_SUCCESS);
    EXPECT_EQ(GDI_Init(nullptr, nullptr), GDI_ERROR_OTHER);
    EXPECT_EQ(GDI_CreateDatabase(nullptr, 0, &db), GDI_SUCCESS);
    EXPECT_EQ(GDI_StartTransaction(db, &transaction), GDI_SUCCESS);
    EXPECT_EQ(GDI_CreateVertex("a", 1, transaction, &vertex), GDI_SUCCESS);
    EXPECT_EQ(GDI_Finalize(), GDI_SUCCESS);

    EXPECT_EQ(GDI_FreeVertex(&vertex), GDI_ERROR_OTHER);
    EXPECT_EQ(GDI_Init(nullptr, nullptr), GDI_ERROR_OTHER);
}
