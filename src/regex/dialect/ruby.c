/* Ruby 3.1, whose engine is Onigmo, on strings in UTF-8. */
#include "regex/dialect/ruby.h"

#include "regex/registers.h"

#define VERBOSE_BLANKS U"\t\n\f\r  "
#define CODE_POINT_DIGITS 6
#define PLAIN_WHEN_ESCAPED "ijlmoqyEFIJLNOQTUVY"

/* After \u: one code point, or several in braces. */
static U32Vec take_code_points(RegexParser *parser) {
    U32Vec codes = {0};
    if (!take_text(parser, "{")) {
        vec_push(parser->arena, &codes, take_hex(parser, 4));
        return codes;
    }

    for (;;) {
        while (is_one_of(peek(parser), " \t\n\v\f\r"))
            parser->at++;
        if (codes.count && take_text(parser, "}"))
            return codes;

        uint32_t code;
        size_t digits = take_digits(parser, 16, SIZE_MAX, &code);
        if (!digits || digits > CODE_POINT_DIGITS || code > MAX_CODE_POINT)
            reject_escape(parser);
        vec_push(parser->arena, &codes, code);
    }
}

/* Bytes such as \xC3\xA9 that make one character. Reads nothing if none follow. */
static gboolean take_encoded_character(RegexParser *parser, uint32_t *character) {
    size_t start = parser->at, count = 0;
    char bytes[MOST_UNITS];
    uint32_t byte;
    while (count < MOST_UNITS && take_text(parser, "\\x") && take_digits(parser, 16, 2, &byte) &&
           byte >= FIRST_NON_ASCII) {
        bytes[count++] = (char)byte;
        *character = g_utf8_get_char_validated(bytes, (gssize)count);
        if (*character <= MAX_CODE_POINT)
            return TRUE;
    }
    parser->at = start;
    return FALSE;
}

/* Ruby does this before Onigmo sees the pattern, so \u{61 62}+ repeats only the b. */
static void expand_unicode_escapes(RegexParser *parser) {
    RegexParser expanded = *parser;
    expanded.chars = new_array(parser->arena, uint32_t, parser->length + 1);
    expanded.places = new_array(parser->arena, const char *, parser->length + 1);
    expanded.length = 0;

    while (parser->at < parser->length) {
        size_t start = parser->at;
        uint32_t character;
        if (take_encoded_character(parser, &character)) {
            parser_add_char(&expanded, character | QUOTED, parser->places[start]);
            continue;
        }
        if (!take_text(parser, "\\u")) {
            if (take_char(parser) == '\\')
                take_escaped(parser);
            for (size_t i = start; i < parser->at; i++)
                parser_add_char(&expanded, parser->chars[i], parser->places[i]);
            continue;
        }

        U32Vec codes = take_code_points(parser);
        vec_each (code, &codes) {
            if (is_high_surrogate(*code) || is_low_surrogate(*code))
                reject_escape(parser);
            parser_add_char(&expanded, *code | QUOTED, parser->places[start]);
        }
    }
    expanded.places[expanded.length] = parser->places[parser->length];
    *parser = expanded;
}

static gboolean take_filler(RegexParser *parser) {
    if (take_escapable_comment(parser))
        return TRUE;
    return parser->flags & FLAG_VERBOSE &&
           take_verbose_filler(parser, set_of_pairs(parser, VERBOSE_BLANKS), set_of_pairs(parser, LINE_FEED));
}

/* Reads on to see; {1} repeats nothing. */
static gboolean take_repeat(RegexParser *parser) {
    Quantifier counts = {.min = 1, .max = 1};
    do {
        skip_filler(parser);
        if (is_one_of(peek(parser), "*+?") || counts.min != 1 || counts.max != 1)
            return TRUE;
    } while (parse_counts(parser, &counts));
    return FALSE;
}

/* Only letters and what lies beyond ASCII are in long folds, so anything else may end a text. */
static gboolean take_letter(RegexParser *parser) {
    gboolean escaped = take_text(parser, "\\");
    uint32_t next = peek(parser);
    if (next == END_OF_PATTERN)
        return FALSE;

    parser->at++;
    if (is_ascii_letter(next))
        return !escaped || is_one_of(next, PLAIN_WHEN_ESCAPED);
    return (next & ~QUOTED) >= FIRST_NON_ASCII;
}

/* Passes over a further character of a text. One that is repeated is a text of its own. */
static gboolean take_literal(RegexParser *parser, uint32_t *character) {
    size_t start = parser->at;
    skip_filler(parser);
    gboolean continues = take_letter(parser);
    size_t end = parser->at;
    *character = last_taken(parser) & ~QUOTED;

    continues = continues && !take_repeat(parser);
    parser->at = continues ? end : start;
    return continues;
}

/* A character that is written as a byte has no others with it. */
static RegexItem read_text(RegexParser *parser, RegexItem first, gboolean may_go_on) {
    if (!(parser->flags & FLAG_CASELESS))
        return first;

    size_t start = parser->at - 1;
    U32Vec text = {0};
    uint32_t character = first.character;
    do
        vec_push(parser->arena, &text, character);
    while (may_go_on && take_literal(parser, &character));
    return group_item(ruby_caseless_text(parser, start, text));
}

/* Ruby turns \u0073 into such a byte. */
static RegexItem literal(RegexParser *parser, RegexItem first) {
    gboolean is_byte = last_taken(parser) & QUOTED && first.character < FIRST_NON_ASCII;
    return read_text(parser, first, !is_byte);
}

static void forbid_in_lookbehind(const RegexParser *parser, size_t start) {
    if (parser->in_lookbehind)
        reject(parser, start, "this cannot stand in a lookbehind");
}

static gboolean has_names(const RegexParser *parser) {
    return !parser->on_trial && parser->flags & FLAG_NO_CAPTURE;
}

/* Up to the partner of the '<' or quote that follows. */
static const char *take_name(RegexParser *parser) {
    return take_until(parser, take_char(parser) == '<' ? '>' : '\'', "group name");
}

static gboolean is_name(const char *name) {
    return !g_unichar_isdigit(g_utf8_get_char(name)) && *name != '-' && !strchr(name, ')');
}

static Folding reference_folding(G_GNUC_UNUSED const RegexParser *parser) {
    return FOLD_SIMPLE;
}

static RegexItem numbered_reference(RegexParser *parser, size_t start, uint32_t number) {
    if (has_names(parser))
        reject(parser, start, "where groups have names, a reference needs one too");
    if (number && number <= parser->group_count && !group_is_closed(parser, number))
        refuse(parser, start, "a back-reference inside its own group");
    return reference_by_number(parser, start, number);
}

/* The group that digits name, or with a '-' before them count back to; 0 if `name` is no such thing. */
static uint32_t number_in(const RegexParser *parser, const char *name) {
    gint64 number = 0;
    if (*name == '+' || !g_ascii_string_to_signed(name, 10, -INT32_MAX, INT32_MAX, &number, NULL))
        return 0;
    return (uint32_t)(number < 0 ? MAX((gint64)parser->group_count + 1 + number, 0) : number);
}

/* After \k. */
static RegexItem k_reference(RegexParser *parser, size_t start) {
    const char *name = take_name(parser);
    if (parser->on_trial)
        return set_item(charset_all());
    if (*name && strpbrk(name + 1, "+-"))
        refuse(parser, start, "a back-reference with a level of recursion");
    if (!is_name(name))
        return numbered_reference(parser, start, number_in(parser, name));

    if (!group_named(parser, name))
        reject(parser, start, "there is no such group before this");
    if (group_named(parser, name) <= parser->group_count &&
        !group_is_closed(parser, group_named(parser, name)))
        refuse(parser, start, "a back-reference inside its own group");
    return reference_by_name(parser, start, name);
}

static gboolean is_greedy_loop(const Regex *node) {
    while (node->kind == REGEX_GROUP)
        node = node->parts[0];
    return node->kind == REGEX_REPEAT && node->max == NO_BOUND && !node->lazy;
}

/* After \g. A call of an earlier group is a copy of it, which captures under the same number. */
static RegexItem call(RegexParser *parser, size_t start) {
    const char *name = take_name(parser);
    if (parser->on_trial)
        return set_item(charset_all());
    if (!is_name(name) && has_names(parser) && strcmp(name, "0") != 0)
        reject(parser, start, "where groups have names, a call needs one too");

    uint32_t number = is_name(name) ? group_named(parser, name) : number_in(parser, name);
    if (!group_is_closed(parser, number))
        refuse(parser, start, "recursion, or a call of anything but one earlier group,");
    if (parser->in_lookbehind)
        refuse(parser, start, "a call in a lookbehind");

    ruby_state(parser)->has_call = TRUE;
    if (is_greedy_loop(parser->closed_groups.items[number]))
        parser->input->pattern->departure =
            "Ruby 3.1 tunes a group's repeat to what follows it, also for its calls, "
            "so (\\d+)-\\g<1>5 misses \"1-25\"";
    return group_item(parser->closed_groups.items[number]);
}

/* After a backslash. A number above 9 is octal if fewer groups come before it. */
static gboolean take_group_number(RegexParser *parser, uint32_t *number) {
    size_t start = parser->at;
    if (peek(parser) == '0' || !take_digits(parser, 10, SIZE_MAX, number))
        return FALSE;
    if (*number < 10 || *number <= parser->group_count)
        return TRUE;
    parser->at = start;
    return FALSE;
}

static const Regex *assertion(RegexParser *parser, uint32_t letter) {
    if (is_one_of(letter, "zZ"))
        forbid_in_lookbehind(parser, escape_start(parser));
    if (letter == 'K')
        return regex_keep(parser->tree);
    if (letter == 'b' || letter == 'B')
        return at_word_boundary(parser, ruby_word_characters(parser), letter == 'B');
    if (letter == 'A')
        ruby_state(parser)->string_start = at_start(parser);
    return at_string_edge(parser, letter);
}

static RegexItem escape(RegexParser *parser, gboolean in_class) {
    invariant(!in_class);
    size_t start = parser->at - 1;
    uint32_t number;
    if (take_group_number(parser, &number)) {
        forbid_in_lookbehind(parser, start);
        return numbered_reference(parser, start, number);
    }

    uint32_t letter = take_escaped(parser);
    gboolean has_name = is_one_of(peek(parser), "<'");
    if (letter == 'R' || (letter == 'k' && has_name))
        forbid_in_lookbehind(parser, start);
    if (letter == 'R')
        return group_item(regex_atomic(parser->tree, line_break(parser)));
    if (letter == 'X')
        refuse(parser, start, "a grapheme cluster (\\X)");
    if (has_name && (letter == 'k' || letter == 'g'))
        return letter == 'k' ? k_reference(parser, start) : call(parser, start);
    if (is_one_of(letter, "AGzZbBK"))
        return anchor_item(assertion(parser, letter));

    RegexItem item;
    if (ruby_class_escape(parser, letter, &item))
        return item;
    item = char_item(ruby_character_escape(parser, letter));
    return is_one_of(letter, "x01234567") ? read_text(parser, item, FALSE) : item;
}

static RegexItem line_mark(RegexParser *parser, uint32_t mark) {
    CharSet line_feed = set_of_pairs(parser, LINE_FEED);
    if (mark == '.')
        return plain_line_mark(parser, mark, line_feed);
    if (mark == '$')
        return anchor_item(at_line_end(parser, line_feed));
    ruby_state(parser)->line_start = at_filled_line_start(parser);
    return anchor_item(ruby_state(parser)->line_start);
}

static void check_lookaround(const RegexParser *parser, size_t open, const Regex *look) {
    const Regex *body = look->parts[0];
    if (look->kind == REGEX_AHEAD) {
        forbid_in_lookbehind(parser, open);
        return;
    }

    if (look->negated && body->last_group)
        reject(parser, open, "a negative lookbehind cannot have a capture group");
    gboolean has_branches = body->kind == REGEX_CHOICE;
    for (size_t i = 0; i < (has_branches ? body->count : 1); i++) {
        const Regex *branch = has_branches ? body->parts[i] : body;
        if (branch->min_width != branch->max_width)
            reject(parser, open, "each branch of a lookbehind must have a fixed width");
    }
}

static unsigned parse_flags(RegexParser *parser) {
    static const FlagLetter switches[] = {
        {'i', FLAG_CASELESS}, {'m', FLAG_DOT_ALL}, {'x', FLAG_VERBOSE}, {0}};
    static const FlagLetter ranges[] = {{'a', FLAG_ALL_ASCII}, {'u', FLAG_ALL_UNICODE}, {'d', 0}, {0}};
    unsigned flags = parser->flags | take_flags(parser, switches);
    while (flag_letter(ranges, peek(parser))) {
        flags &= ~(unsigned)(FLAG_ALL_ASCII | FLAG_ALL_UNICODE);
        flags |= flag_letter(ranges, take_char(parser))->flags;
        flags |= take_flags(parser, switches);
    }
    while (take_text(parser, "-"))
        flags &= ~take_flags(parser, switches);
    return flags;
}

/* Flags without a colon open a group up to the end of the enclosing one, so a(?i)b|c is a(?i:b|c). */
static RegexItem flag_group(RegexParser *parser, size_t open) {
    size_t start = parser->at;
    unsigned flags = parse_flags(parser);
    if (parser->at == start && peek(parser) == ':')
        return parse_flag_scope(parser, open, flags);
    if (parser->at == start || !is_one_of(peek(parser), ":)"))
        reject(parser, parser->at, "this is no known flag or kind of group");

    RegexItem item = take_char(parser) == ':' ? parse_group(parser, open, flags)
                                              : parse_rest_of_group(parser, open, flags);
    /* Ruby does not look through it to merge repeats, or for the branches of a lookbehind. */
    if (item.node->kind == REGEX_REPEAT || (item.node->kind == REGEX_CHOICE && parser->in_lookbehind))
        item.node = SEQUENCE(parser->tree, item.node, regex_empty_word(parser->tree));
    return item;
}

static RegexItem special_group(RegexParser *parser, size_t open) {
    RegexItem item;
    if (opened_with_star(parser, open))
        reject_quantifier(parser, parser->at);

    if (parse_lookaround(parser, open, &item)) {
        check_lookaround(parser, open, item.node);
        return item;
    }
    if (take_text(parser, ">")) {
        forbid_in_lookbehind(parser, open);
        return parse_atomic_group(parser, open);
    }
    if (is_one_of(peek(parser), "<'"))
        return parse_named_group(parser, open, take_name(parser), is_name, TRUE);
    if (is_one_of(peek(parser), "(~"))
        refuse(parser, open, peek(parser) == '(' ? "a conditional group" : "the absence operator (?~...)");
    return flag_group(parser, open);
}

void read_ruby(const PatternInput *input) {
    static const Dialect dialect = {
        .name = "Ruby",
        .escape = escape,
        .special_group = special_group,
        .bracket = ruby_bracket,
        .line_mark = line_mark,
        .fold = fold_simply,
        .reference_folding = reference_folding,
        .take_filler = take_filler,
        .literal = literal,
        .quantify = ruby_quantify,
        .empty_rule = EMPTY_ENDS_IF_OPTIONAL,
        .rules = {.next_match = NEXT_MATCH_MOVES_ON},
        .max_count = 100000,
        .omits_minimum = TRUE,
        .needs_a_count = TRUE,
        .repeats_anchors = TRUE,
        .stacks_quantifiers = TRUE,
    };

    RegexParser parser;
    parser_init(&parser, &dialect, input, input->source->text, input->source->length);
    expand_unicode_escapes(&parser);

    /* If any group has a name, the others do not capture. */
    parser.flags = FLAG_NO_CAPTURE;
    parser.dialect_data = &(RubyState){0};
    if (!parse_on_trial(&parser).group_count)
        parser.flags = 0;

    parser.dialect_data = &(RubyState){0};
    parse_pattern(&parser);
    ruby_check_empty_iterations(&parser);
    ruby_check_leading_star(&parser);
}
