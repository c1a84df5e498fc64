/* Finds picks by their merit, with a race for each band. */
#ifndef COMBINATORICS_SEARCH_PICK_FINDER_H
#define COMBINATORICS_SEARCH_PICK_FINDER_H

#include "search/best.h"
#include "search/matcher.h"
#include "search/merit.h"

typedef struct PickFinder {
    Finder finder;
    const Merit *merit;
    Matcher *matcher;
    Batch *batch;
    Course course;
    Object *object; /* the caller's, which is overwritten while gathering */
    Wide tied_key;
} PickFinder;

/* The goal is ready and not hopeless. Opens the matcher's race. */
bool pick_finder_open(PickFinder *picks, const Merit *merit, Matcher *matcher, Batch *batch,
                      Course course, Object *object, Problem *problem);

#endif
