/* Branch and bound: finds every member that meets a goal, weighing all its rules together. Members
 * come in no useful order, and near misses may be among them.
 *
 * It splits on the variables in rank order only as far as it must to keep within the ends of its
 * course. That leaves stretches of consecutive ranks, which it takes in order, and within each it
 * splits on whatever prunes best. */
#ifndef COMBINATORICS_SEARCH_SOLVER_SOLVER_H
#define COMBINATORICS_SEARCH_SOLVER_SOLVER_H

#include "search/course.h"
#include "search/solver/branching.h"
#include "search/solver/odd_sets.h"

typedef struct Branch {
    Fork fork;
    int32_t trail_length; /* before it */
    bool is_on_second;
    double cost; /* the bound before it */
} Branch;

/* Which end of a total's range a caller means to search near. */
typedef enum Leaning {
    LEANING_NONE = 0,
    LEANING_LOW = 1,
    LEANING_HIGH = 2,
    LEANING_BOTH = 3
} Leaning;

typedef struct Solver {
    const Goal *goal;
    Effort *effort;
    Encoding encoding;
    Model model;
    Relaxation relaxation;
    OddSets odd_sets;
    Branching branching;

    int aimed;       /* the first measure that prunes, or NO_MEASURE */
    Leaning leaning; /* the ends of `reachable` that the relaxation has been asked about */
    Span reachable;  /* by its total, in units; empty if the goal cannot be met */
    int32_t root_trail_length;

    Course course;
    bool has_end[2]; /* the first and the last member of the course, as values of the variables */
    Elements ends[2];

    ARRAY(Branch) branches;
    int depth;
    bool must_back_up;
    int stretch_depth;           /* where the present stretch began, or -1 between stretches */
    uint64_t stretch;            /* changes with each */
    int32_t solved_trail_length; /* when the relaxation was last solved on this path, or -1 */
    double cost;                 /* the bound that it gave */
} Solver;

/* The goal is ready and has an encoding_size. `leaning` is about the first measure. */
bool solver_open(Solver *solver, const Goal *goal, Leaning leaning, Effort *effort,
                 Problem *problem);

/* Looks for what the goal wants now. The course's ends are copied. */
bool solver_start(Solver *solver, const Course *course, Problem *problem);

/* Goes on from where it is, after the goal has come to want less. */
void solver_narrow(Solver *solver);

/* After a find: ends the course at this member, and begins the present stretch again. */
void solver_end_at(Solver *solver, const Object *member);

Progress solver_advance(Solver *solver, Object *object, Problem *problem);

void solver_free(Solver *solver);

#endif
