/* The ends of all ranges cut the code points into intervals; each label then splits the classes of the
 * intervals that it covers. A name is a class of its own. */
#include "automaton/classes.h"

#include "automaton/bit_classes.h"
#include "base/guard.h"
#include "base/sort.h"
#include <stdlib.h>

#define FIRST_SURROGATE 0xD800u
#define LAST_SURROGATE 0xDFFFu
/* How far into an interval a readable character is looked for. */
#define READABLE_REACH 64

struct Classifier {
    Arena *arena;
    gboolean sigma_is_given, has_bits;
    Interner keys;
    LabelKey key;
    VEC(SplitLabel) labels;
};

struct Classes {
    const Classifier *classifier;
    VEC(Symbol) symbols; /* the most readable of each class */
    const Names *names;  /* what the named ones among those refer to */
    const BitClasses *bits;

    U32Vec starts; /* of the intervals, and last MAX_CODE_POINT + 1 */
    uint32_t *class_of_interval;
    uint32_t class_of_ascii[0x80];
    uint32_t char_class_count; /* the named classes follow these */
    VEC(Range) *ranges;        /* of each class of characters */
};

static void add_label(Classifier *classifier, const Label *label, gboolean in_sigma) {
    label_key(classifier->arena, label, &classifier->key);
    uint32_t id = intern(&classifier->keys, classifier->key.items, classifier->key.count);
    if (id == classifier->labels.count)
        vec_push(classifier->arena, &classifier->labels, (SplitLabel){*label, FALSE});
    classifier->labels.items[id].in_sigma |= in_sigma;
    classifier->has_bits |= label->kind == LABEL_BITS;
}

Classifier *classifier_new(Arena *arena, const Alphabet *alphabet) {
    Classifier *classifier = new_struct(arena, Classifier);
    classifier->arena = classifier->keys.arena = arena;
    classifier->sigma_is_given = alphabet != NULL;
    for (size_t i = 0; alphabet && i < alphabet->count; i++)
        add_label(classifier, &alphabet->labels[i], TRUE);
    return classifier;
}

Arena *classifier_arena(const Classifier *classifier) {
    return classifier->arena;
}

void classifier_split(Classifier *classifier, const Label *label) {
    add_label(classifier, label, FALSE);
}

void classifier_declare(Classifier *classifier, const Label *label) {
    add_label(classifier, label, !classifier->sigma_is_given);
}

static size_t interval_of(const Classes *classes, uint32_t code_point) {
    size_t low = 0, high = classes->starts.count - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (classes->starts.items[middle] <= code_point)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static Range interval_range(const Classes *classes, size_t interval) {
    return (Range){classes->starts.items[interval], classes->starts.items[interval + 1] - 1};
}

static void cut_intervals(Classes *classes, Arena *arena) {
    const uint32_t always[] = {0, FIRST_SURROGATE, LAST_SURROGATE + 1, MAX_CODE_POINT + 1};
    for (size_t i = 0; i < G_N_ELEMENTS(always); i++)
        vec_push(arena, &classes->starts, always[i]);
    vec_each (split, &classes->classifier->labels)
        for (size_t i = 0; split->label.kind == LABEL_CHARS && i < split->label.chars.count; i++) {
            vec_push(arena, &classes->starts, split->label.chars.ranges[i].first);
            vec_push(arena, &classes->starts, split->label.chars.ranges[i].last + 1);
        }
    classes->starts.count = sort_unique_u32(classes->starts.items, classes->starts.count);
    classes->class_of_interval = new_array(arena, uint32_t, classes->starts.count);
}

typedef struct {
    uint32_t split_by; /* the last label to split it, plus 1 */
    uint32_t inside;   /* the part that then took the intervals inside that label */
    gboolean in_sigma;
    uint32_t id;
} Part;

typedef VEC(Part) Parts;

static void split_parts(Classes *classes, Parts *parts, size_t label, Arena *arena) {
    const SplitLabel *split = &classes->classifier->labels.items[label];
    for (size_t i = 0; i < split->label.chars.count; i++) {
        Range range = split->label.chars.ranges[i];
        for (size_t at = interval_of(classes, range.first); classes->starts.items[at] <= range.last; at++) {
            uint32_t old = classes->class_of_interval[at];
            if (parts->items[old].split_by != label + 1) {
                parts->items[old].split_by = (uint32_t)label + 1;
                parts->items[old].inside = (uint32_t)parts->count;
                vec_push(arena, parts, (Part){.in_sigma = split->in_sigma || parts->items[old].in_sigma});
            }
            classes->class_of_interval[at] = parts->items[old].inside;
            spend(1);
        }
    }
}

/* Lower is more readable. */
static uint64_t readability(uint32_t c) {
    uint32_t tier;
    if (c < 0x80 && char_is_visible(c))
        tier = g_ascii_islower(c) ? 0 : g_ascii_isdigit(c) ? 1 : g_ascii_isupper(c) ? 2 : c != ' ' ? 3 : 4;
    else if (c == '\n' || c == '\t' || c == '\r')
        tier = c == '\n' ? 5 : 6;
    else
        tier = !char_is_visible(c) ? 9 : g_unichar_isalnum(c) ? 7 : 8;
    return pair_key(tier, c);
}

static uint64_t most_readable(Range range, uint64_t best) {
    uint32_t last = MIN(range.last, MAX(range.first, 0x80) + READABLE_REACH);
    for (uint32_t c = range.first; c <= last && (c < 0x80 || best > pair_key(7, c)); c++)
        best = MIN(best, readability(c));
    return best;
}

static gboolean interval_in_sigma(const Classes *classes, const Parts *parts, size_t interval) {
    uint32_t start = classes->starts.items[interval];
    return parts->items[classes->class_of_interval[interval]].in_sigma &&
           (start < FIRST_SURROGATE || start > LAST_SURROGATE);
}

/* Turns `class_of_interval` from parts into classes, numbered by readability. */
static void number_parts(Classes *classes, Parts *parts, Arena *arena) {
    size_t intervals = classes->starts.count - 1;
    VEC(uint64_t) best = {0};
    vec_each (part, parts)
        part->id = NO_ID;
    for (size_t at = 0; at < intervals; at++) {
        Part *part = &parts->items[classes->class_of_interval[at]];
        if (!interval_in_sigma(classes, parts, at))
            continue;
        if (part->id == NO_ID) {
            part->id = (uint32_t)best.count;
            vec_push(arena, &best, UINT64_MAX);
        }
        best.items[part->id] = most_readable(interval_range(classes, at), best.items[part->id]);
    }
    sort_unique_u64(best.items, best.count);
    vec_each (rank, &best) {
        parts->items[classes->class_of_interval[interval_of(classes, (Symbol)*rank)]].id =
            (uint32_t)classes->symbols.count;
        vec_push(arena, &classes->symbols, (Symbol)*rank);
    }
    classes->char_class_count = (uint32_t)best.count;
    classes->ranges = arena_alloc(arena, best.count, sizeof *classes->ranges);
    for (size_t at = 0; at < intervals; at++) {
        uint32_t id =
            interval_in_sigma(classes, parts, at) ? parts->items[classes->class_of_interval[at]].id : NO_ID;
        classes->class_of_interval[at] = id;
        Range range = interval_range(classes, at);
        if (id != NO_ID)
            vec_push(arena, &classes->ranges[id], range);
        for (uint32_t c = range.first; c <= range.last && c < 0x80; c++)
            classes->class_of_ascii[c] = id;
    }
}

static void classify_characters(Classes *classes, Arena *arena) {
    cut_intervals(classes, arena);
    Parts parts = {0};
    vec_push(arena, &parts, (Part){0});
    for (size_t i = 0; i < classes->classifier->labels.count; i++)
        if (classes->classifier->labels.items[i].label.kind == LABEL_CHARS)
            split_parts(classes, &parts, i, arena);
    number_parts(classes, &parts, arena);
    vec_release(arena, &parts);
}

static int compare_names(const void *left, const void *right) {
    const char *a = *(const char *const *)left, *b = *(const char *const *)right;
    return strlen(a) != strlen(b) ? (strlen(a) < strlen(b) ? -1 : 1) : strcmp(a, b);
}

static const Names *classify_names(const Classifier *classifier) {
    VEC(const char *) found = {0};
    vec_each (split, &classifier->labels)
        if (split->label.kind == LABEL_NAME && split->in_sigma)
            vec_push(classifier->arena, &found, split->label.name);
    if (found.count)
        qsort(found.items, found.count, sizeof *found.items, compare_names);
    Names *names = new_struct(classifier->arena, Names);
    names->arena = classifier->arena;
    vec_each (name, &found)
        names_add(names, *name, strlen(*name));
    return names;
}

const Classes *classifier_finish(Classifier *classifier) {
    Arena *arena = classifier->arena;
    Classes *classes = new_struct(arena, Classes);
    classes->classifier = classifier;
    if (classifier->has_bits) {
        classes->bits = bit_classes_new(arena, classifier->labels.items, classifier->labels.count);
        classes->names = bit_classes_names(classes->bits);
    } else {
        classify_characters(classes, arena);
        classes->names = classify_names(classifier);
    }
    for (size_t i = 0; i < classes->names->list.count; i++)
        vec_push(arena, &classes->symbols, (Symbol)(FIRST_NAMED_SYMBOL + i));
    return classes;
}

uint32_t classes_count(const Classes *classes) {
    return (uint32_t)classes->symbols.count;
}

static uint32_t class_of_name(const Classes *classes, const char *name) {
    if (classes->bits)
        return bit_class_of(classes->bits, name);
    uint32_t id = names_find(classes->names, name, strlen(name));
    return id == NO_ID ? NO_ID : classes->char_class_count + id;
}

static ClassList classes_in_bits(const Classes *classes, const Label *label, Arena *scratch) {
    LabelKey key = {0};
    label_key(scratch, label, &key);
    uint32_t index = intern_find(&classes->classifier->keys, key.items, key.count);
    vec_release(scratch, &key);
    if (!classes->bits || index == NO_ID)
        fail(LQ_ERROR_INTERNAL, "a label was used without being classified");
    return bit_classes_in(classes->bits, index);
}

ClassList classes_in(const Classes *classes, const Label *label, Arena *scratch) {
    if (classes->bits || label->kind == LABEL_BITS)
        return classes_in_bits(classes, label, scratch);
    U32Vec ids = {0};
    if (label->kind == LABEL_NAME)
        vec_push(scratch, &ids, class_of_name(classes, label->name));
    for (size_t i = 0; label->kind == LABEL_CHARS && i < label->chars.count; i++) {
        Range range = label->chars.ranges[i];
        for (size_t at = interval_of(classes, range.first); classes->starts.items[at] <= range.last; at++)
            vec_push(scratch, &ids, classes->class_of_interval[at]);
    }
    spend(ids.count);
    size_t count = ids.count ? sort_unique_u32(ids.items, ids.count) : 0;
    return (ClassList){ids.items, count - (count && ids.items[count - 1] == NO_ID)};
}

uint32_t class_of_symbol(const Classes *classes, const LqWord *word, size_t index) {
    Symbol symbol = word->symbols[index];
    if (symbol >= FIRST_NAMED_SYMBOL)
        return class_of_name(classes, word->names.items[symbol - FIRST_NAMED_SYMBOL]);
    if (classes->bits)
        return symbol == '0' || symbol == '1' ? class_of_name(classes, symbol == '0' ? "0" : "1") : NO_ID;
    return symbol < 0x80 ? classes->class_of_ascii[symbol]
                         : classes->class_of_interval[interval_of(classes, symbol)];
}

gboolean classes_cover(const Classes *classes, const LqWord *word) {
    for (size_t i = 0; i < word->length; i++)
        if ((!i || word->symbols[i] != word->symbols[i - 1]) && class_of_symbol(classes, word, i) == NO_ID)
            return FALSE;
    return TRUE;
}

gboolean classes_have_names(const Classes *classes) {
    return classes->names->list.count > 0;
}

void classes_adopt(const Classes *classes, LqWord *word) {
    if (classes->bits && !word->variables.count)
        vec_each (variable, &bit_classes_variables(classes->bits)->list)
            vec_push(word->object.arena, &word->variables, arena_strdup(word->object.arena, *variable));
}

static const char *class_name(const Classes *classes, uint32_t id) {
    return classes->names->list.items[id - classes->char_class_count];
}

Label class_label(const Classes *classes, uint32_t id, Arena *arena) {
    if (classes->bits)
        return bit_class_label(classes->bits, id, arena);
    if (id >= classes->char_class_count)
        return (Label){.kind = LABEL_NAME, .name = class_name(classes, id)};
    return label_chars(charset_from_ranges(arena, classes->ranges[id].items, classes->ranges[id].count));
}

Symbol class_symbol(const Classes *classes, uint32_t id) {
    return classes->symbols.items[id];
}

void class_size(const Classes *classes, uint32_t id, mpz_t size) {
    if (classes->bits)
        bit_class_size(classes->bits, id, size);
    else if (id >= classes->char_class_count)
        mpz_set_ui(size, 1);
    else
        mpz_set_ui(size, charset_size((CharSet){classes->ranges[id].items, classes->ranges[id].count}));
}

LqWord *classes_spell(const Classes *classes, const uint32_t *ids, size_t length, Arena *holder) {
    LqWord *word = word_new(holder, length);
    for (size_t i = 0; i < length; i++) {
        const char *name = ids[i] < classes->char_class_count ? NULL : class_name(classes, ids[i]);
        word->symbols[i] =
            name ? word_symbol_named(word, name, strlen(name)) : classes->symbols.items[ids[i]];
    }
    classes_adopt(classes, word);
    return word;
}
