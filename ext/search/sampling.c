#include "search/sampling.h"

#include "core/hash.h"

enum {
    WORK_PER_DRAW = 100,
    WORK_PER_DRAWN_PICK = 20,
    FIRST_WASTE = 30000,      /* about what the smallest superset costs */
    FREE_REJECTIONS = 3,      /* for each row */
    ALLOWANCE_PER_WASTE = 16, /* since a superset serves every later row */
    SHORT_DROUGHT = 400000,
    LONG_DROUGHT = 200000000,
    NARROW_SELECTION = 1024 /* a range of ranks with less than one member in so many */
};

/* ---- Sources ---- */

static void drop_superset(Sampler *sampler) {
    if (sampler->superset)
        sampler->superset->kind->release(sampler->superset);
    sampler->superset = NULL;
}

/* `count` is set. Each shuffle has a seed of its own. */
static bool shuffle_source(Sampler *sampler, DrawSource source, Error *error) {
    const uint64_t seed = sampler->seed ^ hash_word(sampler->shuffles++);
    sampler->source = source;
    sampler->hits = sampler->tries = 0;
    number_set(&sampler->drawn, 0);
    return number_is_zero(&sampler->count) ||
           ((source == DRAW_FROM_RANKS || object_list_index(&sampler->given, error)) &&
            shuffle_open(&sampler->shuffle, &sampler->count, seed, error));
}

/* Sets `work`. Returns false for a listed rank that the family does not have. */
static bool draw_object(Sampler *sampler, Object *object, int64_t *work) {
    const Space *space = sampler->scan->space;
    const Selection *selection = &sampler->scan->selection;
    Number *rank = &sampler->rank;
    number_copy(rank, &sampler->drawn);
    number_add(&sampler->drawn, NUMBER(1));
    shuffle_apply(&sampler->shuffle, rank);
    const int64_t words = (int64_t)number_bit_length(&sampler->count) / 64;
    *work = WORK_PER_DRAW * (words + 1);
    if (sampler->source == DRAW_FROM_SUPERSET) {
        *work += sampler->superset->kind->unrank(sampler->superset, rank, object);
    } else if (sampler->source == DRAW_FROM_MATCHES) {
        const Object match = object_list_at(&sampler->matches, (int32_t)rank->word);
        object_copy(object, &match);
    } else {
        if (selection->is_listed)
            number_copy(rank, &selection->listed.at[rank->word]);
        else
            number_add(rank, &selection->low);
        if (number_compare(rank, &space->count) >= 0)
            return false;
        space->ordering->unrank(space, rank, object);
        *work += object->size * (WORK_PER_DRAWN_PICK + 4 * words);
    }
    *work += WORK_PER_DRAWN_PICK * (int64_t)object->size;
    return true;
}

static bool is_selected(Sampler *sampler, const Object *object) {
    const Space *space = sampler->scan->space;
    const Selection *selection = &sampler->scan->selection;
    if (!selection->has_high && !selection->is_listed && number_is_zero(&selection->low))
        return true;
    space->ordering->rank(space, object, &sampler->rank);
    return selection_holds(selection, &sampler->rank);
}

/* ---- A tighter superset ---- */

static bool tighten_source(Sampler *sampler, Error *error) {
    const Query *query = &sampler->base.query;
    const int64_t allowed = LESSER(sampler->wasted, MAX_SUPERSET_WORK) * ALLOWANCE_PER_WASTE;
    const Allowance given = {query->clock, LESSER(allowed, MAX_SUPERSET_WORK), MAX_SUPERSET_BYTES};
    CountingTask task = {query->model, sampler->scan->space, given};
    const Rejections rejections = {sampler->superset, sampler->rejections,
                                   sampler->rejection_count};
    Superset *tighter = NULL;
    if (!tighten_superset(&task, &rejections, &tighter, error))
        return false;
    sampler->rejection_count = 0;
    if (!tighter) {
        sampler->due = allowed >= MAX_SUPERSET_WORK ? INT64_MAX : 4 * sampler->wasted;
        return true;
    }
    work_count(query->clock, "sampling.supersets", 1);
    sampler->due = sampler->wasted + (given.work - task.allowance.work) / 4;
    drop_superset(sampler);
    sampler->superset = tighter;
    number_copy(&sampler->count, &tighter->count);
    return shuffle_source(sampler, DRAW_FROM_SUPERSET, error);
}

/* ---- A list of all matches ---- */

static bool start_lister(Sampler *sampler, Error *error) {
    Oracle *lister = sampler->lister;
    const Model *model = sampler->base.query.model;
    lister->query = sampler->base.query;
    lister->query.object = &sampler->match.object;
    object_list_clear(&sampler->matches);
    sampler->stage = MATCHES_SOUGHT;
    sampler->searched = 0;
    return object_reserve(&sampler->match, model->space->longest, error) &&
           lister->kind->open(lister, error) &&
           (model->is_infeasible || lister->kind->start_in_order(lister, NULL, error));
}

/* Until the search has had so much work in all. */
static bool run_lister(Sampler *sampler, int64_t share, Error *error) {
    const Query *query = &sampler->base.query;
    if (sampler->stage == MATCHES_UNSOUGHT && !start_lister(sampler, error))
        return false;
    while (sampler->stage == MATCHES_SOUGHT && sampler->searched < share) {
        const int64_t before = query->clock->spent;
        int kept = 0;
        const Progress progress =
            query->model->is_infeasible
                ? PROGRESS_OVER
                : sampler->lister->kind->next_in_order(sampler->lister, &kept, error);
        if (progress == PROGRESS_FAILED ||
            (progress == PROGRESS_FOUND &&
             !object_list_add(&sampler->matches, &sampler->match.object, error)))
            return false;
        sampler->searched += query->clock->spent - before + WORK_PER_DRAW;
        sampler->stage = progress == PROGRESS_OVER         ? MATCHES_LISTED
                         : sampler->matches.has_overflowed ? MATCHES_ABANDONED
                                                           : MATCHES_SOUGHT;
    }
    return true;
}

/* Whether the share of hits leaves hope that all matches would fit the list. */
static bool are_matches_few(Sampler *sampler) {
    number_copy(&sampler->rank, &sampler->count);
    number_multiply(&sampler->rank, NUMBER(sampler->hits));
    number_quotient(&sampler->rank, &sampler->rank, NUMBER(sampler->tries), NULL);
    return number_clamped(&sampler->rank) <
           MAX_REMEMBERED_ELEMENTS / ((uint64_t)sampler->scan->space->longest + 1);
}

/* The search's clock may differ between platforms. So the list is used only at a point that the
 * draws alone decide, and there the search is awaited; or sooner, if it leaves no choice of row. */
static bool consult_lister(Sampler *sampler, Error *error) {
    const Model *model = sampler->base.query.model;
    const bool is_due =
        sampler->due == INT64_MAX && sampler->drought >= LONG_DROUGHT && are_matches_few(sampler);
    const int64_t share = LESSER(sampler->drought, LONG_DROUGHT) / 2;
    if (!run_lister(sampler, is_due ? INT64_MAX : share, error))
        return false;
    const int32_t left =
        sampler->matches.count - (model_limits_sharing(model) ? 0 : sampler->given.count);
    if (sampler->stage != MATCHES_LISTED || (left > 1 && !is_due) ||
        (left == 1 && !is_due && model_limits_sharing(model)))
        return true;
    drop_superset(sampler);
    number_set(&sampler->count, (uint64_t)sampler->matches.count);
    return shuffle_source(sampler, DRAW_FROM_MATCHES, error);
}

/* ---- The oracle ---- */

/* A source can change only while all the rows that were given are remembered. */
static bool note_rejection(Sampler *sampler, int64_t work, Error *error) {
    const Object *object = sampler->base.query.object;
    const size_t longest = (size_t)sampler->scan->space->longest;
    work_count(sampler->base.query.clock, "sampling.rejections", 1);
    if (sampler->source == DRAW_FROM_MATCHES || sampler->given.has_overflowed)
        return true;
    sampler->wasted += work;
    sampler->drought += work;
    if (sampler->rejection_count < KEPT_REJECTIONS) {
        if (!RESERVE(sampler->rejected, KEPT_REJECTIONS * longest, error))
            return false;
        Object *kept = &sampler->rejections[sampler->rejection_count];
        kept->at = sampler->rejected.at + (size_t)sampler->rejection_count++ * longest;
        object_copy(kept, object);
        return true;
    }
    if (sampler->wasted >= sampler->due)
        return tighten_source(sampler, error);
    return !sampler->lister || sampler->stage == MATCHES_ABANDONED ||
           sampler->drought < SHORT_DROUGHT || consult_lister(sampler, error);
}

static Progress next_sampled_row(Oracle *oracle, int *kept, Error *error) {
    Sampler *sampler = (Sampler *)oracle;
    Model *model = oracle->query.model;
    Object *object = oracle->query.object;
    int64_t work = 0;
    bool admits = false;
    *kept = 0;
    if (number_compare(&sampler->drawn, &sampler->count) >= 0)
        return PROGRESS_OVER;
    const bool is_drawn = draw_object(sampler, object, &work);
    if (!work_spend(oracle->query.clock, work, error))
        return PROGRESS_FAILED;
    if (!is_drawn || object_list_held(&sampler->given, object))
        return PROGRESS_PAUSED;
    const int size = object_entries(model->space->family, object);
    sampler->tries++;
    if (size >= model->sizes.low && size <= model->sizes.high &&
        !model_admits(model, object, &admits, error))
        return PROGRESS_FAILED;
    if (!admits || !is_selected(sampler, object))
        return pause_unless_failed(note_rejection(sampler, work, error));
    sampler->hits++;
    sampler->drought = 0;
    sampler->wasted = GREATER(sampler->wasted - FREE_REJECTIONS * work, 0);
    return object_list_add(&sampler->given, object, error) ? PROGRESS_FOUND : PROGRESS_FAILED;
}

/* Also called when a row has become a constraint. The source then holds more than it need. */
static bool open_sampler(Oracle *oracle, Error *error) {
    Sampler *sampler = (Sampler *)oracle;
    (void)error;
    sampler->stage = MATCHES_UNSOUGHT;
    sampler->hits = sampler->tries = 0;
    return true;
}

/* Sets `count` to the number of ranks that are selected, and returns whether that is few. */
static bool count_selected_ranks(Sampler *sampler) {
    const Selection *selection = &sampler->scan->selection;
    const Number *all = &sampler->scan->space->count;
    Number *count = &sampler->count;
    number_copy(count, all);
    if (selection->has_high && number_compare(&selection->high, all) < 0) {
        number_copy(count, &selection->high);
        number_add(count, NUMBER(1));
    }
    number_subtract(count, number_compare(&selection->low, count) < 0 ? &selection->low : count);
    if (selection->is_listed)
        number_set(count, selection->listed_count);
    number_product(&sampler->rank, count, NARROW_SELECTION);
    return selection->is_listed || number_compare(&sampler->rank, all) < 0;
}

static bool start_sample(Oracle *oracle, const Wide *key, Error *error) {
    Sampler *sampler = (Sampler *)oracle;
    (void)key;
    drop_superset(sampler);
    object_list_clear(&sampler->given);
    sampler->shuffles = 0;
    sampler->wasted = sampler->drought = sampler->rejection_count = 0;
    if (!space_prepare(sampler->scan->space, error))
        return false;
    sampler->due = count_selected_ranks(sampler) ? INT64_MAX : FIRST_WASTE;
    return shuffle_source(sampler, DRAW_FROM_RANKS, error);
}

const OracleKind sampling_kind = {open_sampler, start_sample, .next_in_order = next_sampled_row};

void sampler_free(Sampler *sampler) {
    drop_superset(sampler);
    RELEASE(sampler->shuffle.words);
    number_free(&sampler->count);
    number_free(&sampler->drawn);
    number_free(&sampler->rank);
    object_list_free(&sampler->given);
    RELEASE(sampler->rejected);
    RELEASE(sampler->match.memory);
    object_list_free(&sampler->matches);
}
