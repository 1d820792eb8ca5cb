/* Among prose, much that starts with `name =` is no rule: examples (m=audio), legends (d = decimal) and
 * pseudo-code (key = Hash(secret);). By rules of thumb of our own, a passage is a rule if it has ABNF's own
 * marks or names only rules. A doubtful one is a rule too if a rule needs it, or if it stands among rules. */
#include "grammar/read/abnf.h"

typedef struct {
    const Rule *rule;
    Rules uses;
    gboolean is_cramped; /* name=value */
    gboolean has_operator, has_string, has_unknown_name;
    gboolean is_code, is_sentence;
} Traits;

static void note_name(Grammar *grammar, Arena *scratch, const Names *defined, const char *at,
                      Traits *traits) {
    size_t length = abnf_name_length(at);
    Rule *rule = grammar_find(grammar, scratch, at, length);
    if (rule && names_find(defined, rule->key, length) != NO_ID) {
        vec_push(scratch, &traits->uses, rule);
        return;
    }

    traits->has_unknown_name = TRUE;
    traits->is_code |= at[length] == '(';
    traits->is_sentence |=
        g_ascii_islower(*at) && is_listed_word(at, length, "the of is as in by for defined");
}

static Traits traits_of(Grammar *grammar, Arena *scratch, const Names *defined, const Span *span) {
    size_t name_length = abnf_name_length(span->begin);
    const char *sign = after_space(span->begin + name_length);
    Traits traits = {.rule = grammar_rule(grammar, span->begin, name_length),
                     .is_cramped = sign == span->begin + name_length};

    traits.has_operator = !traits.is_cramped && sign[1] == '/';
    for (const char *at = sign + 1; at < span->end;) {
        size_t length = abnf_name_length(at);
        spend(4);
        if (length)
            note_name(grammar, scratch, defined, at, &traits);
        traits.has_string |= *at == '"';
        traits.has_operator |= is_one_of(*at, "*#%[<") || (is_one_of(*at, "/|") && !g_ascii_isalnum(at[1]));
        traits.is_code |= *at == ';' && !g_ascii_isspace(at[-1]) && is_blank_line(at + 1);

        if (*at == ';')
            at = line_end(at);
        else if (is_one_of(*at, "\"<%"))
            at += 1 + strcspn(at + 1, *at == '"' ? "\"\n" : *at == '<' ? ">" : " \n") + (*at != '%');
        else
            at += MAX(length, 1);
    }
    return traits;
}

static gboolean is_surely_rule(const Traits *traits) {
    if (traits->is_sentence || (traits->is_code && !traits->has_operator))
        return FALSE;
    if (traits->is_cramped)
        return traits->has_operator ||
               (traits->uses.count && (traits->has_string || !traits->has_unknown_name));
    return traits->has_operator || traits->has_string || !traits->has_unknown_name;
}

/* Do the two start in one column, with nothing but comments between them? */
static gboolean are_neighbours(const Span *upper, const Span *lower) {
    const char *at = after_space(upper->end);
    while (*at == ';')
        at = after_space(line_end(at));
    return at == lower->begin && upper->indent == lower->indent;
}

typedef struct {
    Arena *scratch;
    Spans *spans;
    Traits *traits;
    Names ruled, needed; /* the keys that the rules so far define, and use */
} Sorting;

static gboolean has_key(const Names *keys, const Rule *rule) {
    return names_have(keys, rule->key);
}

static void accept_as_rule(Sorting *sorting, size_t index) {
    const Traits *traits = &sorting->traits[index];
    sorting->spans->items[index].role = traits->is_sentence ? SPAN_IN_WORDS : SPAN_RULE;
    names_add(&sorting->ruled, traits->rule->key, strlen(traits->rule->key));
    if (traits->is_sentence)
        return;
    vec_each (used, &traits->uses)
        names_add(&sorting->needed, (*used)->key, strlen((*used)->key));
}

static gboolean is_beside_rule(const Spans *spans, size_t index) {
    const Span *span = &spans->items[index];
    return (index > 0 && span[-1].role == SPAN_RULE && are_neighbours(span - 1, span)) ||
           (index + 1 < spans->count && span[1].role == SPAN_RULE && are_neighbours(span, span + 1));
}

static gboolean belongs_to_grammar(const Sorting *sorting, size_t index) {
    const Traits *traits = &sorting->traits[index];
    if (traits->is_cramped && (has_key(&sorting->ruled, traits->rule) || traits->has_unknown_name))
        return FALSE;
    if (!traits->is_cramped && !traits->is_code && !traits->is_sentence &&
        is_beside_rule(sorting->spans, index))
        return TRUE;
    return has_key(&sorting->needed, traits->rule) && !has_key(&sorting->ruled, traits->rule);
}

/* Does it define no name of the grammar, with nothing of ABNF in it? */
static gboolean is_surely_example(const Sorting *sorting, const Traits *traits) {
    gboolean is_in_grammar =
        has_key(&sorting->needed, traits->rule) && !has_key(&sorting->ruled, traits->rule);
    return (traits->is_cramped || traits->is_sentence) && !traits->has_operator && !traits->has_string &&
           !is_in_grammar;
}

void abnf_mark_examples(Grammar *grammar, const Names *defined, Spans *spans) {
    Arena *scratch = arena_new(grammar->arena);
    Sorting sorting = {.scratch = scratch,
                       .spans = spans,
                       .traits = new_array(scratch, Traits, spans->count),
                       .ruled.arena = scratch,
                       .needed.arena = scratch};
    for (size_t i = 0; i < spans->count; i++) {
        sorting.traits[i] = traits_of(grammar, scratch, defined, &spans->items[i]);
        spans->items[i].role = SPAN_DOUBTFUL;
        if (is_surely_rule(&sorting.traits[i]))
            accept_as_rule(&sorting, i);
    }

    for (gboolean has_grown = TRUE; has_grown;) {
        has_grown = FALSE;
        spend(16 * spans->count);
        for (size_t i = 0; i < spans->count; i++)
            if (spans->items[i].role == SPAN_DOUBTFUL && belongs_to_grammar(&sorting, i)) {
                accept_as_rule(&sorting, i);
                has_grown = TRUE;
            }
    }

    for (size_t i = 0; i < spans->count; i++) {
        Span *span = &spans->items[i];
        gboolean is_beside = is_beside_rule(spans, i);
        span->is_among_rules = is_beside && sorting.traits[i].has_string;
        if (span->role == SPAN_DOUBTFUL && !is_beside && is_surely_example(&sorting, &sorting.traits[i]))
            span->role = SPAN_EXAMPLE;
    }
    arena_free(scratch);
}
