#include "properties/spelling.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { ENTRY_COLUMNS = 16, MAX_BITS_READ = 10000 };

/* An entry in `value`, and as an SQL value. */
typedef struct Item {
    const char *json;
    const char *shown;
} Item;

static Item number_item(int number) {
    const char *digits = text_of("%d", number);
    return (Item){digits, digits};
}

static Item container_item(const char *json) {
    return (Item){json, text_of("'%s'", json)};
}

static Item string_item(int index, int json_length) {
    const char *chars = text_of("%d%.*c", index, json_length - 2 - (index > 9) - 1, 'x');
    return (Item){text_of("\"%s\"", chars), text_of("'%s'", chars)};
}

/* Numbers fall as the index rises, because orderings must follow position and not value. */
static Item short_item(int index) {
    switch (index % 5) {
    case 1:
        return string_item(index, index == 1 ? 15 : 6);
    case 3:
        return (Item){text_of("%d.50", index), text_of("%d.5", index)};
    case 4:
        return container_item(text_of("[%d,\"]\"]", index));
    default:
        return number_item(81 - 37 * index);
    }
}

static Item long_item(int index) {
    static const int lengths[] = {16, 4, 17, 0, 40, 0, 15, 16};
    if (index == 4)
        return (Item){"null", "NULL"};
    if (index == 6)
        return (Item){"\"\\u00e9\\\"\"", "'\xc3\xa9\"'"};
    if (index > LENGTH_OF(lengths))
        return container_item(text_of("{\"number\":[%d]}", index * index));
    return string_item(index, lengths[index - 1]);
}

static Item item_of(const Subject *subject, int position, int element) {
    const bool has_axes = subject->instance->definition->takes == TAKES_AXES;
    const int index = element + (has_axes ? position : 0);
    switch (subject->style) {
    case STYLE_SHORT:
        return has_axes && position % 2 ? number_item(element) : short_item(index);
    case STYLE_LONG:
    case STYLE_NAMED:
        return long_item(index);
    case STYLE_REPEATED:
        return short_item(index % 2 + 1);
    default:
        return number_item(element);
    }
}

bool style_applies(const Subject *subject) {
    const Takes takes = subject->instance->definition->takes;
    if (subject->style == STYLE_NAMED)
        return takes == TAKES_AXES;
    if (subject->style == STYLE_REPEATED)
        return takes != TAKES_SUM && takes != TAKES_KINDS;
    return subject->style == STYLE_NUMBERED || takes != TAKES_SUM;
}

bool is_ambiguous(const Subject *subject) {
    const Instance *instance = subject->instance;
    bool repeats = false;
    for (int i = 0; subject->style == STYLE_REPEATED && i < instance->n; i++)
        repeats |= choices_at(instance, i) > 2;
    return repeats;
}

static const char *join_items(const Item *items, int count, bool is_named) {
    sqlite3_str *text = sqlite3_str_new(NULL);
    sqlite3_str_appendall(text, is_named ? "{" : "[");
    for (int i = 0; i < count; i++) {
        sqlite3_str_appendall(text, i > 0 ? "," : "");
        if (is_named)
            sqlite3_str_appendf(text, "\"%.*c%d\":", 1 + 7 * (i % 3), 'z' - i % 26, i);
        sqlite3_str_appendall(text, items[i].json);
    }
    sqlite3_str_appendall(text, is_named ? "}" : "]");
    return finish_text(text);
}

static const char *spell_axis(const Subject *subject, int position) {
    const Instance *instance = subject->instance;
    const Takes takes = instance->definition->takes;
    const int count = choices_at(instance, position);
    const bool is_plain = takes != TAKES_KINDS || count == 0 || instance->shape[count - 1] == count;
    if ((subject->style == STYLE_NUMBERED && is_plain) ||
        (subject->style == STYLE_SHORT && position % 2))
        return text_of("%d", count);
    Item *items = scratch(count, sizeof *items);
    for (int i = 0; i < count; i++)
        items[i] = item_of(subject, position, takes == TAKES_KINDS ? instance->shape[i] : i + 1);
    return join_items(items, count, false);
}

const char *spell_source(const Subject *subject) {
    const Instance *instance = subject->instance;
    if (instance->definition->takes != TAKES_AXES) {
        const char *source = spell_axis(subject, 0);
        return source[0] == '[' ? text_of("%Q", source) : source;
    }
    Item *axes = scratch(instance->n, sizeof *axes);
    for (int i = 0; i < instance->n; i++)
        axes[i].json = spell_axis(subject, i);
    return text_of("%Q", join_items(axes, instance->n, subject->style == STYLE_NAMED));
}

static const char *spell_numbers(Word word) {
    Item *numbers = scratch(word.size, sizeof *numbers);
    for (int i = 0; i < word.size; i++)
        numbers[i] = number_item(word.at[i]);
    return container_item(join_items(numbers, word.size, false)).shown;
}

/* The parts 1..m, in that order, are given as m. */
static const char *spell_parts(Word parts) {
    for (int i = 0; i < parts.size; i++)
        if (parts.at[i] != i + 1)
            return spell_numbers(parts);
    return text_of("%d", parts.size);
}

const char *spell_parameters(const Subject *subject) {
    const Instance *instance = subject->instance;
    const char *leading = spell_source(subject);
    if (instance->definition->features & HAS_PARTS)
        leading = text_of("%s, %s", leading, spell_parts(*instance->list));
    else if (instance->list)
        return text_of("%s, %s", leading, spell_numbers(*instance->list));
    return instance->k == NO_K ? leading : text_of("%s, %d", leading, instance->k);
}

const char *spell_table(const Subject *subject) {
    return text_of("%s(%s%s)", subject->instance->definition->table, spell_parameters(subject),
                   ordering_arguments(subject->entry));
}

const char *spell_function(const Subject *subject, const char *verb) {
    return text_of("%s_%s_%s", subject->instance->definition->prefix, subject->entry->ordering,
                   verb);
}

static bool has(const Subject *subject, unsigned feature) {
    return subject->instance->definition->features & feature;
}

static int size_of(const Subject *subject, Word word) {
    return has(subject, HAS_BLOCKS) ? word_largest(word) : word.size;
}

static Item entry_of(const Subject *subject, Word word, int position) {
    if (!has(subject, HAS_BLOCKS))
        return item_of(subject, position, word.at[position]);
    const Word members = block_contents(subject->instance, word, position + 1);
    Item *block = scratch(members.size, sizeof *block);
    for (int i = 0; i < members.size; i++)
        block[i] = item_of(subject, 0, members.at[i]);
    return container_item(join_items(block, members.size, false));
}

const char *spell_value(const Subject *subject, Word word) {
    const int size = size_of(subject, word);
    Item *entries = scratch(size, sizeof *entries);
    for (int i = 0; i < size; i++)
        entries[i] = entry_of(subject, word, i);
    return join_items(entries, size, subject->style == STYLE_NAMED);
}

static bool reads_bits(const Subject *subject) {
    return has(subject, HAS_BITS) && subject->instance->n <= MAX_BITS_READ;
}

static bool reads_total(const Subject *subject) {
    return has(subject, HAS_TOTAL) && subject->style == STYLE_NUMBERED;
}

const char *spell_columns(const Subject *subject) {
    return text_of("rank, value, size, e1, e2, e3, e4, e5, e6, e7, e8, e9, e10, e11, e12, e13, "
                   "e14, e15, e16%s%s%s%s%s",
                   reads_bits(subject) ? ", bits, mask" : "",
                   has(subject, HAS_BITS) ? ", added, removed" : "",
                   has(subject, HAS_PARITY) ? ", parity, swap" : "",
                   has(subject, HAS_BLOCKS) ? ", rgs" : "", reads_total(subject) ? ", total" : "");
}

static const char *shown_bits_and_mask(int n, Word subset) {
    char *bits = scratch(n + 1, 1);
    memset(bits, '0', (size_t)n + 1); /* one extra, so that it is a number when n is 0 */
    for (int i = 0; i < subset.size; i++)
        bits[subset.at[i]] = '1';
    mpz_t mask;
    mpz_init_set_str(mask, bits, 2);
    const char *shown = text_of("'%s'|%s", bits + 1, shown_rank(mask));
    mpz_clear(mask);
    return shown;
}

static const char *shown_move(const Subject *subject, const Word *with, const Word *without) {
    if (!with || !without || !entry_has(subject->entry, SHOWS_MOVES))
        return "NULL";
    const Word moved = word_without(*with, *without);
    return moved.size > 0 ? item_of(subject, 0, moved.at[0]).shown : "NULL";
}

/* A cycle of m elements is m - 1 exchanges. */
static const char *shown_parity(int n, Word permutation) {
    if (permutation.size != n)
        return "NULL";
    bool *seen = scratch(n, sizeof *seen);
    int exchanges = n;
    for (int start = 0; start < n; start++) {
        exchanges -= !seen[start];
        for (int i = start; !seen[i]; i = permutation.at[i] - 1)
            seen[i] = true;
    }
    return exchanges % 2 ? "1" : "0";
}

static const char *shown_swap(const Subject *subject, Word word, const Word *before) {
    if (!before || !entry_has(subject->entry, SHOWS_SWAP))
        return "NULL";
    return text_of("%d", first_difference(word, *before) + 1);
}

const char *spell_row(const Subject *subject, const mpz_t rank, Word word, const Word *before) {
    const size_t mark = scratch_mark();
    const int n = subject->instance->n;
    const int size = size_of(subject, word);
    sqlite3_str *row = sqlite3_str_new(NULL);
    sqlite3_str_appendf(row, "%s|'%s'|%d|", shown_rank(rank), spell_value(subject, word), size);
    for (int i = 0; i < ENTRY_COLUMNS; i++)
        sqlite3_str_appendf(row, "%s|", i < size ? entry_of(subject, word, i).shown : "NULL");
    if (reads_bits(subject))
        sqlite3_str_appendf(row, "%s|", shown_bits_and_mask(n, word));
    if (has(subject, HAS_BITS))
        sqlite3_str_appendf(row, "%s|%s|", shown_move(subject, &word, before),
                            shown_move(subject, before, &word));
    if (has(subject, HAS_PARITY))
        sqlite3_str_appendf(row, "%s|%s|", shown_parity(n, word),
                            shown_swap(subject, word, before));
    if (has(subject, HAS_BLOCKS))
        sqlite3_str_appendf(row, "%s|", spell_numbers(word));
    if (reads_total(subject))
        sqlite3_str_appendf(row, "%lld|", (long long)word_sum(word));
    sqlite3_str_appendall(row, "\n");
    scratch_release(mark);
    return finish_text(row);
}

/* Puts in a block the element with this number, or the first of this kind that has none. */
static void place_in_block(const Instance *instance, Word kinds, int number, int block, Word word) {
    for (int i = kinds.at ? 0 : number - 1; i >= 0 && i < instance->n; i++) {
        if (!kinds.at || (kinds.at[i] == number && word.at[i] == 0)) {
            word.at[i] = block;
            return;
        }
    }
}

/* Lenient: the word is spelt again and compared with the text later. */
static Word parse_value(const Instance *instance, const char *json) {
    const bool has_blocks = instance->definition->features & HAS_BLOCKS;
    Word word = {0, scratch((int)strlen(json), sizeof(int))};
    const Word kinds =
        instance->definition->takes == TAKES_KINDS ? sorted_kinds(instance) : (Word){0};
    for (int block = -1; *json;) {
        if (!isdigit((unsigned char)*json)) {
            block += *json++ == '[';
            continue;
        }
        char *end = NULL;
        const int number = (int)strtol(json, &end, 10);
        json = end;
        if (!has_blocks)
            word.at[word.size] = number;
        else
            place_in_block(instance, kinds, number, block, word);
        word.size++;
    }
    return word;
}

Words read_members(const Instance *instance, const char *sql) {
    const char *rows = rows_of_sql(sql);
    int lines = 0;
    for (const char *at = strchr(rows, '\n'); at; at = strchr(at + 1, '\n'))
        lines++;
    Words words = {0, scratch(lines, sizeof(Word))};
    if (!tally_check(&tally, lines > 0 || !*rows, "%.400s\n  gives %s", sql, rows))
        return words;
    for (; words.count < lines; words.count++) {
        const int length = (int)strcspn(rows, "\n");
        const char *json = text_of("%.*s", length, rows);
        words.at[words.count] = parse_value(instance, json);
        if (!tally_check(&tally, is_member(instance, words.at[words.count]),
                         "%.400s\n  gives %.400s, which is not a member", sql, json))
            break;
        rows += length + 1;
    }
    return words;
}
