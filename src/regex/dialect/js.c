/* ECMAScript 2024 literals as Node.js 20 reads them, with the web's lenient syntax unless u or v is set. */
#include "regex/dialect/js.h"

#define LINE_ENDS U"\n\n\r\r\x2028\x2029"
#define SPACES \
    U"\t\r  \xA0\xA0\x1680\x1680\x2000\x200A\x2028\x2029\x202F\x202F\x205F\x205F\x3000\x3000\xFEFF\xFEFF"

/* Whether \1 and \k refer back depends on the groups of the whole pattern. */
typedef struct {
    size_t count;
    gboolean named;
} Groups;

static Groups count_groups(const Parser *parser) {
    Groups groups = {0};
    size_t class_depth = 0;
    for (size_t i = 0; i < parser->length; i += 1 + (parser->chars[i] == '\\')) {
        uint32_t mark = parser->chars[i];
        if (mark == '[' || (mark == ']' && class_depth))
            class_depth = mark == ']' ? class_depth - 1 : parser->flags & FLAG_SETS ? class_depth + 1 : 1;
        if (mark != '(' || class_depth)
            continue;
        gboolean named = peek_at(parser, i + 1) == '?' && peek_at(parser, i + 2) == '<' &&
                         !is_one_of(peek_at(parser, i + 3), "=!");
        groups.count += named || peek_at(parser, i + 1) != '?';
        groups.named |= named;
    }
    return groups;
}

static CharSet fold(Parser *parser, CharSet set) {
    return unicode_fold(parser->arena, set, parser->flags & FLAG_UNICODE ? FOLD_SIMPLE : FOLD_UPPER);
}

static Item property(Parser *parser, gboolean negated) {
    size_t start = parser->at - 2;
    if (!take_text(parser, "{"))
        reject_escape(parser);
    const char *name = take_until(parser, '}', "property"), *equals = strchr(name, '=');
    const char *kind = arena_strndup(parser->arena, name, equals ? (size_t)(equals - name) : 0),
               *value = equals ? equals + 1 : name;
    if (g_str_has_prefix(name, "RGI_") || !strcmp(name, "Basic_Emoji") ||
        !strcmp(name, "Emoji_Keycap_Sequence"))
        refuse(parser, start, "a property of strings");
    CharSet set;
    gboolean known = FALSE;
    if (!equals || !strcmp(kind, "gc") || !strcmp(kind, "General_Category"))
        known = unicode_lookup(UNICODE_CATEGORY, value, SPELLED_EXACTLY, &set) ||
                (!equals && unicode_lookup(UNICODE_BINARY, value, SPELLED_EXACTLY, &set));
    else if (!strcmp(kind, "sc") || !strcmp(kind, "Script"))
        known = unicode_lookup(UNICODE_SCRIPT, value, SPELLED_EXACTLY, &set);
    else if (!strcmp(kind, "scx") || !strcmp(kind, "Script_Extensions"))
        known = unicode_lookup(UNICODE_SCRIPT_EXTENSION, value, SPELLED_EXACTLY, &set);
    if (!known)
        reject(parser, start, "there is no Unicode property '%s'", visible(parser->arena, name));
    if (parser->flags & FLAG_SETS)
        set = set_folded(parser, set);
    return set_item(set_folded(parser, set_negated_if(parser, set, negated)));
}

static Item digits(Parser *parser, gboolean in_class) {
    size_t start = --parser->at;
    uint32_t first = peek(parser), value;
    size_t count = take_digits(parser, 10, SIZE_MAX, &value);
    if (!in_class && first != '0' && value <= ((const Groups *)parser->own)->count)
        refuse(parser, start - 1, "a back-reference");
    if (parser->flags & FLAG_UNICODE && (first != '0' || count > 1))
        reject_escape(parser);
    parser->at = start;
    return take_digits(parser, 8, first < '4' ? 3 : 2, &value) ? char_item(value)
                                                               : char_item(parser->chars[parser->at++]);
}

/* Reads exactly `count` hexadecimal digits, or nothing. */
static gboolean try_hex(Parser *parser, size_t count, uint32_t *value) {
    size_t got = take_digits(parser, 16, count, value);
    parser->at -= got == count ? 0 : got;
    return got == count;
}

static gboolean try_code(Parser *parser, uint32_t letter, uint32_t *value) {
    gboolean unicode = letter == 'u' && parser->flags & FLAG_UNICODE;
    if (unicode && take_text(parser, "{")) {
        *value = take_braced_code(parser, 16);
        return TRUE;
    }
    if (!try_hex(parser, letter == 'u' ? 4 : 2, value))
        return FALSE;
    size_t after = parser->at;
    uint32_t low;
    if (unicode && *value >> 10 == FIRST_HIGH_SURROGATE >> 10 && take_text(parser, "\\u") &&
        try_hex(parser, 4, &low) && low >> 10 == FIRST_LOW_SURROGATE >> 10)
        *value = astral_of(*value, low);
    else
        parser->at = after;
    return TRUE;
}

static Item escape(Parser *parser, gboolean in_class) {
    gboolean strict = (parser->flags & FLAG_UNICODE) != 0;
    uint32_t letter = take_escaped(parser), value = control_escape(letter, "fnrtv");
    if (value || (in_class && letter == 'b'))
        return char_item(value ? value : '\b');
    if (is_ascii_digit(letter))
        return digits(parser, in_class);
    if (is_one_of(letter, "dwsDWS") || (!in_class && is_one_of(letter, "bB"))) {
        uint32_t kind = letter | 0x20;
        CharSet set = set_folded(parser, set_of_pairs(parser, kind == 'd'   ? ASCII_DIGITS
                                                              : kind == 's' ? SPACES
                                                                            : ASCII_WORD));
        return kind == 'b' ? node_item(ITEM_ANCHOR, at_word_boundary(parser, set, letter == 'B'))
                           : set_item(set_negated_if(parser, set, letter < 'a'));
    }
    if (strict && is_one_of(letter, "pP"))
        return property(parser, letter == 'P');
    if (is_one_of(letter, "xu") && try_code(parser, letter, &value))
        return char_item(value);
    if (letter == 'c' &&
        (is_ascii_letter(peek(parser)) || (in_class && !strict && is_one_of(peek(parser), "0123456789_"))))
        return char_item(take_escaped(parser) % 32);
    if (letter == 'k' && ((const Groups *)parser->own)->named) {
        if (!in_class && peek(parser) == '<')
            refuse(parser, parser->at - 2, "a back-reference");
        reject_escape(parser);
    }
    if (strict && !is_one_of(letter, "^$\\.*+?()[]{}|/") &&
        !(in_class && is_one_of(letter, parser->flags & FLAG_SETS ? "&-!#%,:;<=>@`~" : "-")))
        reject_escape(parser);
    parser->at -= letter == 'c';
    return char_item(letter == 'c' ? '\\' : letter);
}

static Item bracket(Parser *parser, size_t open) {
    gboolean lenient = !(parser->flags & FLAG_UNICODE);
    if (parser->flags & FLAG_SETS)
        return js_set_expression(parser, open);
    return parse_bracket(
        parser, open,
        &(BracketRules){.may_be_empty = TRUE, .set_ends_range = lenient, .set_ends_any = lenient});
}

static Item line_mark(Parser *parser, uint32_t mark) {
    return plain_line_mark(parser, mark, set_of_pairs(parser, LINE_ENDS));
}

static Item stray(Parser *parser, uint32_t mark) {
    size_t start = --parser->at;
    if (parse_counts(parser, &(Quantifier){0}))
        reject(parser, start, "there is nothing to repeat here");
    if (mark == ')' || parser->flags & FLAG_UNICODE)
        reject(parser, start,
               mark == ')' ? "this parenthesis closes nothing"
                           : "this mark needs a backslash with the u or v flag");
    return char_item(parser->chars[parser->at++]);
}

static gboolean is_name(const char *name) {
    for (const char *at = name; *at; at = g_utf8_next_char(at)) {
        CharSet allowed;
        unicode_lookup(UNICODE_BINARY, at == name ? "ID_Start" : "ID_Continue", SPELLED_EXACTLY, &allowed);
        if (*at != '_' && *at != '$' && !charset_contains(allowed, g_utf8_get_char(at)))
            return FALSE;
    }
    return TRUE;
}

static Item special_group(Parser *parser, size_t open) {
    Item item;
    if (parser->at > open + 1 && parse_lookaround(parser, open, &item)) {
        if (item.node->kind == REGEX_BEHIND || parser->flags & FLAG_UNICODE)
            item.kind = ITEM_ANCHOR;
        return item;
    }
    if (take_text(parser, "<"))
        return parse_named_group(parser, open, '>', is_name, FALSE);
    if (!take_text(parser, ":"))
        reject(parser, parser->at, "this is no known kind of group");
    return parse_group(parser, open, parser->flags);
}

static unsigned read_flags(const Source *source, const char *letters) {
    static const char known[] = "imsuvdgy";
    static const unsigned bits[] = {
        FLAG_CASELESS, FLAG_MULTILINE, FLAG_DOT_ALL, FLAG_UNICODE, FLAG_UNICODE | FLAG_SETS, 0, 0, 0};
    unsigned flags = 0;
    for (const char *at = letters; *at; at++) {
        const char *found = strchr(known, *at);
        if (!found || strchr(letters, *at) != at || flags & bits[found - known])
            fail_at(source, at, "the flags are d, g, i, m, s, y, and u or v",
                    "JavaScript rejects this flag here");
        flags |= bits[found - known];
    }
    return flags;
}

void read_js(const Reading *reading) {
    static const Dialect dialect = {"JavaScript",
                                    escape,
                                    special_group,
                                    bracket,
                                    line_mark,
                                    fold,
                                    NULL,
                                    stray,
                                    .empty_rule = EMPTY_FAILS_IF_OPTIONAL,
                                    .max_count = UNBOUNDED};
    const char *text = reading->source->text, *close = strrchr(text, '/');
    if (*text != '/' || close == text)
        fail_at(reading->source, *text == '/' ? text + reading->source->length : text, NULL,
                "a JavaScript regex stands between slashes, as in js:/pattern/flags");
    unsigned flags = read_flags(reading->source, close + 1);
    reading->pattern->units = !(flags & FLAG_UNICODE);
    reading->pattern->sticky = strchr(close, 'y') != NULL;
    Parser parser;
    parser_init(&parser, &dialect, reading, text + 1, (size_t)(close - text - 1));
    parser.flags = flags;
    Groups groups = count_groups(&parser);
    parser.own = &groups;
    parse_pattern(&parser);
}
