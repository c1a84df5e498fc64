/* A layered decision diagram, built from the top by frontier-based search (Kawahara, Inoue,
 * Iwashita and Minato, 2017). A state machine says what may happen in each layer, and the paths
 * that reach equal states meet in one node. The diagram knows nothing of families or rules, and
 * path_counts.h has the folds over it.
 *
 * Ours differs in three ways. An arc may stand for many equivalent choices. One wide sum can stay
 * out of the states: each arc adds to it, and each node has a dense run of counts, one for a sum.
 * Or the last choice can, where it limits the next: each arc then has a count of its own. */
#ifndef COMBINATORICS_COUNT_DIAGRAMS_DIAGRAM_H
#define COMBINATORICS_COUNT_DIAGRAMS_DIAGRAM_H

#include "core/bit_set.h"
#include "core/number/grid.h"
#include "core/number/range.h"
#include "core/number/table.h"
#include "core/work_clock.h"

/* What a computation may still take. It is charged the same on every platform, so that all refuse
 * the same counts and draw the same samples. */
typedef struct Allowance {
    WorkClock *clock;
    int64_t work;
    int64_t bytes;
} Allowance;

/* Fails with ERROR_LIMIT once either is used up. The caller of the whole computation says more. */
static inline bool allowance_spend(Allowance *allowance, int64_t work, int64_t bytes,
                                   Error *error) {
    allowance->work -= work;
    allowance->bytes -= bytes;
    return allowance->work < 0 || allowance->bytes < 0 ? REFUSE(error, "too many states")
                                                       : work_spend(allowance->clock, work, error);
}

typedef struct Diagram Diagram;

/* For each choice, a bit set of those that may come just before it. */
typedef struct Adjacency {
    const uint64_t *before; /* NULL if any may */
    size_t words;
} Adjacency;

static inline const uint64_t *choices_before(Adjacency adjacency, int32_t choice) {
    return adjacency.before + (size_t)choice * adjacency.words;
}

/* The first member of the structure of each machine. Every path through all layers is accepted, if
 * its sum is wanted. No count of the paths to a node that leads on has more than `count_bits`. */
typedef struct StateMachine {
    int32_t layers;
    size_t state_words;    /* at least 1 */
    const uint64_t *start; /* the state before the first layer */
    size_t count_bits;
    Range sums;   /* a path whose sum leaves these is dropped; {0, 0} if there is no wide sum */
    Range wanted; /* at the end */

    bool stays_wide;     /* so a layer that is costly shows that many more will be */
    Adjacency adjacency; /* only if there is no wide sum */

    /* Calls diagram_add_arc for each move from this state. The layers come in order. */
    bool (*expand)(struct StateMachine *machine, Diagram *diagram, int32_t layer,
                   const uint64_t *state, Error *error);
} StateMachine;

/* What an arc does. Many may share one. */
typedef struct ArcMove {
    int64_t shift;  /* of the wide sum */
    int32_t choice; /* for the machine to read back */
    int32_t ways;   /* the cell of Diagram.ways that says how many choices it stands for */
} ArcMove;

enum { NO_ARC_IN = -1 };

typedef struct DiagramArc {
    int32_t from;
    int32_t move;
    int32_t next; /* into the same node, or NO_ARC_IN */
} DiagramArc;

typedef struct DiagramNode {
    Range sums; /* of the accepted paths through it, so far; empty if there are none */
    int32_t first_arc;
    int32_t cell; /* of the count for its least sum */
} DiagramNode;

/* The arc that a path takes in one layer. */
typedef struct PathStep {
    int32_t choice;
    Number way; /* which of the move's ways, from 0 */
} PathStep;

struct Diagram {
    int32_t layers;
    ARRAY(int32_t) starts; /* the first node after so many layers; then the number of nodes */
    ARRAY(DiagramNode) nodes;
    ARRAY(DiagramArc) arcs;
    ARRAY(ArcMove) moves;
    NumberTable ways;
    int32_t node_count;
    int32_t arc_count;
    int32_t move_count;
    size_t count_bits;
    Adjacency adjacency;
    size_t state_words;
    ARRAY(uint64_t) states[2]; /* of the nodes of the last two layers, by parity */

    /* While it is built. */
    Allowance *allowance;
    Range sums;
    int32_t layer;
    int32_t source;
    ARRAY(int32_t) slots; /* a hash table of the next layer's nodes; 0 for none */
    int slot_bits;
    int32_t widest_layer; /* so far; also after a refusal */

    /* Set by the folds. */
    NumberGrid counts;
    ARRAY(PathStep) path;
    Number block;
};

/* For a zeroed Diagram, which the caller frees even after a failure. */
bool diagram_build(Diagram *diagram, StateMachine *machine, Allowance *allowance, Error *error);

/* For `expand`. The first sets `move`, for any later arcs. */
bool diagram_add_move(Diagram *diagram, int32_t choice, int64_t shift, const Number *ways,
                      int32_t *move, Error *error);
bool diagram_add_arc(Diagram *diagram, int32_t move, const uint64_t *state, Error *error);

static inline const ArcMove *arc_move(const Diagram *diagram, int32_t arc) {
    return &diagram->moves.at[diagram->arcs.at[arc].move];
}

/* The nodes after so many layers. */
static inline Range diagram_layer(const Diagram *diagram, int32_t layer) {
    return (Range){diagram->starts.at[layer], diagram->starts.at[layer + 1] - 1};
}

/* Of a node in the layer that was built last, or in the one before. */
static inline uint64_t *diagram_state(const Diagram *diagram, int32_t layer, int32_t node) {
    return diagram->states[layer % 2].at +
           (size_t)(node - diagram->starts.at[layer]) * diagram->state_words;
}

#define NO_SUMS ((Range){INT32_MAX, INT32_MIN})

/* The part of `within` that these sums reach when shifted. */
static inline Range shifted_sums(Range sums, int64_t shift, Range within) {
    const int64_t low = GREATER(sums.low + shift, within.low);
    const int64_t high = LESSER(sums.high + shift, within.high);
    return low > high || sums.low > sums.high ? NO_SUMS : (Range){(int32_t)low, (int32_t)high};
}

void diagram_free(Diagram *diagram);

#endif
