/* A first program: rank 0 stores two people who know each other, and the last rank reads one of them back. */
#include <gdix.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(int code) {
    char message[GDI_MAX_ERROR_STRING];
    size_t length;
    if (code <= GDI_WARNING_OTHER) return;
    GDIX_GetLastError(message, sizeof message, &length);
    fprintf(stderr, "first: %s\n", message);
    exit(EXIT_FAILURE);
}

static GDI_VertexHolder add_person(const char* id, int32_t years, GDI_Label person, GDI_PropertyType age,
                                   GDI_Transaction transaction) {
    GDI_VertexHolder vertex;
    check(GDI_CreateVertex(id, strlen(id), transaction, &vertex));
    check(GDI_AddLabelToVertex(person, vertex));
    check(GDI_AddPropertyToVertex(&years, 1, age, vertex));
    return vertex;
}

static void write_people(GDI_Database db, GDI_Label person, GDI_PropertyType age) {
    GDI_Transaction transaction;
    GDI_VertexHolder alice, bob;
    GDI_EdgeHolder edge;
    check(GDI_StartTransaction(db, &transaction));
    alice = add_person("alice", 34, person, age, transaction);
    bob = add_person("bob", 27, person, age, transaction);
    check(GDI_CreateEdge(GDI_EDGE_UNDIRECTED, alice, bob, &edge));
    check(GDI_CloseTransaction(&transaction, GDI_TRANSACTION_COMMIT));
}

static void print_person(const char* id, GDI_Database db, GDI_Label person, GDI_PropertyType age) {
    GDI_Transaction transaction;
    GDI_Vertex_uid uid;
    GDI_VertexHolder vertex;
    bool found;
    int32_t years = 0;
    size_t elements, neighbours = 0;
    check(GDI_StartTransaction(db, &transaction));
    check(GDI_TranslateVertexID(&found, &uid, person, id, strlen(id), transaction));
    if (found) {
        check(GDI_AssociateVertex(uid, transaction, &vertex));
        check(GDI_GetPropertiesOfVertex(&years, 1, &elements, NULL, 0, NULL, age, vertex));
        /* Without an array, the call only counts. */
        check(GDI_GetNeighborVerticesOfVertex(NULL, 0, &neighbours, GDI_CONSTRAINT_NULL, GDI_EDGE_UNDIRECTED, vertex));
    }
    /* What a transaction has read is certain once it has committed. */
    check(GDI_CloseTransaction(&transaction, GDI_TRANSACTION_COMMIT));
    if (found) printf("%s is %d and knows %zu other\n", id, (int)years, neighbours);
}

int main(int argc, char** argv) {
    GDI_Database db;
    GDI_Label person;
    GDI_PropertyType age;
    int rank, size;

    /* All ranks make these calls together. */
    check(GDI_Init(&argc, &argv));
    check(GDI_CreateDatabase(NULL, 0, &db));
    check(GDI_CreateLabel("Person", db, &person));
    check(GDI_CreatePropertyType("age", GDI_SINGLE_ENTITY, GDI_INT32_T, GDI_FIXED_SIZE, 1, db, &age));

    /* A transaction belongs to one rank, and reaches the vertices of all. */
    check(GDIX_GetRank(&rank));
    check(GDIX_GetSize(&size));
    if (rank == 0) write_people(db, person, age);
    check(GDIX_Barrier());
    if (rank == size - 1) print_person("alice", db, person, age);

    check(GDI_FreeDatabase(&db));
    check(GDI_Finalize());
    return EXIT_SUCCESS;
}
