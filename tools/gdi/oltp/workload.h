/* The transactional workloads of the GDI paper (Besta et al., SC '23), for one rank.
 *
 * This is plain C on gdi.h alone, so that the same source can measure any implementation. The caller provides a graph
 * whose vertices have the decimal IDs 0 to vertices - 1, one label and one property of OLTP_VALUE_SIZE bytes. */
#ifndef OLTP_WORKLOAD_H
#define OLTP_WORKLOAD_H

#include <stdint.h>

#include "gdi.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { OLTP_VALUE_SIZE = 64, OLTP_MIXES = 4 };

enum oltp_operation {
    OLTP_GET_PROPERTIES,
    OLTP_COUNT_EDGES,
    OLTP_GET_EDGES,
    OLTP_ADD_VERTEX,
    OLTP_DELETE_VERTEX,
    OLTP_UPDATE_PROPERTY,
    OLTP_ADD_EDGE,
    OLTP_OPERATIONS
};

struct oltp_mix {
    const char* name;
    unsigned per_mille[OLTP_OPERATIONS];
};

extern const struct oltp_mix oltp_mixes[OLTP_MIXES];
extern const char* const oltp_operation_names[OLTP_OPERATIONS];

struct oltp_graph {
    GDI_Database database;
    GDI_Label label;
    GDI_PropertyType property;
    uint64_t vertices;
};

struct oltp_plan {
    const struct oltp_mix* mix;
    uint64_t transactions;
    uint64_t seed;
    int rank;
    int ranks;
    /* The exponent of a Zipf distribution over the vertices, from 0 (uniform) to below 1. */
    double skew;
    /* Whether the error that a call has just returned came from a conflict. gdi.h alone cannot tell. */
    bool (*is_conflict)(int code);
};

/* Latencies are binned by 16 steps per power of two, in nanoseconds. */
enum { OLTP_BINS = 16 * 40 };

/* All members are counts, so the ranks' tallies can be summed as one array. */
struct oltp_tally {
    uint64_t committed;
    /* Of the committed ones, those that found their vertex deleted and so did no more. */
    uint64_t absent;
    uint64_t failed;
    /* Of one in eight committed transactions, since reading the clock costs a tenth of a short one. */
    uint64_t latencies[OLTP_BINS];
};

/* Reads edges of random vertices, to fill caches and page tables and to open connections. */
int oltp_warm_up(const struct oltp_graph* graph, const struct oltp_plan* plan);
/* Adds to the tallies. A conflict counts as a failure and is not retried. Any other error ends the run and is returned.
 */
int oltp_run(const struct oltp_graph* graph, const struct oltp_plan* plan, struct oltp_tally tallies[OLTP_OPERATIONS]);

uint64_t oltp_nanoseconds(void);
/* In nanoseconds; 0 if there is no sample. */
double oltp_percentile(const struct oltp_tally* tally, double fraction);

#ifdef __cplusplus
}
#endif

#endif
