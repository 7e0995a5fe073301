// The extensions that make projections, and open them to users' own algorithms.
#include "analytics/results/write_back.hpp"
#include "api/params.hpp"
#include "api/projection_calls.hpp"
#include "api/results.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/datatypes/numbers.hpp"

using namespace gdi;
using namespace gdi::api;

Status gdi::api::resolve(Session& session, GDIX_Projection handle, OpenDatabase*& owner, const OpenProjection*& open) {
    const Handle parts = Handle::of(handle);
    owner = parts.kind == Kind::projection ? session.database_of(parts) : nullptr;
    open = owner != nullptr ? owner->projections.find(parts.item) : nullptr;
    return open != nullptr ? Status() : bad_handle(GDI_ERROR_ARGUMENT, "projection", handle);
}

Status gdi::api::require_collective(Session& session, const OpenDatabase& database, GDI_Transaction transaction) {
    OpenTransaction* open = nullptr;
    GDI_TRY(resolve(session, transaction, open));
    if (open->owner != &database) return foreign("transaction");
    if (open->transaction->mode() == ReadMode::collective) return {};
    return error(GDI_ERROR_WRONG_TYPE, "this call needs a collective transaction");
}

namespace {

struct ProjectionRequest {
    OpenDatabase* owner = nullptr;
    analytics::Selection selection;
    analytics::Partition partition{};

    Status read(Session& session, const GDIX_ProjectionParams* given, size_t size, GDI_Transaction transaction) {
        OpenTransaction* open = nullptr;
        GDI_TRY(resolve(session, transaction, open));
        owner = open->owner;
        if (open->transaction->mode() != ReadMode::collective) {
            return error(GDI_ERROR_WRONG_TYPE, "only a collective transaction can make a projection");
        }
        if (given == nullptr) return size == 0 ? Status() : null_argument("params", GDI_ERROR_BUFFER);
        GDIX_ProjectionParams params = GDIX_PROJECTION_PARAMS_INIT;
        constexpr size_t kOldestSize = offsetof(GDIX_ProjectionParams, partition) + sizeof params.partition;
        GDI_TRY(copy_params("GDIX_ProjectionParams", bytes_at(given, size), kOldestSize, mutable_bytes_of(params)));

        if (params.partition != GDIX_PARTITION_1D && params.partition != GDIX_PARTITION_2D) {
            return error(GDI_ERROR_STATE, "the partition is {}; pass GDIX_PARTITION_1D or GDIX_PARTITION_2D",
                         params.partition);
        }
        if (params.partition == GDIX_PARTITION_2D) partition = analytics::Partition::by_edge;
        if (params.weight != GDI_PROPERTY_TYPE_NULL) {
            const PropertyType* type = nullptr;
            GDI_TRY(resolve_in(session, *owner, params.weight, type));
            selection.weight = type->id;
        }
        GDI_TRY(read_labels(session, params.vertex_labels, params.vertex_label_count, selection.vertices));
        return read_labels(session, params.edge_labels, params.edge_label_count, selection.edges);
    }

    Status read_labels(Session& session, const GDI_Label* handles, size_t count, analytics::AnyLabel& labels) const {
        if (count > 0) GDI_TRY(require(handles, "labels"));
        for (GDI_Label handle : std::span(handles, count)) {
            const Label* label = nullptr;
            GDI_TRY(resolve_in(session, *owner, handle, label));
            labels.add(label->id);
        }
        return {};
    }

    Arguments arguments() const {
        Arguments all;
        all.add(partition).add(selection.weight.value_or(PropertyId{}));
        return all.add_bytes(std::as_bytes(selection.vertices.labels()))
            .add_bytes(std::as_bytes(selection.edges.labels()));
    }
};

// `work` takes the database and the OpenProjection.
template <class Work>
int call_projection_locally(GDIX_Projection handle, Work&& work) {
    return call([&](Session& session) -> Status {
        OpenDatabase* owner = nullptr;
        const OpenProjection* open = nullptr;
        GDI_TRY(resolve(session, handle, owner, open));
        return work(*owner, *open);
    });
}

// The parts of a row lie in the order outgoing, undirected, incoming.
Status arcs_facing(const analytics::Adjacency& adjacency, analytics::Index vertex, int orientation,
                   analytics::Adjacency::Arcs& arcs) {
    const auto has = [&](int kind) { return (orientation & kind) != 0; };
    GDI_TRY(check_orientation(orientation));
    if (orientation == (GDI_EDGE_INCOMING | GDI_EDGE_OUTGOING)) {
        return error(GDI_ERROR_EDGE_ORIENTATION,
                     "incoming and outgoing edges do not lie together; ask for each, or add GDI_EDGE_UNDIRECTED");
    }
    const analytics::Adjacency::Arcs out = adjacency.arcs(vertex, analytics::Direction::out);
    const analytics::Adjacency::Arcs in = adjacency.arcs(vertex, analytics::Direction::in);
    arcs = has(GDI_EDGE_UNDIRECTED) ? analytics::Adjacency::Arcs{in.first, out.last}
                                    : analytics::Adjacency::Arcs{out.last, in.first};
    if (has(GDI_EDGE_OUTGOING)) arcs.first = out.first;
    if (has(GDI_EDGE_INCOMING)) arcs.last = in.last;
    return {};
}

Status check_rows(const ProjectionCall& context, const void* rows, size_t width, GDI_Datatype type) {
    const Datatype* datatype = find_datatype(type);
    if (datatype == nullptr) return error(GDI_ERROR_DATATYPE, "{} is not a datatype", type);
    if (width > kMaxRecordsSize / datatype->size) return error(GDI_ERROR_COUNT, "the width {} is too large", width);
    return width == 0 ? Status() : context.require_array(rows, "rows");
}

template <class T>
void reduce_ghosts(const analytics::Projection& projection, T* rows, size_t width, int op) {
    const auto combine = [op](T a, T b) -> T {
        if (op != GDIX_SUM) return op == GDIX_MIN ? std::min(a, b) : std::max(a, b);
        if constexpr (std::is_integral_v<T>) return static_cast<T>(static_cast<uint64_t>(a) + static_cast<uint64_t>(b));
        return static_cast<T>(a + b);
    };
    projection.push(rows, combine, width);
}

}  // namespace

int GDIX_CreateProjection(const GDIX_ProjectionParams* params, size_t size, GDI_Transaction transaction,
                          GDIX_Projection* projection) {
    return call_among_ranks("GDIX_CreateProjection", [&](Session& session) -> Status {
        ProjectionRequest request;
        Status checked = require(projection, "projection");
        if (checked.ok()) checked = request.read(session, params, size, transaction);
        if (checked.ok() && request.owner->projections.room() == 0) {
            checked = error(GDI_ERROR_RESOURCE, "there are too many projections; free some");
        }
        GDI_TRY(enter_collective(session, "GDIX_CreateProjection", checked, request.arguments()));
        OpenDatabase& owner = *request.owner;
        GDI_TRY(owner.database->require_same("GDIX_CreateProjection"));

        OpenProjection open{nullptr, request.partition, request.selection.weight.has_value()};
        GDI_TRY(owner.latest_projection.get(*owner.database, request.selection, open.projection));
        // The only part that reads the database, and so cannot wait until it is needed.
        open.projection->id_order();
        *projection = owner.handle(Kind::projection, owner.projections.add(std::move(open))).as<GDIX_Projection>();
        return {};
    });
}

int GDIX_FreeProjection(GDIX_Projection* projection) {
    return call_projection_locally(projection != nullptr ? *projection : nullptr,
                                   [&](OpenDatabase& owner, const OpenProjection&) {
                                       owner.projections.remove(Handle::of(std::exchange(*projection, nullptr)).item);
                                       return Status();
                                   });
}

int GDIX_GetSizeOfProjection(size_t* vertex_count, size_t* ghost_count, GDIX_Projection projection) {
    return call_projection_locally(projection, [&](OpenDatabase&, const OpenProjection& open) {
        if (vertex_count != nullptr) *vertex_count = open.projection->size();
        if (ghost_count != nullptr) *ghost_count = open.projection->halo().size();
        return Status();
    });
}

int GDIX_GetVerticesOfProjection(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount,
                                 GDIX_Projection projection) {
    return call_projection_locally(projection, [&](OpenDatabase& owner, const OpenProjection& open) {
        ArrayResult result(array_of_uids, count, resultcount);
        for (analytics::Index vertex = 0; vertex < open.projection->size(); ++vertex) {
            result.add(owner.uid(open.projection->pointer(vertex)));
        }
        return result.finish();
    });
}

int GDIX_GetEdgesOfProjection(const uint32_t** neighbors, const double** weights, size_t* count, int edge_orientation,
                              size_t vertex, GDIX_Projection projection) {
    return call_projection_locally(projection, [&](OpenDatabase&, const OpenProjection& open) -> Status {
        GDI_TRY(require(neighbors, "neighbors"));
        GDI_TRY(require(count, "count"));
        if (weights != nullptr) GDI_TRY(open.require_weights());
        if (vertex >= open.projection->size()) {
            return error(GDI_ERROR_RANGE, "there is no vertex {}; this rank has {}", vertex, open.projection->size());
        }
        const analytics::Adjacency& adjacency = open.projection->adjacency();
        analytics::Adjacency::Arcs arcs{};
        GDI_TRY(arcs_facing(adjacency, static_cast<analytics::Index>(vertex), edge_orientation, arcs));
        *neighbors = adjacency.neighbours.data() + arcs.first;
        if (weights != nullptr) *weights = adjacency.weights.data() + arcs.first;
        *count = arcs.size();
        return {};
    });
}

int GDIX_UpdateGhosts(void* rows, size_t width, GDI_Datatype type, GDIX_Projection projection) {
    const auto check = [&](const ProjectionCall& context) { return check_rows(context, rows, width, type); };
    const auto work = [&](const ProjectionCall& context) {
        context.projection.pull(static_cast<std::byte*>(rows), width * find_datatype(type)->size);
        return Status();
    };
    return call_projection("GDIX_UpdateGhosts", projection, check, work, width, type);
}

int GDIX_ReduceGhosts(void* rows, size_t width, GDI_Datatype type, int op, GDIX_Projection projection) {
    const auto check = [&](const ProjectionCall& context) -> Status {
        GDI_TRY(check_rows(context, rows, width, type));
        return check_reduction(type, op);
    };
    const auto work = [&](const ProjectionCall& context) {
        with_number_type(type,
                         [&]<class T>(T) { reduce_ghosts(context.projection, static_cast<T*>(rows), width, op); });
        return Status();
    };
    return call_projection("GDIX_ReduceGhosts", projection, check, work, width, type, op);
}

int GDIX_SetPropertyOfProjection(const void* rows, size_t width, GDI_PropertyType ptype, GDIX_Projection projection) {
    const PropertyType* type = nullptr;
    const auto check = [&](const ProjectionCall& context) -> Status {
        GDI_TRY(resolve_in(context.session, context.owner, ptype, type));
        return check_rows(context, rows, width, type->datatype);
    };
    const auto work = [&](const ProjectionCall& context) {
        const size_t size = width * type->element_size;
        return write_property(context.projection, *type, [&](analytics::Index vertex) {
            return Bytes(static_cast<const std::byte*>(rows) + vertex * size, size);
        });
    };
    return call_projection("GDIX_SetPropertyOfProjection", projection, check, work, width, ptype);
}
