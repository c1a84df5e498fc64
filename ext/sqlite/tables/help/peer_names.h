/* What Python's itertools, more-itertools, SymPy and Sage, and R's RcppAlgos, call our tables and
 * functions, so that the help can be searched by the names people know. */
#ifndef COMBINATORICS_SQLITE_TABLES_HELP_PEER_NAMES_H
#define COMBINATORICS_SQLITE_TABLES_HELP_PEER_NAMES_H

typedef struct PeerNames {
    const char *ours;
    const char *python; /* or NULL */
    const char *r;      /* or NULL */
} PeerNames;

/* NULL if there are none. */
const PeerNames *peer_names_of(const char *ours);

#endif
