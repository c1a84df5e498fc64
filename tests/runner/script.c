#include "runner/script.h"

#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Script script_open(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file)
        give_up("cannot open %s", path);
    sqlite3_str *contents = sqlite3_str_new(NULL);
    for (int c = getc(file); c != EOF; c = getc(file))
        sqlite3_str_appendchar(contents, 1, (char)c);
    sqlite3_str_appendchar(contents, 1, '\n'); /* so that every line has one */
    char *text = sqlite3_str_finish(contents);
    if (ferror(file) || fclose(file) != 0 || !text)
        give_up("cannot read %s", path);
    return (Script){.path = path, .text = text, .unread = text};
}

void script_close(Script *script) {
    sqlite3_free(script->text);
}

char *squeeze_spaces(char *text) {
    char *out = text;
    bool owes_space = false;
    for (const char *at = text; *at; at++) {
        if (strchr(" \t\r\f", *at)) {
            owes_space = out > text && out[-1] != '\n';
            continue;
        }
        if (owes_space && *at != '\n')
            *out++ = ' ';
        owes_space = false;
        *out++ = *at;
    }
    *out = '\0';
    return text;
}

/* Cuts the next line out of the text. Past the end, every line is empty. */
static char *take_line(Script *script) {
    char *line = script->unread;
    char *end = strchr(line, '\n');
    if (end) {
        *end = '\0';
        script->unread = end + 1;
        script->line++;
    }
    return line;
}

/* Takes the lines before an empty one or, if `has_divider` is given, before "----". */
static char *take_block(Script *script, bool *has_divider) {
    char *block = script->unread;
    for (char *line = take_line(script); *line; line = take_line(script)) {
        if (has_divider && strcmp(line, "----") == 0) {
            *has_divider = true;
            *line = '\0';
            break;
        }
        if (line > block)
            line[-1] = '\n';
    }
    return block;
}

/* Cuts the first word off a squeezed line. */
static const char *take_word(char **line) {
    const char *word = *line;
    *line += strcspn(word, " ");
    if (**line)
        *(*line)++ = '\0';
    return word;
}

static bool parse_header(const char *keyword, char *rest, Record *record) {
    const bool is_query = strcmp(keyword, "query") == 0;
    if (!is_query && strcmp(keyword, "statement") != 0)
        return false;
    const char *word = take_word(&rest);
    if (strcmp(word, "error") == 0) {
        record->expectation = EXPECT_ERROR;
        record->pattern = rest;
        return true;
    }
    if (!is_query) {
        record->expectation = EXPECT_SUCCESS;
        return strcmp(word, "ok") == 0 && !*rest;
    }
    record->expectation = EXPECT_ROWS;
    record->types = word;
    record->sorts_rows = strcmp(rest, "rowsort") == 0;
    return *word && !word[strspn(word, "IRT?")] &&
           (!*rest || record->sorts_rows || strcmp(rest, "nosort") == 0);
}

static void read_record(Script *script, const char *keyword, char *rest, Record *record) {
    *record = (Record){.line = script->line};
    if (!parse_header(keyword, rest, record))
        give_up("%s:%d: not a record header that this runner knows", script->path, record->line);
    bool has_divider = false;
    record->sql = take_block(script, &has_divider);
    if (has_divider != (record->expectation == EXPECT_ROWS))
        give_up("%s:%d: \"----\" must follow the SQL of a query with types, and no other",
                script->path, record->line);
    if (has_divider)
        record->rows = take_block(script, NULL);
}

static bool has_label(const Script *script, const char *label) {
    static const char before[] = "sqlite-before-3.";
    if (strncmp(label, before, strlen(before)) != 0)
        return strcmp(label, "sqlite") == 0;
    char *end = NULL;
    const long minor = strtol(label + strlen(before), &end, 10);
    if (*end || minor <= 0 || minor > 999)
        give_up("%s:%d: not a version", script->path, script->line);
    return sqlite3_libversion_number() < 3000000 + 1000 * minor;
}

bool script_next(Script *script, Record *record) {
    for (bool is_skipped = false; *script->unread;) {
        char *line = squeeze_spaces(take_line(script));
        if (*line == '\0' || *line == '#')
            continue;
        const char *keyword = take_word(&line);
        if (strcmp(keyword, "skipif") == 0) {
            is_skipped |= has_label(script, line);
        } else if (strcmp(keyword, "onlyif") == 0) {
            is_skipped |= !has_label(script, line);
        } else {
            read_record(script, keyword, line, record);
            if (!is_skipped)
                return true;
            is_skipped = false;
        }
    }
    return false;
}
