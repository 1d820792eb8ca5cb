#include "automaton/options.h"

#include "base/limits.h"
#include "base/source.h"
#include "base/text.h"

#define MOST_JOBS 1024

static const LqOptions defaults = {.max_depth = -1};

const LqOptions *options_or_default(const LqOptions *options) {
    return options ? options : &defaults;
}

LqOptions *lq_options_new(void) {
    return lq_options_copy(NULL);
}

LqOptions *lq_options_copy(const LqOptions *options) {
    LqOptions *copy = g_memdup2(options_or_default(options), sizeof *copy);
    if (copy->budget)
        lq_budget_ref(copy->budget);
    if (copy->ignore)
        object_ref(copy->ignore);
    if (copy->storage)
        object_ref(copy->storage);
    return copy;
}

void lq_options_free(LqOptions *options) {
    if (!options)
        return;
    lq_budget_unref(options->budget);
    object_unref(options->ignore);
    object_unref(options->storage);
    g_free(options);
}

void lq_options_set_budget(LqOptions *options, LqBudget *budget) {
    LqBudget *old = options->budget;
    options->budget = budget ? lq_budget_ref(budget) : NULL;
    lq_budget_unref(old);
}

void lq_options_set_ignore(LqOptions *options, LqLanguage *words) {
    LqLanguage *old = options->ignore;
    options->ignore = words ? object_ref(words) : NULL;
    object_unref(old);
}

typedef VEC(Range) Ranges;

/* Reads one character, or a range such as a-z, and returns where it ends. */
static const char *read_range(const Source *source, const char *at, const char *end, Range *range) {
    const char *next = g_utf8_next_char(at);
    range->first = range->last = g_utf8_get_char(at);
    if (end - next < 2 || *next != '-')
        return next;
    range->last = g_utf8_get_char(next + 1);
    if (range->last < range->first)
        fail_at(source, at, "put a literal '-' first or last", "this range runs backwards");
    return g_utf8_next_char(next + 1);
}

static gboolean is_list(const char *text) {
    const char *comma = strchr(text, ',');
    return comma && comma != text && text[strlen(text) - 1] != ',' && !strstr(text, ",,");
}

const Alphabet *alphabet_parse(Arena *arena, const char *text) {
    const Source *source = source_inline(arena, "--alphabet", text, strlen(text));
    VEC(Label) labels = {0};
    Ranges ranges = {0};
    gboolean list = is_list(source->text);
    for (const char *at = source->text, *end = at + source->length; at < end;) {
        Range range;
        if (!list) {
            at = read_range(source, at, end, &range);
            vec_push(arena, &ranges, range);
            continue;
        }
        const char *comma = at + strcspn(at, ","), *stop = comma;
        while (stop - at > 1 && *at == ' ')
            at++;
        while (stop - at > 1 && stop[-1] == ' ')
            stop--;
        if (g_utf8_strlen(at, stop - at) <= 3 && read_range(source, at, stop, &range) == stop)
            vec_push(arena, &ranges, range);
        else
            vec_push(arena, &labels, label_symbol(arena, at, (size_t)(stop - at)));
        at = comma + 1;
    }
    vec_push(arena, &labels, label_chars(charset_from_ranges(arena, ranges.items, ranges.count)));
    return arena_copy(arena, &(Alphabet){labels.items, labels.count}, sizeof(Alphabet));
}

typedef struct {
    LqOptions *options;
    const char *name, *value;
} Setting;

/* The index of the value among `choices`, which '|' separates. */
static int choose(Arena *scratch, const Setting *setting, const char *choices) {
    const char *choice = choices;
    for (int index = 0;; index++) {
        size_t length = strcspn(choice, "|");
        if (strlen(setting->value) == length && strncmp(choice, setting->value, length) == 0)
            return index;
        if (!choice[length])
            fail(LQ_ERROR_USAGE, "--%s takes %s, not '%s'", setting->name, choices,
                 visible(scratch, setting->value));
        choice += length + 1;
    }
}

static int whole_number(Arena *scratch, const Setting *setting, int largest) {
    guint64 number;
    if (!g_ascii_string_to_unsigned(setting->value, 10, 0, (guint64)largest, &number, NULL))
        fail(LQ_ERROR_USAGE, "--%s takes a whole number up to %d, not '%s'", setting->name, largest,
             visible(scratch, setting->value));
    return (int)number;
}

/* Copies of the options share their storage, so each setting gets new storage that holds the old. */
static Arena *more_storage(Arena *scratch, LqOptions *options) {
    Object *storage = object_new(scratch, sizeof *storage);
    object_hold(storage->arena, options->storage);
    object_unref(options->storage);
    options->storage = object_ref(storage);
    return storage->arena;
}

static void add_define(Arena *scratch, LqOptions *options, const char *definition) {
    if (!strchr(definition, '=') || *definition == '=')
        fail(LQ_ERROR_USAGE, "--define takes NAME=OPERAND, not '%s'", visible(scratch, definition));
    Arena *arena = more_storage(scratch, options);
    __typeof__(options->defines) defines = {0};
    vec_each (earlier, &options->defines)
        vec_push(arena, &defines, *earlier);
    vec_push(arena, &defines, arena_strdup(arena, definition));
    options->defines = defines;
}

static void apply(Arena *scratch, void *data) {
    const Setting *setting = data;
    LqOptions *options = setting->options;
    const char *name = setting->name;
    if (!strcmp(name, "alphabet"))
        options->alphabet = alphabet_parse(more_storage(scratch, options), setting->value);
    else if (!strcmp(name, "format"))
        options->format = arena_strdup(more_storage(scratch, options), setting->value);
    else if (!strcmp(name, "match"))
        options->match = choose(scratch, setting, "full|search|span");
    else if (!strcmp(name, "labels"))
        options->intended_labels = choose(scratch, setting, "literal|intended");
    else if (!strcmp(name, "algorithm"))
        options->algorithm =
            choose(scratch, setting, "auto|product|hopcroft-karp|antichain|backward|guided|congruence");
    else if (!strcmp(name, "shortest"))
        options->shortest = choose(scratch, setting, "no|yes");
    else if (!strcmp(name, "jobs"))
        options->jobs = (unsigned)whole_number(scratch, setting, MOST_JOBS);
    else if (!strcmp(name, "max-depth"))
        options->max_depth = whole_number(scratch, setting, LIMIT_NESTING);
    else if (!strcmp(name, "define"))
        add_define(scratch, options, setting->value);
    else
        fail(LQ_ERROR_USAGE, "there is no option '%s'", visible(scratch, name));
}

gboolean lq_options_set(LqOptions *options, const char *name, const char *value, GError **error) {
    return guarded(NULL, apply, &(Setting){options, name, value}, error);
}
