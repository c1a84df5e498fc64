/* Totals as JSON numbers, the same in every locale and with every SQLite. */
#ifndef COMBINATORICS_JSON_WRITE_TOTAL_TEXT_H
#define COMBINATORICS_JSON_WRITE_TOTAL_TEXT_H

#include "core/text.h"
#include "model/weights.h"

/* Each function writes to `chars`, which has this much room. */
enum { LONGEST_TOTAL = 48 };

/* A finite double, in at most 24 significant digits. */
Text spell_real(double real, int digits, char *chars);

/* In the fewest digits from 15 on that read back as the same double. */
Text spell_real_briefly(double real, char *chars);

/* The total of distinct items. It reads back as a REAL if it is one. */
Text spell_total(const Weights *weights, Total total, char *chars);

#endif
