#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier): clock_gettime */

#include "workload.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

const struct oltp_mix oltp_mixes[OLTP_MIXES] = {
    {"read-mostly", {288, 117, 593, 0, 0, 0, 2}},
    {"read-intensive", {217, 88, 445, 0, 0, 0, 250}},
    {"write-intensive", {91, 0, 109, 200, 67, 133, 400}},
    {"linkbench", {129, 49, 512, 26, 10, 74, 200}},
};

const char* const oltp_operation_names[OLTP_OPERATIONS] = {
    "get_properties", "count_edges", "get_edges", "add_vertex", "delete_vertex", "update_property", "add_edge"};

/* What an operation returns, beside the codes of gdi.h, when its vertex has been deleted. */
enum { ABSENT = -1 };

struct client {
    const struct oltp_graph* graph;
    const struct oltp_plan* plan;
    uint64_t random;
    uint64_t next_id;
    GDI_Transaction transaction;
    GDI_Edge_uid* edges;
    size_t edge_room;
};

#define TRY(call)                               \
    do {                                        \
        const int code_ = (call);               \
        if (code_ != GDI_SUCCESS) return code_; \
    } while (0)

static uint64_t next_random(struct client* client) {
    uint64_t x = client->random += 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

/* With skew, by inverting the continuous power law. The generator scrambles IDs, so popularity is unrelated to degree.
 */
static uint64_t pick_vertex(struct client* client) {
    double fraction = (double)(next_random(client) >> 11) * 0x1p-53;
    if (client->plan->skew > 0) fraction = pow(fraction, 1 / (1 - client->plan->skew));
    return (uint64_t)(fraction * (double)client->graph->vertices);
}

struct id {
    char text[24];
    size_t size;
};

static struct id id_of(uint64_t number) {
    struct id id = {{0}, 1};
    for (uint64_t rest = number; rest >= 10; rest /= 10) ++id.size;
    for (size_t i = id.size; i-- > 0; number /= 10) id.text[i] = (char)('0' + number % 10);
    return id;
}

static int find_vertex(struct client* client, GDI_VertexHolder* vertex) {
    const struct id id = id_of(pick_vertex(client));
    bool found = false;
    GDI_Vertex_uid uid;
    TRY(GDI_TranslateVertexID(&found, &uid, client->graph->label, id.text, id.size, client->transaction));
    return found ? GDI_AssociateVertex(uid, client->transaction, vertex) : ABSENT;
}

static int read_property(struct client* client, GDI_PropertyType type, size_t elements) {
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    uint64_t value[OLTP_VALUE_SIZE / sizeof(uint64_t)];
    size_t offsets[2];
    size_t count = 0;
    size_t offset_count = 0;
    TRY(find_vertex(client, &vertex));
    TRY(GDI_GetPropertiesOfVertex(value, elements, &count, offsets, 2, &offset_count, type, vertex));
    return count == elements ? GDI_SUCCESS : GDI_ERROR_NO_PROPERTY;
}

static int get_edges(struct client* client) {
    const int all = GDI_EDGE_INCOMING | GDI_EDGE_OUTGOING | GDI_EDGE_UNDIRECTED;
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    size_t count = 0;
    TRY(find_vertex(client, &vertex));
    const int code = GDI_GetEdgesOfVertex(client->edges, client->edge_room, &count, GDI_CONSTRAINT_NULL, all, vertex);
    if (code != GDI_ERROR_TRUNCATE) return code;

    TRY(GDI_GetEdgesOfVertex(NULL, 0, &count, GDI_CONSTRAINT_NULL, all, vertex));
    GDI_Edge_uid* larger = realloc(client->edges, 2 * count * sizeof *larger);
    if (larger == NULL) return GDI_ERROR_NO_MEMORY;
    client->edges = larger;
    client->edge_room = 2 * count;
    return GDI_GetEdgesOfVertex(client->edges, client->edge_room, &count, GDI_CONSTRAINT_NULL, all, vertex);
}

static void make_value(struct client* client, char value[OLTP_VALUE_SIZE]) {
    const uint64_t letters = (next_random(client) & 0x0F0F0F0F0F0F0F0FU) | 0x4040404040404040U;
    for (size_t at = 0; at < OLTP_VALUE_SIZE; at += sizeof letters) memcpy(value + at, &letters, sizeof letters);
}

static int add_vertex(struct client* client) {
    const struct id id = id_of(client->next_id);
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    char value[OLTP_VALUE_SIZE];
    client->next_id += (uint64_t)client->plan->ranks;
    make_value(client, value);
    TRY(GDI_CreateVertex(id.text, id.size, client->transaction, &vertex));
    TRY(GDI_AddLabelToVertex(client->graph->label, vertex));
    return GDI_AddPropertyToVertex(value, OLTP_VALUE_SIZE, client->graph->property, vertex);
}

static int delete_vertex(struct client* client) {
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    TRY(find_vertex(client, &vertex));
    return GDI_FreeVertex(&vertex);
}

static int update_property(struct client* client) {
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    char value[OLTP_VALUE_SIZE];
    make_value(client, value);
    TRY(find_vertex(client, &vertex));
    return GDI_UpdatePropertyOfVertex(value, OLTP_VALUE_SIZE, client->graph->property, vertex);
}

static int add_edge(struct client* client) {
    GDI_VertexHolder origin = GDI_VERTEX_NULL;
    GDI_VertexHolder target = GDI_VERTEX_NULL;
    GDI_EdgeHolder edge = GDI_EDGE_NULL;
    TRY(find_vertex(client, &origin));
    TRY(find_vertex(client, &target));
    return GDI_CreateEdge(GDI_EDGE_DIRECTED, origin, target, &edge);
}

static int perform(struct client* client, enum oltp_operation operation) {
    switch (operation) {
        case OLTP_GET_PROPERTIES:
            return read_property(client, client->graph->property, OLTP_VALUE_SIZE);
        case OLTP_COUNT_EDGES:
            return read_property(client, GDI_PROPERTY_TYPE_DEGREE, 1);
        case OLTP_GET_EDGES:
            return get_edges(client);
        case OLTP_ADD_VERTEX:
            return add_vertex(client);
        case OLTP_DELETE_VERTEX:
            return delete_vertex(client);
        case OLTP_UPDATE_PROPERTY:
            return update_property(client);
        default:
            return add_edge(client);
    }
}

static int transact(struct client* client, enum oltp_operation operation) {
    TRY(GDI_StartTransaction(client->graph->database, &client->transaction));
    const int code = perform(client, operation);
    const bool commit = code == GDI_SUCCESS || code == ABSENT;
    TRY(GDI_CloseTransaction(&client->transaction, commit ? GDI_TRANSACTION_COMMIT : GDI_TRANSACTION_ABORT));
    return code;
}

static enum oltp_operation pick_operation(struct client* client) {
    unsigned draw = (unsigned)(((next_random(client) >> 32) * 1000) >> 32);
    int operation = 0;
    while (draw >= client->plan->mix->per_mille[operation]) draw -= client->plan->mix->per_mille[operation++];
    return (enum oltp_operation)operation;
}

uint64_t oltp_nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}

static size_t bin_of(uint64_t nanoseconds) {
    size_t octave = 0;
    while (nanoseconds >= 32) {
        nanoseconds /= 2;
        ++octave;
    }
    const size_t bin = 16 * octave + nanoseconds;
    return bin < OLTP_BINS ? bin : OLTP_BINS - 1;
}

double oltp_percentile(const struct oltp_tally* tally, double fraction) {
    uint64_t samples = 0;
    for (int bin = 0; bin < OLTP_BINS; ++bin) samples += tally->latencies[bin];
    uint64_t seen = 0;
    for (int bin = 0; bin < OLTP_BINS; ++bin) {
        seen += tally->latencies[bin];
        if (seen == 0 || (double)seen < fraction * (double)samples) continue;
        return bin < 32 ? bin : ldexp(16 + bin % 16 + 0.5, bin / 16 - 1);
    }
    return 0;
}

int oltp_run(const struct oltp_graph* graph, const struct oltp_plan* plan, struct oltp_tally tallies[OLTP_OPERATIONS]) {
    enum { FIRST_EDGE_ROOM = 1024 };
    const uint64_t rank = (uint64_t)plan->rank;
    struct client client = {graph, plan,           plan->seed, graph->vertices + rank, GDI_TRANSACTION_NULL,
                            NULL,  FIRST_EDGE_ROOM};
    client.random = next_random(&client) + rank;
    client.random = next_random(&client);
    client.edges = malloc(FIRST_EDGE_ROOM * sizeof *client.edges);
    int fatal = client.edges != NULL ? GDI_SUCCESS : GDI_ERROR_NO_MEMORY;

    for (uint64_t i = 0; i < plan->transactions && fatal == GDI_SUCCESS; ++i) {
        const enum oltp_operation operation = pick_operation(&client);
        struct oltp_tally* tally = &tallies[operation];
        const uint64_t began = i % 8 == 0 ? oltp_nanoseconds() : 0;
        const int code = transact(&client, operation);
        if (code == GDI_SUCCESS || code == ABSENT) {
            ++tally->committed;
            tally->absent += code == ABSENT;
            if (began != 0 && code != ABSENT) ++tally->latencies[bin_of(oltp_nanoseconds() - began)];
        } else if (plan->is_conflict(code)) {
            ++tally->failed;
        } else {
            fatal = code;
        }
    }
    free(client.edges);
    return fatal;
}

int oltp_warm_up(const struct oltp_graph* graph, const struct oltp_plan* plan) {
    static const struct oltp_mix reading = {"warm-up", {0, 0, 1000, 0, 0, 0, 0}};
    struct oltp_tally tallies[OLTP_OPERATIONS];
    struct oltp_plan warm_up = *plan;
    memset(tallies, 0, sizeof tallies);
    warm_up.mix = &reading;
    warm_up.seed = ~plan->seed;
    warm_up.skew = 0;
    warm_up.transactions = plan->transactions / 2 < graph->vertices ? plan->transactions / 2 : graph->vertices;
    return oltp_run(graph, &warm_up, tallies);
}
