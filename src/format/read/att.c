/* The AT&T text format of OpenFst, foma, HFST and Vcsn. A line is an arc, `SOURCE TARGET LABEL [OUTPUT]
 * [WEIGHT]`, or a final state, `STATE [WEIGHT]`. The first line starts with the initial state. */
#include "format/readers.h"

#include "automaton/options.h"
#include "format/read/building.h"
#include <math.h>

#define MOST_FIELDS 5
#define SNIFFED_LINES 50

typedef struct {
    Field fields[MOST_FIELDS];
    size_t count; /* of the line's fields, which may be more than are stored */
} Row;

/* Indexes among the fields. */
enum {
    SOURCE_FIELD,
    TARGET_FIELD,
    LABEL_FIELD,
    FOURTH_FIELD,
    FIFTH_FIELD
};
enum {
    FINAL_WEIGHT_FIELD = 1
};

typedef struct {
    const Source *source;
    Builder *builder;
    gboolean zero_is_empty;
    gboolean has_outputs;     /* an arc's fourth field is an output label, not a weight */
    gboolean has_named_label; /* one that is no number */
    const char *first_zero;   /* the first label `0`, or NULL */
} Att;

static gboolean is_arc(const Row *row) {
    return row->count > LABEL_FIELD;
}

/* foma writes the symbol U+0020 as it is, between tabs, so the line's trailing blanks count here. */
static void restore_space_label(Row *row) {
    static const char two_spaces[] = "\t \t ";
    const char *after = field_end(row->fields[TARGET_FIELD]);
    gboolean has_space_labels = *field_end(row->fields[SOURCE_FIELD]) == '\t' &&
                                strncmp(after, two_spaces, strlen(two_spaces)) == 0 &&
                                strchr("\t\n", after[strlen(two_spaces)]);
    if (!has_space_labels || row->count > 3)
        return;

    /* What passed for the label is the weight. */
    if (row->count == 3)
        row->fields[FIFTH_FIELD] = row->fields[LABEL_FIELD];
    row->fields[LABEL_FIELD] = row->fields[FOURTH_FIELD] = (Field){after + 1, 1};
    row->count += 2;
}

static gboolean take_row(const char **cursor, Row *row) {
    Field line;
    if (!take_line(cursor, "#", &line))
        return FALSE;
    row->count = split_fields(line, row->fields, MOST_FIELDS);
    if (row->count >= 2)
        restore_space_label(row);
    return TRUE;
}

static gboolean separates_automata(const Row *row) {
    return field_is(row->fields[0], "--");
}

/* NAN for what is no weight. */
static double weight_of(Field field) {
    char *end;
    double weight = g_ascii_strtod(field.at, &end);
    return end == field_end(field) ? weight : NAN;
}

gboolean att_recognize(const Source *source) {
    const char *cursor = source->text;
    size_t seen = 0;
    gboolean has_arc = FALSE; /* numbers alone may be anything, such as a regex over 0 and 1 */
    for (Row row; seen < SNIFFED_LINES && take_row(&cursor, &row); seen++) {
        gboolean has_numbered_states = field_is_digits(row.fields[SOURCE_FIELD]) &&
                                       (!is_arc(&row) || field_is_digits(row.fields[TARGET_FIELD]));
        if (!has_numbered_states)
            return has_arc && separates_automata(&row);

        /* Two numbers at the top are more likely the header of a table. */
        gboolean is_header = seen == 0 && row.count == 2 && field_is_digits(row.fields[1]);
        if (is_header || row.count > MOST_FIELDS)
            return FALSE;
        has_arc |= is_arc(&row);
    }
    return has_arc;
}

static gboolean is_empty_word(const Att *att, Field label) {
    if (label.length == 1)
        return att->zero_is_empty && *label.at == '0';
    return field_is_among(label, "<eps> <epsilon> <EPS> \\e ε λ @0@ @_EPSILON_SYMBOL_@");
}

static gboolean has_two_labels(const Att *att, const Row *row) {
    invariant(row->count > FOURTH_FIELD);
    Field in = row->fields[LABEL_FIELD], out = row->fields[FOURTH_FIELD];
    return !field_equal(in, out) && !(is_empty_word(att, in) && is_empty_word(att, out));
}

/* A fourth field is an output label or a weight. Arcs of three or five fields settle which; without any, the
 * fields themselves must. */
static gboolean fourth_fields_are_outputs(const Att *att) {
    const char *cursor = att->source->text;
    const char *differing = NULL; /* the first fourth field that does not repeat its label */
    gboolean all_whole_numbers = TRUE;
    for (Row row; take_row(&cursor, &row);) {
        if (row.count == 3)
            return FALSE;
        if (row.count == 5)
            return TRUE;
        if (row.count != 4)
            continue;

        Field fourth = row.fields[FOURTH_FIELD];
        if (isnan(weight_of(fourth)))
            return TRUE;
        if (!differing && has_two_labels(att, &row))
            differing = fourth.at;
        all_whole_numbers &= field_is_digits(fourth);
    }

    if (differing && all_whole_numbers)
        refuse_at(att->source, differing, "if these are weights, write one with a decimal point, as in 1.0",
                  "the fourth column may hold weights or the output of a transducer");
    return !differing;
}

/* An infinite weight is the zero of the usual semirings: fstprint gives it to states that are not final. */
static gboolean is_present(const Att *att, const Row *row, size_t weight_field) {
    if (row->count > weight_field + 1)
        fail_at(att->source, row->fields[weight_field].at, NULL, "this arc has more fields than the others");
    if (row->count <= weight_field)
        return TRUE;

    double weight = weight_of(row->fields[weight_field]);
    if (isnan(weight))
        fail_at(att->source, row->fields[weight_field].at, "an arc is written SOURCE TARGET LABEL",
                "expected a weight, not %.*s", FIELD_TEXT(row->fields[weight_field]));
    return weight != INFINITY;
}

static uint32_t label_of(const Att *att, Field label) {
    if (is_empty_word(att, label))
        return EPSILON;
    if (label.length > 2 && field_is_enclosed(label, '@', '@')) {
        if (!field_is_among(label, "@_SPACE_@ @_TAB_@"))
            refuse_at(att->source, label.at, NULL, "the special symbol %.*s is not supported",
                      FIELD_TEXT(label));
        label = field_of(field_is(label, "@_TAB_@") ? "\t" : " ");
    }
    return field_symbol(att->builder, label);
}

static void read_arc(Att *att, const Row *row, State from) {
    Field text = row->fields[LABEL_FIELD];
    gboolean has_output =
        row->count > FOURTH_FIELD && (att->has_outputs || isnan(weight_of(row->fields[FOURTH_FIELD])));
    if (has_output && has_two_labels(att, row))
        refuse_at(att->source, text.at, NULL,
                  "this is a transducer, not a finite automaton: the arc reads %.*s and writes %.*s",
                  FIELD_TEXT(text), FIELD_TEXT(row->fields[FOURTH_FIELD]));

    State to = field_state(att->builder, row->fields[TARGET_FIELD]);
    uint32_t label = label_of(att, text);
    if (is_present(att, row, has_output ? FIFTH_FIELD : FOURTH_FIELD))
        builder_add_move(att->builder, from, label, to);

    att->has_named_label |= !field_is_digits(text);
    if (!att->first_zero && field_is(text, "0"))
        att->first_zero = text.at;
}

static void read_row(Att *att, const Row *row, gboolean is_first) {
    if (separates_automata(row))
        refuse_second_automaton(att->source, row->fields[0].at);
    if (row->count > MOST_FIELDS)
        fail_at(att->source, row->fields[0].at, NULL, "a line has at most %d fields", MOST_FIELDS);

    State state = field_state(att->builder, row->fields[SOURCE_FIELD]);
    if (is_first)
        builder_set_initial(att->builder, state);
    if (is_arc(row))
        read_arc(att, row, state);
    else if (is_present(att, row, FINAL_WEIGHT_FIELD))
        builder_set_final(att->builder, state);
}

/* With names for states, nearly any text with short lines has the format's shape. */
static void refuse_other_text(const FormatInput *input) {
    const char *cursor = input->source->text;
    Row row;
    while (take_row(&cursor, &row)) {
        Field state = row.fields[SOURCE_FIELD];
        gboolean is_meant = input->options->format && is_arc(&row);
        gboolean is_setting = is_arc(&row) && field_is_among(row.fields[TARGET_FIELD], "= := :");
        if (!is_meant && (is_setting || !is_likely_state_name(state)))
            fail_at(input->source, state.at, NULL, "expected an arc, as in `0 1 a`, or a final state");
        if (is_arc(&row))
            return;
    }
}

LqLanguage *att_read(const FormatInput *input) {
    const char *named_format = input->options->format;
    Att att = {.source = input->source,
               .builder = builder_new(input->holder),
               .zero_is_empty = named_format && g_ascii_strcasecmp(named_format, "openfst") == 0};
    refuse_other_text(input);
    att.has_outputs = fourth_fields_are_outputs(&att);

    const char *cursor = att.source->text;
    gboolean is_first = TRUE;
    for (Row row; take_row(&cursor, &row); is_first = FALSE)
        read_row(&att, &row, is_first);

    if (att.first_zero && !att.has_named_label && !named_format)
        language_warn(builder_language(att.builder), att.source, att.first_zero,
                      "the label `0` is read as a symbol (--format att); in OpenFst it is the empty word "
                      "(--format openfst)");
    return finish_reading(att.builder, att.source, "the first line starts with the initial state");
}
