/* GDI-Fabric's extensions to the Graph Database Interface. The conventions of gdi.h hold. */
#ifndef GDIX_H
#define GDIX_H

#include "gdi.h"

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* Errors. All three are transaction-critical. */

/* Another transaction got in the way, and trying again may succeed. This is only ever a cause: the call itself returns
 * GDI_ERROR_TRANSACTION_CRITICAL or GDI_ERROR_TRANSACTION_COMMIT_FAIL. */
#define GDIX_ERROR_CONFLICT 128
/* A rank died or cannot be reached. The job is over: call GDI_Finalize and exit. */
#define GDIX_ERROR_RANK_LOST 129
/* The job or the disk failed in the middle of a commit, which may or may not have taken effect. Reopening tells. */
#define GDIX_ERROR_OUTCOME_UNKNOWN 130

/* The detailed message of this rank's latest warning or error; empty if there was none. GDI_MAX_ERROR_STRING bytes
 * always hold it. */
int GDIX_GetLastError(char* message, size_t length, size_t* resultlength);
/* The code behind that error. For a failed commit it is GDIX_ERROR_CONFLICT or GDI_ERROR_NO_MEMORY, for example. */
int GDIX_GetLastErrorCause(int* cause);

/* Databases */

/* How a transaction protects what it reads. Both modes are serializable, also side by side. */
#define GDIX_READ_OPTIMISTIC 0 /* takes no lock, and validates at commit */
#define GDIX_READ_LOCKING 1    /* holds shared locks, so that writers fail instead */

/* When the commits of a database in a directory reach stable storage. In both modes they survive killed processes. */
#define GDIX_SYNC_EACH_COMMIT 0 /* before the commit returns */
#define GDIX_SYNC_PERIODIC 1    /* ten times a second; a loss of power may take the latest commits, each as a whole */

/* Start from GDIX_DATABASE_PARAMS_INIT. Later releases only append members, for which zero is the default. */
typedef struct {
    size_t block_size;  /* bytes: a multiple of 16, from 128 to 1 MiB */
    size_t memory_size; /* cap per rank in bytes; 0 picks one from the host's memory */
    const char* path;   /* a directory that all ranks see, created or reopened; NULL stays in memory */
    int64_t read_mode;  /* for GDI_StartTransaction */
    int64_t sync_mode;
    int64_t read_only; /* if not 0, the database at path must exist, and is never changed */
} GDIX_DatabaseParams;

#define GDIX_DATABASE_PARAMS_INIT {256, 0, NULL, GDIX_READ_OPTIMISTIC, GDIX_SYNC_EACH_COMMIT, 0}

/* Writes the whole database to its directory and removes the logs, which otherwise grow until it is freed. Collective,
 * with no transaction open. It does nothing for a database in memory. */
int GDIX_Checkpoint(GDI_Database graph_db);

/* Transactions */

/* GDI_StartTransaction with a read mode of its own. */
int GDIX_StartTransaction(GDI_Database graph_db, int read_mode, GDI_Transaction* transaction);

/* Runs body in a transaction and commits that, unless body returns an error or a negative number. After a conflict it
 * backs off and runs body again, soon with locking reads, for up to a minute. So body must bear repeating, and must not
 * close the transaction. Returns what body or the commit last returned. */
typedef int (*GDIX_TransactionBody)(GDI_Transaction transaction, void* context);
int GDIX_RunTransaction(GDI_Database graph_db, GDIX_TransactionBody body, void* context);

/* Vertices and edges */

int GDIX_GetUIDOfVertex(GDI_Vertex_uid* internal_uid, GDI_VertexHolder vertex);
int GDIX_GetUIDOfEdge(GDI_Edge_uid* internal_uid, GDI_EdgeHolder edge);
/* The rank that stores the vertex. */
int GDIX_GetOwnerOfVertex(int* rank, GDI_Vertex_uid internal_uid, GDI_Database graph_db);
/* All vertices that this rank stores. Only in a collective transaction. */
int GDIX_GetLocalVertices(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount,
                          GDI_Transaction transaction);

/* GDI_TranslateVertexID and GDI_AssociateVertex for count vertices, in as many round trips as for one. */
int GDIX_TranslateVertexIDs(bool found_flags[], GDI_Vertex_uid internal_uids[], GDI_Label label,
                            const void* const external_ids[], const size_t sizes[], size_t count,
                            GDI_Transaction transaction);
int GDIX_AssociateVertices(const GDI_Vertex_uid internal_uids[], size_t count, GDI_Transaction transaction,
                           GDI_VertexHolder vertices[]);

/* Names one vertex beyond its transaction and on every rank, and never another. It may be stored or sent as bytes. */
typedef struct {
    uint64_t opaque[3];
} GDIX_Permanent_uid;

int GDIX_GetPermanentUID(GDIX_Permanent_uid* permanent_uid, GDI_VertexHolder vertex);
/* found_flag is false if the vertex has been deleted. Pass only UIDs of vertices whose creation has been committed, or
 * that this transaction has created: for others the answer is false for now, and not validated. */
int GDIX_TranslatePermanentUID(bool* found_flag, GDI_Vertex_uid* internal_uid, GDIX_Permanent_uid permanent_uid,
                               GDI_Transaction transaction);

/* Generated graphs */

/* Start from GDIX_GENERATOR_PARAMS_INIT. Later releases only append members, for which zero is the default. */
typedef struct {
    uint64_t scale;       /* 2^scale vertices, whose IDs are their numbers in decimal; at most 40 */
    uint64_t edge_factor; /* edges per vertex */
    uint64_t seed;
    uint64_t labels;         /* named Label0, Label1 and so on */
    uint64_t property_types; /* named property0, property1 and so on */
    /* How many of those each vertex and edge gets, picked at random; all, if there are no more than that. */
    uint64_t labels_per_vertex;
    uint64_t labels_per_edge;
    uint64_t properties_per_vertex;
    uint64_t properties_per_edge;
    uint64_t property_size; /* of every value, in GDI_BYTEs; 0 gives integers, doubles and texts in turn */
    uint64_t flags;         /* any of the three below */
} GDIX_GeneratorParams;

#define GDIX_GENERATE_WEIGHTS 1 /* each edge has the double property "weight", in (0, 1] */
#define GDIX_GENERATE_UNDIRECTED 2
#define GDIX_GENERATE_DEDUPE 4 /* of the edges with the same ends and label, only the first is kept */

#define GDIX_GENERATOR_PARAMS_INIT {10, 16, 1, 20, 13, 1, 1, 13, 0, 0, 0}

/* Adds a Kronecker graph with the parameters of Graph500, and the labels and property types that the database lacks.
 * One seed gives one graph on any number of ranks. Collective, and all or nothing; size is sizeof *params. */
int GDIX_GenerateGraph(const GDIX_GeneratorParams* params, size_t size, GDI_Database graph_db);

/* Analytics */

/* The other vertices that a path of at most hops edges leads to, the nearer ones first. The path has only edges and
 * vertices that meet their constraints. It works in any transaction, and reads all vertices of one hop together. */
int GDIX_GetKHopNeighbors(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount, size_t hops,
                          GDI_Constraint edge_constraint, GDI_Constraint vertex_constraint, int edge_orientation,
                          GDI_VertexHolder vertex);

/* A compact copy of the graph's shape, spread over the ranks, on which whole-graph algorithms run. It outlives the
 * transaction in which it was made, and later commits do not change it.
 *
 * A rank numbers its vertices from 0. The ghosts follow: their neighbours that other ranks store. */
typedef struct GDIX_Projection_handle* GDIX_Projection;
#define GDIX_PROJECTION_NULL ((GDIX_Projection)0)

/* How GDIX_BFS and GDIX_PageRank spread the edges over the ranks. Results are the same. */
#define GDIX_PARTITION_1D 0 /* with their vertices */
#define GDIX_PARTITION_2D 1 /* over a grid of ranks */

/* Start from GDIX_PROJECTION_PARAMS_INIT. Later releases only append members, for which zero is the default. */
typedef struct {
    const GDI_Label* vertex_labels; /* a vertex needs one of these, if there are any */
    size_t vertex_label_count;
    const GDI_Label* edge_labels; /* likewise for an edge, which also needs both of its vertices */
    size_t edge_label_count;
    GDI_PropertyType weight; /* if not null, each edge needs one value of it: a finite number that is not negative */
    int64_t partition;
} GDIX_ProjectionParams;

#define GDIX_PROJECTION_PARAMS_INIT {NULL, 0, NULL, 0, GDI_PROPERTY_TYPE_NULL, GDIX_PARTITION_1D}

/* Collective, in a collective transaction. size is sizeof *params; (NULL, 0) takes the whole graph. The database keeps
 * its latest projection, so asking for the same again costs nothing until a commit changes the graph. */
int GDIX_CreateProjection(const GDIX_ProjectionParams* params, size_t size, GDI_Transaction transaction,
                          GDIX_Projection* projection);
int GDIX_FreeProjection(GDIX_Projection* projection);
int GDIX_GetSizeOfProjection(size_t* vertex_count, size_t* ghost_count, GDIX_Projection projection);
/* By number, without the ghosts. They hold in any transaction until a commit deletes the vertex. */
int GDIX_GetVerticesOfProjection(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount,
                                 GDIX_Projection projection);
/* Points at the number at the other end of each of a vertex's edges and, unless weights is null, at their weights. Both
 * arrays last as long as the projection. GDI_EDGE_INCOMING and GDI_EDGE_OUTGOING combine only with the third kind. */
int GDIX_GetEdgesOfProjection(const uint32_t** neighbors, const double** weights, size_t* count, int edge_orientation,
                              size_t vertex, GDIX_Projection projection);

/* The rest are collective. rows has width elements for each vertex and then for each ghost. The first call copies each
 * vertex's row to its ghosts. The second combines the rows of its ghosts into it, with GDIX_SUM, _MIN or _MAX. */
int GDIX_UpdateGhosts(void* rows, size_t width, GDI_Datatype type, GDIX_Projection projection);
int GDIX_ReduceGhosts(void* rows, size_t width, GDI_Datatype type, int op, GDIX_Projection projection);

/* The algorithms of LDBC Graphalytics. Each fills an array with a value for each of this rank's vertices, which does
 * not depend on the number of ranks. A pointer to a single number may be null. */

/* The depth is INT64_MAX beyond max_hops. Pass SIZE_MAX for no limit. */
int GDIX_BFS(int64_t depths[], GDI_Vertex_uid source, size_t max_hops, GDIX_Projection projection);
/* Stops early once an iteration changes the scores by less than tolerance in all. */
int GDIX_PageRank(double scores[], size_t* iterations, double damping, size_t max_iterations, double tolerance,
                  GDIX_Projection projection);
/* A component or community is the place of one vertex in the order of all IDs of the projection, counted from 0. */
int GDIX_WCC(uint64_t components[], GDIX_Projection projection);
int GDIX_CDLP(uint64_t communities[], size_t iterations, GDIX_Projection projection);
int GDIX_LCC(double coefficients[], uint64_t* triangles, GDIX_Projection projection);
/* Needs a projection with weights. The distance is infinite where no path leads. */
int GDIX_SSSP(double distances[], GDI_Vertex_uid source, GDIX_Projection projection);

/* Gives each of this rank's vertices its row of width elements as its only value of ptype. All or nothing across
 * ranks, and only while no transaction is open. It fails if one of the vertices has been deleted. */
int GDIX_SetPropertyOfProjection(const void* rows, size_t width, GDI_PropertyType ptype, GDIX_Projection projection);

/* Graph convolutional networks (Kipf and Welling, 2017), which put each vertex of a projection into a class.
 *
 * A trained network, whole on every rank. It lasts until it or its database is freed, and suits any graph whose
 * features mean the same. Calls that take a transaction read properties, and need a collective one. */
typedef struct GDIX_GCN_handle* GDIX_GCN;
#define GDIX_GCN_NULL ((GDIX_GCN)0)

/* What a vertex's list of numbers means. A text such as "3;17;40" is a list too. */
#define GDIX_FEATURES_AUTO 0    /* indices if all are integers and the lists differ in length, and otherwise dense */
#define GDIX_FEATURES_DENSE 1   /* the value of each feature */
#define GDIX_FEATURES_INDICES 2 /* which features it has, counted from 0; they share a total of 1 */

/* Start from GDIX_GCN_PARAMS_INIT. Later releases only append members, for which zero is the default. */
typedef struct {
    GDI_PropertyType features;
    GDI_PropertyType classes; /* one integer, bool or text */
    GDI_PropertyType split;   /* a text: "train", "val" or "test"; if null, every vertex with a class trains */
    int64_t feature_format;
    int64_t normalize; /* if not 0, a vertex's dense features are scaled so that their magnitudes add up to 1 */
    uint64_t layers;
    uint64_t hidden_units; /* of each layer but the last */
    uint64_t epochs;
    uint64_t seed;        /* one seed gives one network on any number of ranks, up to rounding */
    double learning_rate; /* of Adam */
    double dropout;       /* the share of each layer's inputs that an epoch leaves out */
    double weight_decay;  /* on the first layer */
} GDIX_GCNParams;

#define GDIX_GCN_PARAMS_INIT \
    {GDI_PROPERTY_TYPE_NULL, \
     GDI_PROPERTY_TYPE_NULL, \
     GDI_PROPERTY_TYPE_NULL, \
     GDIX_FEATURES_AUTO,     \
     0,                      \
     2,                      \
     16,                     \
     200,                    \
     1,                      \
     0.01,                   \
     0.5,                    \
     5e-4}

/* Collective. size is sizeof *params. */
int GDIX_TrainGCN(const GDIX_GCNParams* params, size_t size, GDIX_Projection projection, GDI_Transaction transaction,
                  GDIX_GCN* gcn);
int GDIX_FreeGCN(GDIX_GCN* gcn);
/* Classes are numbered from 0, in the order of their values. An integer's name is its decimal text. */
int GDIX_GetSizeOfGCN(size_t* feature_count, size_t* class_count, GDIX_GCN gcn);
int GDIX_GetClassOfGCN(char* name, size_t length, size_t* resultlength, size_t number, GDIX_GCN gcn);

/* The rest are collective. Only rank 0 uses the path, and an older file is replaced once the new one is whole. */
int GDIX_SaveGCN(const char* path, GDIX_GCN gcn);
int GDIX_LoadGCN(const char* path, GDI_Database graph_db, GDIX_GCN* gcn);
/* Gives each of this rank's vertices the number of its likeliest class and, unless probabilities is null, a row with
 * the probability of each class. */
int GDIX_PredictClasses(uint32_t predicted[], double probabilities[], GDI_PropertyType features, GDIX_GCN gcn,
                        GDIX_Projection projection, GDI_Transaction transaction);
/* The share of right predictions among the vertices of all ranks that have a class: for training, validation and
 * test. It is NaN where there are none. */
int GDIX_ScoreClasses(double accuracies[3], const uint32_t predicted[], GDI_PropertyType classes,
                      GDI_PropertyType split, GDIX_GCN gcn, GDIX_Projection projection, GDI_Transaction transaction);
/* As GDIX_SetPropertyOfProjection, with the classes' values. ptype holds GDI_CHAR if those are texts, and otherwise
 * GDI_INT64_T. */
int GDIX_SetClassesOfProjection(const uint32_t predicted[], GDI_PropertyType ptype, GDIX_GCN gcn,
                                GDIX_Projection projection);

/* Business intelligence */

typedef struct {
    GDI_Vertex_uid tag;
    uint64_t first_count;  /* its messages from the 100 days that start at the date, at 00:00 UTC */
    uint64_t second_count; /* and from the 100 days after those */
} GDIX_TagCounts;

/* Query 2 of LDBC SNB's BI workload, on a graph as `gdi import --ldbc` stores it. Of the tags of that class, all ranks
 * get the limit whose counts differ most, with ties in the order of their names. Collective, in a collective
 * transaction. It changes nothing, and uses an index of the label TagClass if there is one. */
int GDIX_BI2(GDIX_TagCounts rows[], size_t limit, size_t* resultcount, const GDI_Date* date, const char* tag_class,
             GDI_Database graph_db, GDI_Transaction transaction);

/* The job */

#define GDIX_SUM 400
#define GDIX_MIN 401
#define GDIX_MAX 402

int GDIX_GetRank(int* rank);
int GDIX_GetSize(int* size);
int GDIX_Barrier(void);

/* The rest are collective too. Counts are of elements, an array of counts has one for each rank, and the ranks' parts
 * of a buffer lie end to end in rank order. A buffer without elements may be null.
 *
 * A bad argument on all ranks gives its error. One on only some ranks, or counts that do not fit together, end the job:
 * every rank gets GDI_ERROR_NOT_SAME, from this call or, if it did not have to wait, from a later one. */

int GDIX_Broadcast(void* buf, size_t count, GDI_Datatype type, int root);

/* Reductions are for the integer and floating-point datatypes. in and out may be the same. */
int GDIX_Allreduce(const void* in, void* out, size_t count, GDI_Datatype type, int op);
/* Only the root uses out. */
int GDIX_Reduce(const void* in, void* out, size_t count, GDI_Datatype type, int op, int root);
/* Over this rank and those below it. */
int GDIX_InclusiveScan(const void* in, void* out, size_t count, GDI_Datatype type, int op);
/* Over the ranks below. Rank 0 gets zero for GDIX_SUM, the greatest value for GDIX_MIN and the least for GDIX_MAX. */
int GDIX_ExclusiveScan(const void* in, void* out, size_t count, GDI_Datatype type, int op);
/* in has counts[r] elements for each rank r, and out gets this rank's, reduced. */
int GDIX_ReduceScatter(const void* in, void* out, const size_t counts[], GDI_Datatype type, int op);

/* For any datatype. in and out must not overlap. Each rank gives count elements, or rank r gives counts[r]. */
int GDIX_Gather(const void* in, void* out, size_t count, GDI_Datatype type, int root);
int GDIX_Allgather(const void* in, void* out, size_t count, GDI_Datatype type);
int GDIX_Allgatherv(const void* in, void* out, const size_t counts[], GDI_Datatype type);
/* count elements go to each rank, or in_counts[r] go to rank r and out_counts[r] come from it. */
int GDIX_Alltoall(const void* in, void* out, size_t count, GDI_Datatype type);
int GDIX_Alltoallv(const void* in, const size_t in_counts[], void* out, const size_t out_counts[], GDI_Datatype type);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
