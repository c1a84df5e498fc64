#include "faults/lines.h"

#include "support/support.h"

#include <stdio.h>
#include <string.h>

void for_each_line(const char *path, void (*visit)(char *line)) {
    FILE *file = fopen(path, "r");
    if (!file)
        give_up("cannot read %s", path);
    char line[1024];
    while (fgets(line, sizeof line, file)) {
        if (!split_at(line, "\n"))
            give_up("%s: a line is too long or unfinished: %s", path, line);
        if (line[0] != '\0' && strncmp(line, "--", 2) != 0)
            visit(line);
    }
    (void)fclose(file);
}

char *split_at(char *text, const char *separator) {
    char *found = strstr(text, separator);
    if (!found)
        return NULL;
    *found = '\0';
    return found + strlen(separator);
}
