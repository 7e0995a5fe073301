// Puts the generator's Kronecker graph into GDI-RMA, the reference implementation. "gdi.h" is the reference's here.
//
// Vertex v lives on rank v % ranks. The reference has no bulk load, so each rank writes its own half of every edge with
// an internal call; through GDI_CreateEdge, ranks that load at once would conflict.
#pragma once

#include <mpi.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <span>
#include <string>
#include <vector>

#include "gdi/bulk/kronecker.hpp"

extern "C" {
#include "gda_lightweight_edges.h"
#include "gdi.h"
}

namespace peer {

[[noreturn]] inline void give_up(const std::string& reason) {
    std::fprintf(stderr, "%s\n", reason.c_str());
    MPI_Abort(MPI_COMM_WORLD, 1);
    std::abort();
}

inline void insist(int code, const char* step) {
    if (code != GDI_SUCCESS) give_up(std::string(step) + " failed in the reference with code " + std::to_string(code));
}

inline uint64_t number_from(const char* text, uint64_t least, uint64_t most, const char* what) {
    char* end = nullptr;
    const uint64_t value = std::strtoull(text, &end, 10);
    if (end != text && *end == 0 && value >= least && value <= most) return value;
    give_up(std::string(what) + " must be from " + std::to_string(least) + " to " + std::to_string(most));
}

class World {
public:
    World(int& argc, char**& argv) {
        MPI_Init(&argc, &argv);
        MPI_Comm_rank(MPI_COMM_WORLD, &rank);
        MPI_Comm_size(MPI_COMM_WORLD, &ranks);
        insist(GDI_Init(&argc, &argv), "GDI_Init");
    }
    ~World() {
        GDI_Finalize();
        MPI_Finalize();
    }
    World(const World&) = delete;
    World& operator=(const World&) = delete;

    int rank = 0;
    int ranks = 1;
};

// The reference's index tells IDs apart by their first seven bytes, which is seven decimal digits.
constexpr uint64_t kMostScale = 22;

class Graph {
public:
    Graph(const World& world, uint64_t scale) : rank_(world.rank), ranks_(world.ranks), scale_(scale) {}

    uint64_t vertices() const { return uint64_t{1} << scale_; }
    uint64_t edges() const { return kEdgeFactor * vertices(); }

    // An empty database with room for the graph and as many more blocks on each rank. Its index grows with that room.
    GDI_Database create_database(uint64_t spare_blocks) const {
        GDA_Init_params parameters{};
        parameters.comm = MPI_COMM_WORLD;
        parameters.block_size = kBlockSize;
        parameters.memory_size = static_cast<MPI_Aint>(kBlockSize * (3 * share() + spare_blocks + 1024));
        GDI_Database database = GDI_DATABASE_NULL;
        insist(GDI_CreateDatabase(&parameters, sizeof parameters, &database), "GDI_CreateDatabase");
        return database;
    }

    // Collective. create_vertex(number, transaction) returns the new vertex. The database's memory is kept in files
    // whose names begin with `stem`, and comes from there the next time, whatever the transport.
    template <class CreateVertex>
    void load(GDI_Database database, const std::string& stem, bool directed, CreateVertex&& create_vertex) const {
        const std::string path = stem + (directed ? "-directed-" : "-undirected-") + std::to_string(scale_) + '-' +
                                 std::to_string(database->memsize) + '-' + std::to_string(rank_) + "of" +
                                 std::to_string(ranks_);
        int kept = std::filesystem::exists(path) ? 1 : 0;
        MPI_Allreduce(MPI_IN_PLACE, &kept, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
        if (kept != 0) {
            restore(database, path);
        } else {
            build(database, directed, create_vertex);
            save(database, path);
        }
        MPI_Barrier(MPI_COMM_WORLD);
    }

private:
    static constexpr uint64_t kEdgeFactor = 16;
    static constexpr uint32_t kBlockSize = 512;

    uint64_t share() const { return (vertices() + ranks_ - 1) / ranks_; }
    uint64_t slot_of(uint64_t vertex) const { return vertex % ranks_ * share() + vertex / ranks_; }

    template <class CreateVertex>
    void build(GDI_Database database, bool directed, CreateVertex&& create_vertex) const {
        GDI_Transaction transaction = GDI_TRANSACTION_NULL;
        insist(GDI_StartTransaction(database, &transaction), "GDI_StartTransaction");
        std::vector<GDI_VertexHolder> holders;
        std::vector<GDI_Vertex_uid> uids(share() * ranks_);
        for (uint64_t vertex = rank_; vertex < vertices(); vertex += ranks_) {
            holders.push_back(create_vertex(vertex, transaction));
            uids[slot_of(vertex)] = *static_cast<GDI_Vertex_uid*>(holders.back()->blocks->data);
        }
        MPI_Allgather(MPI_IN_PLACE, 0, MPI_UINT64_T, uids.data(), static_cast<int>(share()), MPI_UINT64_T,
                      MPI_COMM_WORLD);

        const auto add_half = [&](uint64_t vertex, int way, uint64_t other) {
            if (vertex % ranks_ != rank_) return;
            uint32_t place = 0;
            GDA_LightweightEdgesAddEdge(directed ? way : GDI_EDGE_UNDIRECTED, uids[slot_of(other)],
                                        holders[vertex / ranks_], &place);
        };
        const gdi::bulk::KroneckerEdges ends(static_cast<uint32_t>(scale_), 1);
        for (uint64_t edge = 0; edge < edges(); ++edge) {
            const auto [origin, target] = ends(edge);
            add_half(origin, GDI_EDGE_OUTGOING, target);
            add_half(target, GDI_EDGE_INCOMING, origin);
        }
        insist(GDI_CloseTransaction(&transaction, GDI_TRANSACTION_COMMIT), "the load's commit");
        MPI_Barrier(MPI_COMM_WORLD);
    }

    // All of a rank's windows. They hold offsets, never addresses.
    static std::array<std::span<char>, 6> memory_of(GDI_Database database) {
        const auto part = [](void* base, size_t size) { return std::span(static_cast<char*>(base), size); };
        const GDA_RMAHashMap_desc_t& index = *database->internal_index;
        return {part(database->win_blocks_baseptr, database->win_blocks_size),
                part(database->win_usage_baseptr, database->win_usage_size),
                part(database->win_system_baseptr, database->win_system_size),
                part(index.table, index.table_size_local * sizeof(uint64_t)),
                part(index.heap, index.heap_size_local * 4 * sizeof(uint64_t)),
                part(index.heap_counter, 2 * sizeof(uint64_t))};
    }

    static void save(GDI_Database database, const std::string& path) {
        std::ofstream file(path + ".part", std::ios::binary);
        for (const auto part : memory_of(database)) file.write(part.data(), std::ssize(part));
        file.close();
        if (!file || std::rename((path + ".part").c_str(), path.c_str()) != 0) give_up("cannot write " + path);
    }

    static void restore(GDI_Database database, const std::string& path) {
        std::ifstream file(path, std::ios::binary);
        for (const auto part : memory_of(database)) file.read(part.data(), std::ssize(part));
        if (!file || file.peek() != EOF) give_up(path + " does not fit this build of the reference; remove it");
    }

    uint64_t rank_;
    uint64_t ranks_;
    uint64_t scale_;
};

}  // namespace peer
