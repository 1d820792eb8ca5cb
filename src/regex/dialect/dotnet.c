/* System.Text.RegularExpressions as in Mono 6.8, without RightToLeft and ECMAScript, in an English culture.
 */
#include "regex/dialect/dotnet.h"

#include "base/limits.h"

#define VERBOSE_BLANKS U"\t\n\f\r  "

static DotnetState *state_of(const RegexParser *parser) {
    return parser->dialect_data;
}

static gboolean take_filler(RegexParser *parser) {
    if (take_text(parser, "(?#")) {
        take_until(parser, ')', "comment");
        return TRUE;
    }
    return parser->flags & FLAG_VERBOSE &&
           take_verbose_filler(parser, set_of_pairs(parser, VERBOSE_BLANKS), set_of_pairs(parser, LINE_FEED));
}

static Folding folding(G_GNUC_UNUSED const RegexParser *parser) {
    return FOLD_LOWER;
}

static CharSet fold(RegexParser *parser, CharSet set) {
    return unicode_fold(parser->arena, set, FOLD_LOWER);
}

/* A number, or else a word; it may be empty. */
static const char *take_name(RegexParser *parser) {
    const char *start = parser->places[parser->at];
    CharSet allowed =
        is_ascii_digit(peek(parser)) ? set_of_pairs(parser, ASCII_DIGITS) : dotnet_name_characters(parser);
    while (charset_contains(allowed, peek(parser)))
        parser->at++;
    return arena_strndup(parser->arena, start, (size_t)(parser->places[parser->at] - start));
}

/* 0 if there is no such group. */
static uint32_t number_of(const RegexParser *parser, const char *name) {
    const DotnetState *state = state_of(parser);
    if (g_ascii_isdigit(*name))
        return (uint32_t)MIN(g_ascii_strtoull(name, NULL, 10), NO_BOUND);
    uint32_t index = names_find(&state->names, name, strlen(name));
    return index == NO_ID ? 0 : (uint32_t)state->unnamed_count + index + 1;
}

static RegexItem reference(RegexParser *parser, size_t start, const char *name) {
    if (parser->on_trial)
        return set_item(charset_all());
    if (*name == '0' && !number_of(parser, name))
        refuse(parser, start, "a back-reference to the whole match");
    return reference_by_number(parser, start, number_of(parser, name));
}

/* <name> or 'name'. Returns NULL, and reads nothing, if neither follows. */
static const char *take_enclosed_name(RegexParser *parser) {
    size_t start = parser->at;
    if (is_one_of(peek(parser), "<'")) {
        const char *closer = take_char(parser) == '<' ? ">" : "'", *name = take_name(parser);
        if (*name && take_text(parser, closer))
            return name;
    }
    parser->at = start;
    return NULL;
}

/* After a backslash. The k of \k<name> may be left out, and a number above 9 is octal if no group has it. */
static const char *take_referenced_name(RegexParser *parser) {
    size_t start = parser->at;
    if (is_one_of(peek(parser), "123456789")) {
        const DotnetState *state = state_of(parser);
        const char *digits = take_name(parser);
        if (parser->on_trial || !digits[1] ||
            number_of(parser, digits) <= state->unnamed_count + state->names.list.count)
            return digits;
    } else {
        take_text(parser, "k");
        const char *name = take_enclosed_name(parser);
        if (name)
            return name;
    }
    parser->at = start;
    return NULL;
}

static RegexItem escape(RegexParser *parser, gboolean in_class) {
    invariant(!in_class);
    size_t start = parser->at - 1;
    const char *name = take_referenced_name(parser);
    if (name)
        return reference(parser, start, name);

    uint32_t letter = take_escaped(parser);
    if (is_one_of(letter, "AGzZ"))
        return anchor_item(at_string_edge(parser, letter));
    if (letter == 'b' || letter == 'B')
        return anchor_item(at_word_boundary(parser, dotnet_name_characters(parser), letter == 'B'));
    return dotnet_plain_escape(parser, letter);
}

static RegexItem line_mark(RegexParser *parser, uint32_t mark) {
    if (mark == '$' && !(parser->flags & FLAG_MULTILINE))
        return anchor_item(at_last_line_end(parser));
    return plain_line_mark(parser, mark, set_of_pairs(parser, LINE_FEED));
}

static gboolean is_only_empty_words(const Regex *node) {
    spend(1);
    for (size_t i = 0; node->kind == REGEX_SEQUENCE && i < node->count; i++)
        if (!is_only_empty_words(node->parts[i]))
            return FALSE;
    return node->kind == REGEX_SEQUENCE || (node->kind == REGEX_REPEAT && !node->max);
}

/* The node without the empty words around it. */
static const Regex *sole_part(const Regex *node) {
    const Regex *sole = NULL;
    for (size_t i = 0; node->kind == REGEX_SEQUENCE && i < node->count; i++) {
        if (is_only_empty_words(node->parts[i]))
            continue;
        if (sole)
            return node;
        sole = node->parts[i];
    }
    return sole ? sole_part(sole) : node;
}

static uint32_t multiplied(const RegexParser *parser, size_t start, uint32_t a, uint32_t b) {
    if (a == NO_BOUND || b == NO_BOUND)
        return NO_BOUND;
    if ((uint64_t)a * b > LIMIT_REPEAT)
        refuse(parser, start, "a repeat of a repeat with such large counts");
    return a * b;
}

/* .NET multiplies nested repeats where that leaves no gap, so (?:a{2,4})+ takes all of "aaaaa" at once. */
static const Regex *merge_repeats(const RegexParser *parser, const Regex *body, Quantifier *outer) {
    for (;;) {
        const Regex *inner = sole_part(body);
        if (inner->kind != REGEX_REPEAT || !inner->max || inner->lazy != outer->lazy)
            return body;
        if ((!outer->min && inner->min > 1) || inner->max < 2 * inner->min)
            return body;

        outer->min = multiplied(parser, outer->start, outer->min, inner->min);
        outer->max = multiplied(parser, outer->start, outer->max, inner->max);
        body = inner->parts[0];
    }
}

static const Regex *quantify(RegexParser *parser, RegexItem item, Quantifier quantifier) {
    if (quantifier.max <= 1 && quantifier.min == quantifier.max)
        return quantified(parser, item.node, quantifier);

    const Regex *body = merge_repeats(parser, item.node, &quantifier);
    /* After an empty iteration of these, the interpreter has one entry too many on its stack. */
    if (quantifier.lazy && quantifier.min <= 1 && quantifier.max == NO_BOUND && !body->min_width)
        refuse(parser, quantifier.start, "*? or +? on what can be empty");
    if (parser->in_lookbehind && quantifier.max > 1)
        distrust_groups(parser, body, "a repeated group in a .NET lookbehind is not modelled");
    return quantified(parser, body, quantifier);
}

/* Groups of one name are one group. */
static RegexItem named_group(RegexParser *parser, size_t open) {
    DotnetState *state = state_of(parser);
    const char *closer = take_char(parser) == '<' ? ">" : "'", *name = take_name(parser);
    if (peek(parser) == '-')
        refuse(parser, open, "a balancing group");
    if (!*name || !take_text(parser, closer))
        reject(parser, open, "this group has no valid name");
    if (g_ascii_isdigit(*name))
        refuse(parser, open, "a group with a number for a name");

    if (parser->on_trial) {
        names_add(&state->names, name, strlen(name));
        return parse_group(parser, open, parser->flags);
    }

    uint32_t number = number_of(parser, name);
    vec_each (outer, &state->open_named)
        if (*outer == number)
            refuse(parser, open, "a group inside one of the same name");
    state->repeated_names += group_is_closed(parser, number);

    vec_push(parser->arena, &state->open_named, number);
    RegexItem item = parse_numbered_group(parser, open, name, number);
    state->open_named.count--;
    return item;
}

static unsigned parse_flags(RegexParser *parser) {
    static const FlagLetter letters[] = {{'i', FLAG_CASELESS}, {'m', FLAG_MULTILINE},  {'s', FLAG_DOT_ALL},
                                         {'x', FLAG_VERBOSE},  {'n', FLAG_NO_CAPTURE}, {0}};
    unsigned flags = parser->flags;
    for (gboolean clears = FALSE;; parser->at++) {
        const FlagLetter *known = flag_letter(letters, ascii_lower(peek(parser)));
        if (known)
            flags = clears ? flags & ~known->flags : flags | known->flags;
        else if (is_one_of(peek(parser), "+-"))
            clears = peek(parser) == '-';
        else
            return flags;
    }
}

/* A lookbehind is read from the right, so of two groups with one name in it the left one counts. */
static gboolean parse_any_lookaround(RegexParser *parser, size_t open, RegexItem *item) {
    size_t repeated_names = state_of(parser)->repeated_names;
    if (!parse_lookaround(parser, open, item))
        return FALSE;
    if (item->node->kind == REGEX_BEHIND && state_of(parser)->repeated_names > repeated_names)
        distrust_groups(parser, item->node, "a repeated name in a .NET lookbehind is not modelled");
    return TRUE;
}

static RegexItem special_group(RegexParser *parser, size_t open) {
    RegexItem item;
    if (opened_with_star(parser, open) || peek(parser) == ')')
        reject_quantifier(parser, open + 1);

    if (parse_any_lookaround(parser, open, &item))
        return item;
    if (take_text(parser, ">")) {
        item = parse_atomic_group(parser, open);
        if (parser->in_lookbehind && (item.node->min_width != item.node->max_width || item.node->last_group))
            refuse(parser, open, "an atomic group in a lookbehind");
        return item;
    }
    if (is_one_of(peek(parser), "<'"))
        return named_group(parser, open);
    if (peek(parser) == '(')
        refuse(parser, open, "a conditional group");
    return parse_flag_scope(parser, open, parse_flags(parser));
}

void read_dotnet(const PatternInput *input) {
    static const Dialect dialect = {
        .name = ".NET",
        .escape = escape,
        .special_group = special_group,
        .bracket = dotnet_bracket,
        .line_mark = line_mark,
        .fold = fold,
        .reference_folding = folding,
        .take_filler = take_filler,
        .quantify = quantify,
        .empty_rule = EMPTY_ENDS_IF_ENOUGH,
        .rules = {.next_match = NEXT_MATCH_MOVES_ON, .lookbehind_runs_backwards = TRUE},
        .max_count = INT32_MAX,
        .skips_to_modifier = TRUE,
        .repeats_anchors = TRUE,
    };

    input->pattern->encoding = ENCODING_UTF16;
    DotnetState state = {.names.arena = input->arena};
    RegexParser parser;
    parser_init(&parser, &dialect, input, input->source->text, input->source->length);
    parser.dialect_data = &state;
    state.unnamed_count = parse_on_trial(&parser).group_count;
    parse_pattern(&parser);
}
