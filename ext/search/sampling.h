/* The oracle of the ordering `sample`: rejection sampling without replacement. It shuffles a
 * counted superset of the members that meet the model, and passes over the draws that fail the
 * exact test.
 *
 * The first superset is the family. Once rejections have cost as much as counting would, it takes
 * a tighter one, shuffles that, and skips the rows already given. The last resort is a list of all
 * matches, by a search. When it changes depends on how many draws failed, and never on which
 * members came, so each member that is left is equally likely next. */
#ifndef COMBINATORICS_SEARCH_SAMPLING_H
#define COMBINATORICS_SEARCH_SAMPLING_H

#include "count/counting.h"
#include "enumerate/scan.h"
#include "search/best_first/oracle.h"
#include "search/object_list.h"

enum { KEPT_REJECTIONS = 16 };

typedef enum DrawSource { DRAW_FROM_RANKS, DRAW_FROM_SUPERSET, DRAW_FROM_MATCHES } DrawSource;

typedef enum MatchStage {
    MATCHES_UNSOUGHT,
    MATCHES_SOUGHT,
    MATCHES_LISTED,
    MATCHES_ABANDONED
} MatchStage;

typedef struct Sampler {
    Oracle base;

    /* The owner's to set. */
    Scan *scan;     /* which follows; only the ranks of its selection are wanted */
    Oracle *lister; /* a search in rank order, with its kind; or NULL */
    uint64_t seed;

    DrawSource source;
    Superset *superset;
    uint64_t shuffles; /* so far */
    Shuffle shuffle;
    Number count; /* of the source */
    Number drawn;
    Number rank;
    ObjectList given;

    /* In work that is the same on every platform. */
    int64_t wasted;  /* on rejections, less some for each row */
    int64_t drought; /* on rejections since the last row */
    int64_t due;     /* the waste at which to tighten next; INT64_MAX for never */
    uint64_t hits;   /* among the draws since the source or the model last changed */
    uint64_t tries;

    int rejection_count;
    Elements rejected; /* the first objects that failed since the last try at tightening */
    Object rejections[KEPT_REJECTIONS];

    MatchStage stage;
    int64_t searched; /* the lister's work */
    ObjectStore match;
    ObjectList matches;
} Sampler;

extern const OracleKind sampling_kind;

void sampler_free(Sampler *sampler);

#endif
