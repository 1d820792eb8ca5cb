/* Java's classes, properties and case. */
#include "regex/dialect/java.h"

#define SHARP_S 0xDF
#define UNICODE_WORD "Alphabetic M Nd Pc Join_Control"

CharSet java_shorthand(RegexParser *parser, uint32_t letter) {
    if (!(parser->flags & FLAG_UNICODE_CLASSES) || letter == 'h' || letter == 'v')
        return shorthand_set(parser, letter);
    if (letter == 'w')
        return unicode_union(parser->arena, UNICODE_WORD);
    return unicode_union(parser->arena, letter == 'd' ? "Nd" : "White_Space");
}

/* A character matches if it, its upper case, or the lower case of that is wanted. */
static CharSet fold_range(RegexParser *parser, CharSet wanted) {
    if (!(parser->flags & FLAG_UNICODE_CASE))
        return unicode_fold(parser->arena, wanted, FOLD_ASCII);

    CharSet related =
        charset_difference(parser->arena, unicode_fold(parser->arena, wanted, FOLD_MAPPING), wanted);
    VEC(Range) added = {0};
    for (size_t i = 0; i < related.count; i++)
        for (uint32_t c = related.ranges[i].first; c <= related.ranges[i].last; c++)
            if (charset_contains(wanted, unicode_upper(c)) ||
                charset_contains(wanted, unicode_lower(unicode_upper(c))))
                vec_push(parser->arena, &added, (Range){c, c});
    return charset_union(parser->arena, wanted, charset_from_ranges(parser->arena, added.items, added.count));
}

static CharSet fold_member(RegexParser *parser, uint32_t character) {
    CharSet single = charset_range(parser->arena, character, character);
    if (!(parser->flags & FLAG_CASELESS) || character == SHARP_S)
        return single;
    return unicode_fold(parser->arena, single, parser->flags & FLAG_UNICODE_CASE ? FOLD_MAPPING : FOLD_ASCII);
}

CharSet java_fold(RegexParser *parser, CharSet single) {
    invariant(single.count == 1 && single.ranges[0].first == single.ranges[0].last);
    if (single.ranges[0].first == SHARP_S && parser->flags & FLAG_UNICODE_CASE)
        refuse(parser, parser->at - 1,
               "ß under (?iu), which Java matches with ẞ only next to other letters,");
    return fold_member(parser, single.ranges[0].first);
}

/* A name that Java has for some Unicode properties. */
typedef struct {
    char name[24];
    char meaning[32]; /* for unicode_union() */
    gboolean posix;   /* under (?U), it needs no "Is" before it */
    gboolean cased;   /* it means all cased letters if case is ignored */
} PropertyName;

static const PropertyName property_names[] = {
    {"Alpha", .meaning = "Alphabetic", .posix = TRUE},
    {"Lower", .meaning = "Lowercase", .posix = TRUE, .cased = TRUE},
    {"Upper", .meaning = "Uppercase", .posix = TRUE, .cased = TRUE},
    {"Space", .meaning = "White_Space", .posix = TRUE},
    {"Punct", .meaning = "P", .posix = TRUE},
    {"XDigit", .meaning = "Nd Hex_Digit", .posix = TRUE},
    {"Alnum", .meaning = "Alphabetic Nd", .posix = TRUE},
    {"Cntrl", .meaning = "Cc", .posix = TRUE},
    {"Digit", .meaning = "Nd", .posix = TRUE},
    {"Alphabetic", .meaning = "Alphabetic"},
    {"Assigned", .meaning = "Assigned"},
    {"Control", .meaning = "Cc"},
    {"HexDigit", .meaning = "Nd Hex_Digit"},
    {"Hex_Digit", .meaning = "Nd Hex_Digit"},
    {"Ideographic", .meaning = "Ideographic"},
    {"JoinControl", .meaning = "Join_Control"},
    {"Join_Control", .meaning = "Join_Control"},
    {"Letter", .meaning = "L"},
    {"Lowercase", .meaning = "Lowercase", .cased = TRUE},
    {"Uppercase", .meaning = "Uppercase", .cased = TRUE},
    {"Titlecase", .meaning = "Lt", .cased = TRUE},
    {"Punctuation", .meaning = "P"},
    {"WhiteSpace", .meaning = "White_Space"},
    {"White_Space", .meaning = "White_Space"},
    {"NoncharacterCodePoint", .meaning = "NChar"},
    {"Noncharacter_Code_Point", .meaning = "NChar"},
    {"Word", .meaning = UNICODE_WORD},
};

static const char *unicode_meaning(const RegexParser *parser, const char *name, gboolean posix_only) {
    for (size_t i = 0; i < G_N_ELEMENTS(property_names); i++) {
        const PropertyName *row = &property_names[i];
        if ((row->posix || !posix_only) && !g_ascii_strcasecmp(name, row->name))
            return row->cased && parser->flags & FLAG_CASELESS ? "Lowercase Uppercase Lt" : row->meaning;
    }
    return NULL;
}

/* For the names that need no prefix and are no POSIX class or plain category; else NULL. */
static const char *plain_meaning(const RegexParser *parser, const char *name) {
    static const char *const java_names[][2] = {
        {"javaLowerCase", "Lowercase"},   {"javaUpperCase", "Uppercase"},     {"javaTitleCase", "Titlecase"},
        {"javaAlphabetic", "Alphabetic"}, {"javaIdeographic", "Ideographic"}, {"javaDigit", "Digit"},
        {"javaDefined", "Assigned"},      {"javaLetter", "Letter"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(java_names); i++)
        if (!strcmp(name, java_names[i][0]))
            return unicode_meaning(parser, java_names[i][1], FALSE);

    if (!strcmp(name, "LD") || !strcmp(name, "javaLetterOrDigit"))
        return "L Nd";
    if (!strcmp(name, "all"))
        return "Any";
    return is_among(name, "Lu Ll Lt") && parser->flags & FLAG_CASELESS ? "LC" : NULL;
}

static gboolean ascii_property(RegexParser *parser, const char *name, CharSet *set) {
    if (!is_among(name, "Alnum Alpha ASCII Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit"))
        return FALSE;
    if (parser->flags & FLAG_CASELESS && is_among(name, "Lower Upper"))
        return posix_class(parser, "alpha", set);
    return posix_class(parser, arena_defer(parser->arena, g_free, g_ascii_strdown(name, -1)), set);
}

static gboolean plain_property(RegexParser *parser, const char *name, CharSet *set) {
    const char *meaning = plain_meaning(parser, name);
    if (meaning) {
        *set = unicode_union(parser->arena, meaning);
        return TRUE;
    }
    if (strlen(name) <= 2)
        return unicode_lookup(UNICODE_CATEGORY, name, SPELLED_EXACTLY, set);
    return ascii_property(parser, name, set);
}

/* Java lacks the two scripts' old codes Qaac and Qaai. */
static gboolean script_set(const char *name, CharSet *set) {
    return g_ascii_strncasecmp(name, "Qaa", strlen("Qaa")) != 0 &&
           unicode_lookup(UNICODE_SCRIPT, name, SPELLED_IN_ANY_CASE, set);
}

/* As in \p{sc=Greek}. */
static gboolean property_of_kind(RegexParser *parser, const char *kind, const char *value, CharSet *set) {
    if (!g_ascii_strcasecmp(kind, "gc") || !g_ascii_strcasecmp(kind, "general_category"))
        return plain_property(parser, value, set);
    if (!g_ascii_strcasecmp(kind, "blk") || !g_ascii_strcasecmp(kind, "block"))
        return unicode_lookup(UNICODE_BLOCK, value, SPELLED_IN_ANY_CASE, set);
    if (!g_ascii_strcasecmp(kind, "sc") || !g_ascii_strcasecmp(kind, "script"))
        return script_set(value, set);
    return FALSE;
}

static gboolean find_property(RegexParser *parser, size_t start, const char *name, CharSet *set) {
    const char *equals = strchr(name, '=');
    if (equals) {
        const char *kind = arena_strndup(parser->arena, name, (size_t)(equals - name));
        return property_of_kind(parser, kind, equals + 1, set);
    }
    if (g_str_has_prefix(name, "In"))
        return unicode_lookup(UNICODE_BLOCK, name + strlen("In"), SPELLED_IN_ANY_CASE, set);

    gboolean prefixed = g_str_has_prefix(name, "Is");
    if (prefixed)
        name += strlen("Is");
    if (prefixed || parser->flags & FLAG_UNICODE_CLASSES) {
        const char *meaning = unicode_meaning(parser, name, !prefixed);
        if (!g_ascii_strcasecmp(name, "Blank") || !g_ascii_strcasecmp(name, "Graph") ||
            !g_ascii_strcasecmp(name, "Print"))
            refuse(parser, start, "the Unicode form of this POSIX class");
        if (meaning) {
            *set = unicode_union(parser->arena, meaning);
            return TRUE;
        }
    }

    if (plain_property(parser, name, set))
        return TRUE;
    if (g_str_has_prefix(name, "java") || !strcmp(name, "L1"))
        refuse(parser, start, "this property");
    return prefixed && script_set(name, set);
}

CharSet java_property(RegexParser *parser) {
    size_t start = escape_start(parser);
    const char *name = take_property_name(parser, NULL);
    CharSet set;
    if (!find_property(parser, start, name, &set))
        reject(parser, start, "there is no Unicode property '%s'", visible(parser->arena, name));
    return set;
}

static RegexItem parse_member(RegexParser *parser, size_t open) {
    if (peek(parser) == END_OF_PATTERN)
        reject(parser, open, "this bracket is never closed");
    if (peek(parser) == '\\' && peek_at(parser, 1) == 'v' &&
        (peek_at(parser, 2) == '-' || last_taken(parser) == '-'))
        refuse(parser, parser->at, "\\v next to '-'");
    if (peek(parser) == '&' && parser->flags & FLAG_VERBOSE)
        refuse(parser, parser->at, "a single '&' in a class under (?x)");
    return take_text(parser, "\\") ? parser->dialect->escape(parser, TRUE) : char_item(take_char(parser));
}

static CharSet parse_member_or_range(RegexParser *parser, size_t open) {
    size_t start = parser->at;
    RegexItem first = parse_member(parser, open);
    if (first.kind == ITEM_SET)
        return first.set;

    skip_filler(parser);
    if (peek(parser) != '-' || is_one_of(peek_at(parser, 1), "[]"))
        return fold_member(parser, first.character);

    parser->at++;
    skip_filler(parser);
    RegexItem last = parse_member(parser, open);
    if (last.kind != ITEM_CHAR || last.character < first.character)
        reject(parser, start, "this is no valid range");
    CharSet range = charset_range(parser->arena, first.character, last.character);
    return parser->flags & FLAG_CASELESS ? fold_range(parser, range) : range;
}

/* Reads the members up to "&&" or ']'. A ']' that comes first is a member. */
static CharSet parse_union(RegexParser *parser, size_t open, gboolean after_and) {
    CharSet members = {0};
    for (gboolean first = TRUE;; first = FALSE) {
        skip_filler(parser);
        size_t start = parser->at;
        gboolean at_and = peek(parser) == '&' && peek_at(parser, 1) == '&';
        if (!first && (at_and || peek(parser) == ']'))
            return members;

        gboolean lacks_operand = at_and || (after_and && peek(parser) == ']');
        if (lacks_operand || (after_and && peek(parser) == '&'))
            refuse(parser, start, "this use of '&' in a class, which Java's versions read differently,");

        CharSet more =
            take_text(parser, "[") ? java_bracket(parser, start).set : parse_member_or_range(parser, open);
        members = charset_union(parser->arena, members, more);
    }
}

/* Unions bind tighter than &&, and a leading '^' negates the whole. */
RegexItem java_bracket(RegexParser *parser, size_t open) {
    enter_bracket(parser, open);
    gboolean negated = take_text(parser, "^");
    CharSet common = charset_intersection(parser->arena, charset_all(), parse_union(parser, open, FALSE));
    while (take_text(parser, "&&"))
        common = charset_intersection(parser->arena, common, parse_union(parser, open, TRUE));

    invariant(peek(parser) == ']');
    parser->at++;
    parser->depth--;
    return set_item(set_negated_if(parser, common, negated));
}
