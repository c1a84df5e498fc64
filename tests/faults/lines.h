/* Files of test cases, one to a line. */
#ifndef COMBINATORICS_TESTS_FAULTS_LINES_H
#define COMBINATORICS_TESTS_FAULTS_LINES_H

/* Calls `visit` with each line that is neither empty nor a "--" comment. It may change the line. */
void for_each_line(const char *path, void (*visit)(char *line));

/* Ends `text` at the first `separator` and returns what follows it, or NULL if there is none. */
char *split_at(char *text, const char *separator);

#endif
