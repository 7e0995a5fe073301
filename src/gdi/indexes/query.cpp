#include "gdi/indexes/query.hpp"

#include <algorithm>

#include "gdi/indexes/plan.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::indexes {
namespace {

bool accepts(const Query& query, const Attributes& attributes) {
    return query.index.definition.covers(attributes) &&
           (query.constraint == nullptr || query.constraint->matches(attributes));
}

void scan_trees(Database& database, const Query& query, std::vector<EdgeName>& candidates) {
    const fabric::Job& job = database.job();
    std::vector<Rank> trees;
    for (uint32_t rank = 0; rank < job.size() && !query.local; ++rank) trees.push_back(static_cast<Rank>(rank));
    if (query.local) trees.push_back(job.rank());
    const std::vector<Range> ranges = plan_ranges(query.index, query.subject, database.catalog(), query.constraint);
    query.index.forest->scan(trees, ranges, [&](Rank tree, const Cell& cell) {
        candidates.push_back({bgdl::Pointer(tree, cell.block()), cell.slot()});
    });
}

void add_own_changes(Transaction& transaction, const Query& query, std::vector<EdgeName>& candidates) {
    const auto add = [&](const Element& element, EdgeName name) {
        const bool is_local = name.origin.rank() == transaction.database().job().rank();
        if (!element.deleted && (is_local || !query.local)) candidates.push_back(name);
    };
    if (query.subject == Subject::vertices) {
        for (const Vertex* vertex : transaction.vertices().changed()) add(*vertex, {vertex->pointer, 0});
    } else {
        for (const Edge* edge : transaction.edges().changed()) add(*edge, edge->name());
    }
}

Status check_vertices(Transaction& transaction, const Query& query, std::span<const EdgeName> candidates,
                      std::vector<EdgeName>& matches) {
    std::vector<bgdl::Pointer> pointers;
    pointers.reserve(candidates.size());
    for (const EdgeName candidate : candidates) pointers.push_back(candidate.origin);
    std::vector<Vertex*> vertices;
    GDI_TRY(transaction.vertices().hold_all(pointers, vertices));
    if (!query.index.definition.properties.empty() ||
        (query.constraint != nullptr && query.constraint->reads_properties())) {
        GDI_TRY(transaction.vertices().load_sections(vertices, kProperties));
    }
    for (const Vertex* vertex : vertices) {
        if (vertex != nullptr && accepts(query, vertex->attributes())) matches.push_back({vertex->pointer, 0});
    }
    return {};
}

Status check_edges(Transaction& transaction, const Query& query, std::span<const EdgeName> candidates,
                   std::vector<EdgeName>& matches) {
    std::vector<Edge*> edges;
    GDI_TRY(transaction.edges().hold_all(candidates, edges));
    for (const Edge* edge : edges) {
        if (edge != nullptr && accepts(query, edge->attributes())) matches.push_back(edge->name());
    }
    return {};
}

// For a collective transaction, whose queries are large, and which needs no holder to remember what it read.
void check_in_place(const bgdl::Pool& pool, const Query& query, std::span<const EdgeName> candidates,
                    std::vector<EdgeName>& matches) {
    LocalVertex vertex(pool);
    for (size_t i = 0; i < candidates.size(); ++i) {
        if (i == 0 || candidates[i].origin != vertex.pointer()) vertex.open(candidates[i].origin.block());
        Attributes attributes;
        if (query.subject == Subject::vertices) {
            attributes = vertex.attributes();
        } else {
            attributes.identity = attributes.properties = vertex.edge_records(vertex.entry_at(candidates[i].slot));
        }
        if (accepts(query, attributes)) matches.push_back(candidates[i]);
    }
}

}  // namespace

Status run_query(Transaction& transaction, const Query& query, std::vector<EdgeName>& matches) {
    matches.clear();
    if (query.index.lacks_room()) {
        return error(GDI_ERROR_NO_MEMORY,
                     "the pool had no room to rebuild this index; delete data, then add one of its labels or property "
                     "types to it again");
    }
    if (query.index.definition.covers_nothing()) return {};

    std::vector<EdgeName> candidates;
    scan_trees(transaction.database(), query, candidates);
    add_own_changes(transaction, query, candidates);
    std::sort(candidates.begin(), candidates.end());
    candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());

    // While nobody commits, an index has exactly the cells of the graph.
    if (transaction.mode() == ReadMode::collective && query.constraint == nullptr) {
        matches = std::move(candidates);
    } else if (transaction.mode() == ReadMode::collective && query.local) {
        check_in_place(transaction.database().pool(), query, candidates, matches);
    } else {
        return (query.subject == Subject::vertices ? check_vertices : check_edges)(transaction, query, candidates,
                                                                                   matches);
    }
    return {};
}

}  // namespace gdi::indexes
