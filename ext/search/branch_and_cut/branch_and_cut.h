/* Branch and cut on the model's integer program. Unlike a solver, it lists every member that meets
 * the constraints, and does not keep an incumbent: its caller narrows the wanted totals instead.
 * Members come in no useful order, and near misses may be among them.
 *
 * It branches on the variables in rank order only as far as it must to keep within the ends of its
 * interval. That leaves segments of consecutive ranks, which it takes in order, and within each it
 * branches on whatever prunes best. */
#ifndef COMBINATORICS_SEARCH_BRANCH_AND_CUT_BRANCH_AND_CUT_H
#define COMBINATORICS_SEARCH_BRANCH_AND_CUT_BRANCH_AND_CUT_H

#include "enumerate/lex_interval.h"
#include "model/model.h"
#include "search/branch_and_cut/branching.h"
#include "search/branch_and_cut/odd_sets.h"
#include "search/branch_and_cut/tour_cuts.h"

typedef struct Branch {
    Decision decision;
    int32_t trail_length; /* before it */
    bool is_on_second;
    double cost; /* the bound before it */
} Branch;

/* Which end of a total's range a caller means to search near. */
typedef enum Sides { SIDES_NONE = 0, SIDES_LOW = 1, SIDES_HIGH = 2, SIDES_BOTH = 3 } Sides;

typedef struct BranchAndCut {
    const Model *model;
    WorkClock *clock;

    Encoding encoding;
    IntegerProgram program;
    Relaxation relaxation;
    CutPool cuts;
    bool merges_columns; /* the owner's to set, if the program may have further variables */
    OddSets odd_sets;
    TourCuts tour_cuts;
    Branching branching;

    const TotalConstraint *costed; /* the first total that prunes, or NULL; it gives the costs */
    const RangeSet *wanted;        /* of that total: its own, unless the caller changes this */
    Sides sides; /* the ends of `reachable` that the relaxation has been asked about */
    int32_t root_trail_length;
    Range64 reachable; /* by its total, in units; empty if the model cannot be met */

    LexInterval interval;
    bool has_end[2]; /* the first and the last member of the interval, as values of the variables */
    Elements ends[2];

    ARRAY(Branch) branches;
    int depth;
    bool must_back_up;
    int segment_depth;           /* where the present segment began, or -1 between segments */
    uint64_t segment;            /* changes with each */
    int32_t solved_trail_length; /* when the relaxation was last solved on this path, or -1 */
    double cost;                 /* the bound that it gave */
} BranchAndCut;

/* The model is ready and has a model_encoded_size. `sides` is about the first total. */
bool branch_and_cut_open(BranchAndCut *tree, const Model *model, Sides sides, WorkClock *clock,
                         Error *error);

/* Looks for what the model wants now. The interval's ends are copied. */
bool branch_and_cut_start(BranchAndCut *tree, const LexInterval *interval, Error *error);

/* Goes on from where it is, after the model has come to want less. */
void branch_and_cut_narrow(BranchAndCut *tree);

/* After a find: ends the interval at this member, and begins the present segment again. */
void branch_and_cut_end_at(BranchAndCut *tree, const Object *member);

Progress branch_and_cut_advance(BranchAndCut *tree, Object *object, Error *error);

void branch_and_cut_free(BranchAndCut *tree);

#endif
