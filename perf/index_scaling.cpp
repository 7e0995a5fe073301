// How the cost of a selective index query grows with the graph: ten vertices out of 100,000 and out of 1,000,000.
//
//     build/gdi run -n 2 -- build/perf/index_scaling
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include "gdix.h"
#include "samples.hpp"

namespace {

constexpr int64_t kMatches = 10;

void check(int code) {
    if (code != GDI_SUCCESS) throw std::runtime_error("a call failed with code " + std::to_string(code));
}

// Vertex i has the serial i, and shares its group with nine vertices far from it.
class Sample {
public:
    explicit Sample(int64_t vertices) : vertices_(vertices) {
        check(GDI_CreateDatabase(nullptr, 0, &db_));
        check(GDI_CreatePropertyType("serial", GDI_SINGLE_ENTITY, GDI_INT64_T, GDI_FIXED_SIZE, 1, db_, &serial_));
        check(GDI_CreatePropertyType("group", GDI_SINGLE_ENTITY, GDI_INT64_T, GDI_FIXED_SIZE, 1, db_, &group_));
        check(GDI_CreateIndex(0, GDI_INDEXTYPE_HASHTABLE, db_, &hash));
        check(GDI_CreateIndex(0, GDI_INDEXTYPE_BTREE, db_, &btree));
        check(GDI_AddPropertyTypeToIndex(group_, hash));
        check(GDI_AddPropertyTypeToIndex(group_, btree));
        check(GDI_AddPropertyTypeToIndex(serial_, btree));
        int rank = 0;
        check(GDIX_GetRank(&rank));
        for (int64_t first = 0; rank == 0 && first < vertices; first += 1000) add_vertices(first, first + 1000);
        check(GDIX_Barrier());
    }

    // Of one whole transaction, averaged over queries for random values.
    double microseconds(GDI_Index index, bool range) {
        std::vector<GDI_Constraint> constraints(2000);
        for (GDI_Constraint& constraint : constraints) constraint = random_constraint(range);
        const auto began = std::chrono::steady_clock::now();
        for (GDI_Constraint constraint : constraints) {
            GDI_Transaction transaction = GDI_TRANSACTION_NULL;
            std::array<GDI_Vertex_uid, kMatches> uids{};
            size_t count = 0;
            check(GDI_StartTransaction(db_, &transaction));
            check(GDI_GetVerticesOfIndex(uids.data(), uids.size(), &count, constraint, index, transaction));
            check(GDI_CloseTransaction(&transaction, GDI_TRANSACTION_COMMIT));
            if (count != uids.size()) throw std::runtime_error("a query missed vertices");
        }
        const std::chrono::duration<double, std::micro> taken = std::chrono::steady_clock::now() - began;
        for (GDI_Constraint& constraint : constraints) check(GDI_FreeConstraint(&constraint));
        return taken.count() / static_cast<double>(constraints.size());
    }

    GDI_Index hash = GDI_INDEX_NULL;
    GDI_Index btree = GDI_INDEX_NULL;

private:
    void add_vertices(int64_t first, int64_t end) {
        GDI_Transaction transaction = GDI_TRANSACTION_NULL;
        check(GDI_StartTransaction(db_, &transaction));
        for (int64_t serial = first; serial < end; ++serial) {
            GDI_VertexHolder vertex = GDI_VERTEX_NULL;
            const int64_t group = serial % (vertices_ / kMatches);
            check(GDI_CreateVertex(&serial, sizeof serial, transaction, &vertex));
            check(GDI_SetPropertyOfVertex(&serial, 1, serial_, vertex));
            check(GDI_SetPropertyOfVertex(&group, 1, group_, vertex));
        }
        check(GDI_CloseTransaction(&transaction, GDI_TRANSACTION_COMMIT));
    }

    GDI_Constraint random_constraint(bool range) {
        GDI_Subconstraint all = GDI_SUBCONSTRAINT_NULL;
        GDI_Constraint constraint = GDI_CONSTRAINT_NULL;
        const int64_t group = std::uniform_int_distribution<int64_t>(0, vertices_ / kMatches - 1)(random_);
        const int64_t first = group * kMatches;
        const int64_t end = first + kMatches;
        check(GDI_CreateSubconstraint(db_, &all));
        if (range) {
            check(GDI_AddPropertyConditionToSubconstraint(serial_, GDI_EQGREATER, &first, 1, all));
            check(GDI_AddPropertyConditionToSubconstraint(serial_, GDI_SMALLER, &end, 1, all));
        } else {
            check(GDI_AddPropertyConditionToSubconstraint(group_, GDI_EQUAL, &group, 1, all));
        }
        check(GDI_CreateConstraint(db_, &constraint));
        check(GDI_AddSubconstraintToConstraint(all, constraint));
        check(GDI_FreeSubconstraint(&all));
        return constraint;
    }

    int64_t vertices_;
    GDI_Database db_ = GDI_DATABASE_NULL;
    GDI_PropertyType serial_ = GDI_PROPERTY_TYPE_NULL;
    GDI_PropertyType group_ = GDI_PROPERTY_TYPE_NULL;
    std::mt19937_64 random_;
};

void compare(const std::string& name, Sample& small, Sample& large, GDI_Index Sample::* index, bool range) {
    std::vector<double> few(9);
    std::vector<double> many(9);
    for (size_t round = 0; round < few.size(); ++round) {
        few[round] = small.microseconds(small.*index, range);
        many[round] = large.microseconds(large.*index, range);
    }
    perf::print_samples(name + " among 100,000, microseconds", few);
    perf::print_samples(name + " among 1,000,000, microseconds", many);
}

}  // namespace

int main() {
    try {
        int rank = 0;
        check(GDI_Init(nullptr, nullptr));
        check(GDIX_GetRank(&rank));
        Sample small(100'000);
        Sample large(1'000'000);
        if (rank == 0) {
            compare("hash, equality", small, large, &Sample::hash, false);
            compare("B-tree, equality", small, large, &Sample::btree, false);
            compare("B-tree, range", small, large, &Sample::btree, true);
        }
        return GDI_Finalize();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "index_scaling: %s\n", error.what());
        return 1;
    }
}
