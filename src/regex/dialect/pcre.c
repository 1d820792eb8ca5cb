/* PCRE2 10.42, with LF as the line end. */
#include "regex/dialect/pcre.h"

#include "regex/registers.h"

#define LONGEST_NAME 32
#define VERBOSE_BLANKS U"\t\r  \x85\x85\x200E\x200F\x2028\x2029"

static gboolean take_filler(RegexParser *parser) {
    if (take_text(parser, "(?#")) {
        take_until(parser, ')', "comment");
        return TRUE;
    }
    if (take_quoting(parser))
        return TRUE;
    return parser->flags & FLAG_VERBOSE &&
           take_verbose_filler(parser, set_of_pairs(parser, VERBOSE_BLANKS), set_of_pairs(parser, LINE_FEED));
}

static gboolean reads_bytes(const RegexParser *parser) {
    return !pcre_state(parser)->settings.utf;
}

static RegexItem code_point(RegexParser *parser, uint32_t value) {
    if (is_high_surrogate(value) || is_low_surrogate(value))
        reject_escape(parser);
    if (reads_bytes(parser) && value > UINT8_MAX)
        reject(parser, parser->at - 1, "without the modifier u, a character's number is at most FF");
    pcre_state(parser)->escapes_high_byte |= reads_bytes(parser) && value >= FIRST_NON_ASCII;
    return char_item(value);
}

static RegexItem digit_escape(RegexParser *parser, gboolean in_class) {
    size_t start = put_back(parser);
    uint32_t first = peek(parser), value;
    take_digits(parser, 10, SIZE_MAX, &value);
    gboolean names_group = value < 10 || first >= '8' || value <= parser->group_count;
    if (!in_class && first != '0' && names_group)
        return reference_by_number(parser, start - 1, value);

    parser->at = start;
    return take_digits(parser, 8, 3, &value) ? code_point(parser, value) : char_item(take_char(parser));
}

/* Up to the partner of `opener`. */
static const char *take_name(RegexParser *parser, uint32_t opener) {
    static const char partners[] = {['<'] = '>', ['{'] = '}', ['\''] = '\'', ['('] = ')'};
    return take_until(parser, (uint32_t)partners[opener], "group name");
}

/* After \k. */
static RegexItem k_reference(RegexParser *parser, size_t start) {
    if (!is_one_of(peek(parser), "<{'"))
        reject_escape(parser);
    return reference_by_name(parser, start, take_name(parser, take_char(parser)));
}

/* After \g: a number, which may be relative and in braces, or a name in braces. */
static RegexItem g_reference(RegexParser *parser, size_t start) {
    if (is_one_of(peek(parser), "<'"))
        refuse(parser, start, "recursion");
    gboolean braced = take_text(parser, "{");
    if (braced && !is_one_of(peek(parser), "+-" G_CSET_DIGITS))
        return reference_by_name(parser, start, take_name(parser, '{'));

    uint32_t sign = is_one_of(peek(parser), "+-") ? take_char(parser) : 0, number;
    if (!take_digits(parser, 10, SIZE_MAX, &number) || (braced && !take_text(parser, "}")) || !number)
        reject_escape(parser);

    uint32_t opened = (uint32_t)parser->group_count;
    if (sign == '+')
        number = (uint32_t)MIN((uint64_t)opened + number, NO_BOUND);
    else if (sign == '-')
        number = number <= opened ? opened + 1 - number : 0;
    return reference_by_number(parser, start, number);
}

static Folding folding(const RegexParser *parser) {
    return reads_bytes(parser) ? FOLD_ASCII : FOLD_SIMPLE;
}

static CharSet fold(RegexParser *parser, CharSet set) {
    return unicode_fold(parser->arena, set, folding(parser));
}

static RegexItem escape_outside_class(RegexParser *parser, uint32_t letter) {
    size_t start = escape_start(parser);
    switch (letter) {
    case 'A':
    case 'G':
    case 'z':
    case 'Z':
        return anchor_item(at_string_edge(parser, letter));
    case 'b':
    case 'B':
        return anchor_item(at_word_boundary(parser, pcre_shorthand(parser, 'w'), letter == 'B'));
    case 'R':
        return group_item(regex_atomic(parser->tree, line_break(parser)));
    case 'N':
        if (peek(parser) == '{' && !take_counts(parser))
            reject_escape(parser);
        parser->at = start + 2;
        return set_item(set_negated_if(parser, set_of_pairs(parser, LINE_FEED), TRUE));
    case 'g':
        return g_reference(parser, start);
    case 'k':
        return k_reference(parser, start);
    case 'K':
        return anchor_item(regex_keep(parser->tree));
    case 'X':
        refuse(parser, start, "a grapheme cluster (\\X)");
    case 'C':
        if (!reads_bytes(parser))
            refuse(parser, start, "a single byte (\\C) in UTF mode");
        return set_item(charset_all());
    default:
        reject_escape(parser);
    }
}

static RegexItem plain_escape(RegexParser *parser, gboolean in_class) {
    uint32_t letter = take_escaped(parser), value = control_escape(letter, "aefnrt");
    if (value || (in_class && letter == 'b'))
        return char_item(value ? value : '\b');
    if (is_ascii_digit(letter))
        return digit_escape(parser, in_class);
    if (!is_ascii_letter(letter))
        return char_item(letter);

    if (is_one_of(letter, "dwshvDWSHV"))
        return set_item(
            set_negated_if(parser, pcre_shorthand(parser, ascii_lower(letter)), is_ascii_upper(letter)));
    if (letter == 'p' || letter == 'P')
        return pcre_property_escape(parser, letter == 'P');

    if (letter == 'o' && take_text(parser, "{"))
        return code_point(parser, take_braced_code(parser, 8));
    if ((letter == 'x' && take_text(parser, "{")) ||
        (letter == 'N' && !reads_bytes(parser) && take_text(parser, "{U+")))
        return code_point(parser, take_braced_code(parser, 16));
    if (letter == 'x') {
        take_digits(parser, 16, 2, &value);
        return code_point(parser, value);
    }
    if (letter == 'c' && peek(parser) >= ' ' && peek(parser) <= '~')
        return char_item((uint32_t)g_ascii_toupper((char)take_escaped(parser)) ^ CONTROL_BIT);
    if (!in_class)
        return escape_outside_class(parser, letter);
    if (letter != 'g')
        reject_escape(parser);
    return char_item(letter);
}

static RegexItem escape(RegexParser *parser, gboolean in_class) {
    uint32_t letter = peek(parser);
    RegexItem item = plain_escape(parser, in_class);
    if (!in_class && item.kind != ITEM_CHAR)
        pcre_record_atom(parser, letter, item);
    return item;
}

static RegexItem line_mark(RegexParser *parser, uint32_t mark) {
    RegexItem item = plain_line_mark(parser, mark, set_of_pairs(parser, LINE_FEED));
    gboolean multiline = (parser->flags & FLAG_MULTILINE) != 0;
    if (mark == '.' && !(parser->flags & FLAG_DOT_ALL))
        pcre_record_atom(parser, 'N', item);
    if (mark == '$' && !multiline && !pcre_state(parser)->settings.dollar_is_end)
        item.node = at_last_line_end(parser);
    if (mark == '^' && multiline)
        item.node = at_filled_line_start(parser);
    return item;
}

static const Regex *quantify(RegexParser *parser, RegexItem item, Quantifier quantifier) {
    /* varies_in_width() excuses a repeated lookahead, and cannot tell it from one in further brackets. */
    if (parser->in_lookbehind && item.bracketed && quantifier.min != quantifier.max)
        reject(parser, quantifier.start, "each branch of a lookbehind must have a fixed width");
    if (pcre_state(parser)->settings.jit && item.captures && quantifier.possessive &&
        quantifier.max == NO_BOUND)
        distrust_groups(parser, item.node,
                        "PHP's JIT can keep what a group under *+ or ++ captured on a path that it gave up");
    return quantified(parser, item.node, quantifier);
}

static gboolean is_name(const char *name) {
    for (const char *at = name; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        gboolean is_later_digit = at != name && g_unichar_isdigit(character);
        if (character != '_' && !g_unichar_isalpha(character) && !is_later_digit)
            return FALSE;
    }
    return strlen(name) <= LONGEST_NAME;
}

static gboolean is_ascii_name(const char *name) {
    return g_str_is_ascii(name) && is_name(name);
}

static gboolean varies_in_width(const Regex *node) {
    spend(1);
    if (regex_is_lookaround(node) || (node->kind == REGEX_REPEAT && node->parts[0]->kind == REGEX_AHEAD))
        return FALSE;
    gboolean varies = node->min != node->max || node->min_width != node->max_width;
    for (size_t i = 0; !varies && i < node->count; i++)
        varies = varies_in_width(node->parts[i]);
    return varies;
}

static void check_lookbehind(const RegexParser *parser, size_t open, const Regex *body) {
    for (size_t i = 0; i < parser->branch_count; i++) {
        const Regex *branch = parser->branch_count > 1 ? body->parts[i] : body;
        if (branch->max_width > parser->dialect->max_count || varies_in_width(branch))
            reject(parser, open, "each branch of a lookbehind must have a fixed width");
    }
}

static RegexItem flag_group(RegexParser *parser, size_t open) {
    static const FlagLetter letters[] = {
        {'i', FLAG_CASELESS},   {'m', FLAG_MULTILINE}, {'s', FLAG_DOT_ALL},        {'x', FLAG_VERBOSE},
        {'n', FLAG_NO_CAPTURE}, {'U', FLAG_UNGREEDY},  {'J', FLAG_REPEATED_NAMES}, {0}};
    unsigned flags = parser->flags;
    gboolean resets = take_text(parser, "^");
    if (resets)
        flags &= FLAG_UNGREEDY | FLAG_REPEATED_NAMES;
    size_t start = parser->at;
    flags = parse_flag_letters(parser, letters, flags);

    /* xx also makes classes verbose, and a single x ends that. */
    gboolean names_x = FALSE, doubles_x = FALSE;
    for (size_t i = start; i < parser->at; i++) {
        if (resets && parser->chars[i] == '-')
            reject(parser, i, "no flag can be cleared after '^'");
        names_x |= parser->chars[i] == 'x';
        doubles_x |= parser->chars[i] == 'x' && parser->chars[i + 1] == 'x';
    }
    if (doubles_x && flags & FLAG_VERBOSE)
        flags |= FLAG_VERBOSE_CLASSES;
    else if (names_x)
        flags &= ~FLAG_VERBOSE_CLASSES;
    return parse_flag_scope(parser, open, flags);
}

/* As in (?1), (?+1) and (?-1). */
static gboolean group_number_follows(const RegexParser *parser) {
    size_t sign = is_one_of(peek(parser), "+-") ? 1 : 0;
    return is_ascii_digit(peek_at(parser, sign));
}

static RegexItem special_group(RegexParser *parser, size_t open) {
    RegexItem item;
    if (opened_with_star(parser, open) && peek_at(parser, 1) != ')')
        refuse(parser, open, "a verb or option such as (*SKIP) or (*CRLF)");
    if (opened_with_star(parser, open))
        reject_quantifier(parser, parser->at);

    if (parse_lookaround(parser, open, &item)) {
        if (item.node->kind == REGEX_BEHIND)
            check_lookbehind(parser, open, item.node->parts[0]);
        return item;
    }
    if (take_text(parser, ">"))
        return parse_atomic_group(parser, open);
    if (take_text(parser, "|"))
        return parse_branch_reset_group(parser, open);
    if (peek(parser) == '*' || take_text(parser, "<*"))
        refuse(parser, open, "a non-atomic lookaround");
    if (take_text(parser, "<") || take_text(parser, "P<") || take_text(parser, "'"))
        return parse_named_group(parser, open, take_name(parser, last_taken(parser)),
                                 reads_bytes(parser) ? is_ascii_name : is_name,
                                 (parser->flags & FLAG_REPEATED_NAMES) != 0);

    if (take_text(parser, "P="))
        return reference_by_name(parser, open, take_name(parser, '('));
    if (take_text(parser, "P>") || is_one_of(peek(parser), "R&") || group_number_follows(parser))
        refuse(parser, open, "recursion");
    if (is_one_of(peek(parser), "(C"))
        refuse(parser, open, peek(parser) == '(' ? "a conditional group" : "a callout");
    return flag_group(parser, open);
}

/* Returns their length. They are read first, as they decide what the pattern's units are. */
static size_t read_leading_options(const char *text, size_t length, PcreSettings *settings) {
    const struct {
        const char *name;
        gboolean *setting;
    } options[] = {{"(*UTF)", &settings->utf},
                   {"(*UTF8)", &settings->utf},
                   {"(*UCP)", &settings->ucp},
                   {"(*NO_AUTO_POSSESS)", &settings->no_auto_possess},
                   {"(*NO_START_OPT)", &(gboolean){FALSE}}};

    size_t done = 0, before;
    do {
        before = done;
        for (size_t i = 0; i < G_N_ELEMENTS(options); i++)
            if (strlen(options[i].name) <= length - done && g_str_has_prefix(text + done, options[i].name)) {
                *options[i].setting = TRUE;
                done += strlen(options[i].name);
            }
    } while (done > before);
    return done;
}

static void add_caveats(RegexParser *parser) {
    const PatternInput *input = parser->input;
    if (pcre_state(parser)->escapes_high_byte)
        language_warn(input->language, input->source, parser->places[0],
                      "the pattern names bytes above 7F, but only strings of valid UTF-8 are considered");
    if (!pcre_state(parser)->settings.no_auto_possess && pcre_possesses_wrongly(parser))
        input->pattern->departure =
            "PCRE2 10.42 can miss matches by wrongly making a repeat possessive, as in "
            ".+\\R or \\S+\\h; (*NO_AUTO_POSSESS) at the start prevents that";
}

void pcre_read(const PatternInput *input, const char *text, size_t length, PcreSettings settings) {
    static const Dialect dialect = {
        .name = "PCRE",
        .escape = escape,
        .special_group = special_group,
        .bracket = pcre_bracket,
        .line_mark = line_mark,
        .fold = fold,
        .reference_folding = folding,
        .take_filler = take_filler,
        .quantify = quantify,
        .empty_rule = EMPTY_ENDS_IF_UNBOUNDED,
        .rules = {.next_match = NEXT_MATCH_TRIES_AGAIN},
        .max_count = 65535,
        .has_possessive = TRUE,
        .skips_to_modifier = TRUE,
    };

    size_t options_length = read_leading_options(text, length, &settings);
    input->pattern->encoding = settings.utf ? ENCODING_CHARACTERS : ENCODING_UTF8;

    RegexParser parser;
    parser_init(&parser, &dialect, input, text, length);
    parser.at = options_length;
    parser.flags = settings.flags;
    parser.hint = settings.hint;
    parser.dialect_data = &(PcreState){.settings = settings};
    if (settings.ucp && !settings.utf)
        refuse(&parser, 0, "(*UCP) on bytes");

    parse_pattern(&parser);
    add_caveats(&parser);
}

void read_pcre(const PatternInput *input) {
    const Source *source = input->source;
    pcre_read(input, source->text, source->length,
              (PcreSettings){.utf = TRUE, .hint = hint_if_pasted(source->text)});
}
