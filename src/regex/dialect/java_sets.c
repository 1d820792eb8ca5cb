/* Java's classes, properties and case. */
#include "regex/dialect/java.h"

#define SHARP_S 0xDF

CharSet java_shorthand(Parser *parser, uint32_t letter) {
    if (letter == 'h' || letter == 'v')
        return set_of_pairs(parser, letter == 'h' ? HORIZONTAL_SPACE : VERTICAL_SPACE);
    if (parser->flags & FLAG_UNICODE_CLASSES)
        return unicode_union(parser->arena, letter == 'd'   ? "Nd"
                                            : letter == 's' ? "White_Space"
                                                            : "Alphabetic M Nd Pc Join_Control");
    return set_of_pairs(parser, letter == 'd' ? ASCII_DIGITS : letter == 's' ? ASCII_SPACE : ASCII_WORD);
}

/* A character matches if it, its upper case, or the lower case of that is wanted. */
static CharSet fold_range(Parser *parser, CharSet wanted) {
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

static CharSet fold_member(Parser *parser, uint32_t character) {
    CharSet single = charset_range(parser->arena, character, character);
    if (!(parser->flags & FLAG_CASELESS) || character == SHARP_S)
        return single;
    return unicode_fold(parser->arena, single, parser->flags & FLAG_UNICODE_CASE ? FOLD_MAPPING : FOLD_ASCII);
}

CharSet java_fold(Parser *parser, CharSet single) {
    if (single.ranges[0].first == SHARP_S && parser->flags & FLAG_UNICODE_CASE)
        refuse(parser, parser->at - 1,
               "ß under (?iu), which Java matches with ẞ only next to other letters,");
    return fold_member(parser, single.ranges[0].first);
}

/* Names that Java has for Unicode properties; a leading '=' marks those whose case counts. */
static const char *unicode_meaning(const Parser *parser, const char *name, gboolean posix_only) {
    static const struct {
        char name[24], meaning[44];
    } meanings[] = {
        {"Alpha", "Alphabetic"},
        {"Lower", "=Lowercase"},
        {"Upper", "=Uppercase"},
        {"Space", "White_Space"},
        {"Punct", "P"},
        {"XDigit", "Nd Hex_Digit"},
        {"Alnum", "Alphabetic Nd"},
        {"Cntrl", "Cc"},
        {"Digit", "Nd"},
        {"", ""}, /* the POSIX names end here */
        {"Alphabetic", "Alphabetic"},
        {"Assigned", "Assigned"},
        {"Control", "Cc"},
        {"HexDigit", "Nd Hex_Digit"},
        {"Hex_Digit", "Nd Hex_Digit"},
        {"Ideographic", "Ideographic"},
        {"JoinControl", "Join_Control"},
        {"Join_Control", "Join_Control"},
        {"Letter", "L"},
        {"Lowercase", "=Lowercase"},
        {"Uppercase", "=Uppercase"},
        {"Titlecase", "=Lt"},
        {"Punctuation", "P"},
        {"WhiteSpace", "White_Space"},
        {"White_Space", "White_Space"},
        {"NoncharacterCodePoint", "NChar"},
        {"Noncharacter_Code_Point", "NChar"},
        {"Word", "Alphabetic M Nd Pc Join_Control"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(meanings) && (*meanings[i].name || !posix_only); i++)
        if (*name && !g_ascii_strcasecmp(name, meanings[i].name)) {
            const char *meaning = meanings[i].meaning;
            return *meaning != '='                 ? meaning
                   : parser->flags & FLAG_CASELESS ? "Lowercase Uppercase Lt"
                                                   : meaning + 1;
        }
    return NULL;
}

static gboolean plain_property(Parser *parser, const char *name, CharSet *set) {
    static const char *const java_names[][2] = {
        {"javaLowerCase", "Lowercase"},   {"javaUpperCase", "Uppercase"},     {"javaTitleCase", "Titlecase"},
        {"javaAlphabetic", "Alphabetic"}, {"javaIdeographic", "Ideographic"}, {"javaDigit", "Digit"},
        {"javaDefined", "Assigned"},      {"javaLetter", "Letter"},
    };
    gboolean caseless = (parser->flags & FLAG_CASELESS) != 0;
    const char *meaning = !strcmp(name, "LD") || !strcmp(name, "javaLetterOrDigit") ? "L Nd"
                          : !strcmp(name, "all")                                    ? "Any"
                                                                                    : NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(java_names); i++)
        if (!strcmp(name, java_names[i][0]))
            meaning = unicode_meaning(parser, java_names[i][1], FALSE);
    if (caseless && name[0] == 'L' && is_one_of((uint32_t)name[1], "ult") && !name[2])
        meaning = "LC";
    if (meaning) {
        *set = unicode_union(parser->arena, meaning);
        return TRUE;
    }
    if (strlen(name) <= 2)
        return unicode_lookup(UNICODE_CATEGORY, name, SPELLED_EXACTLY, set);
    char lower[8] = "";
    for (size_t i = 0; name[i] && i + 1 < sizeof lower; i++)
        lower[i] = g_ascii_tolower(name[i]);
    const char *posix = " Alnum Alpha ASCII Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit ";
    return strstr(posix, arena_printf(parser->arena, " %s ", name)) &&
           posix_class(parser, caseless && (*name == 'L' || *name == 'U') ? "alpha" : lower, set);
}

static gboolean find_property(Parser *parser, size_t start, const char *name, CharSet *set) {
    const char *equals = strchr(name, '=');
    if (equals) {
        const char *kind = arena_strndup(parser->arena, name, (size_t)(equals - name));
        if (!g_ascii_strcasecmp(kind, "gc") || !g_ascii_strcasecmp(kind, "general_category"))
            return plain_property(parser, equals + 1, set);
        gboolean is_block = !g_ascii_strcasecmp(kind, "blk") || !g_ascii_strcasecmp(kind, "block");
        return (is_block || !g_ascii_strcasecmp(kind, "sc") || !g_ascii_strcasecmp(kind, "script")) &&
               unicode_lookup(is_block ? UNICODE_BLOCK : UNICODE_SCRIPT, equals + 1, SPELLED_LOOSELY, set);
    }
    if (g_str_has_prefix(name, "In"))
        return unicode_lookup(UNICODE_BLOCK, name + 2, SPELLED_LOOSELY, set);
    gboolean prefixed = g_str_has_prefix(name, "Is");
    name += prefixed ? 2 : 0;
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
    return prefixed && unicode_lookup(UNICODE_SCRIPT, name, SPELLED_LOOSELY, set);
}

CharSet java_property(Parser *parser) {
    size_t start = parser->at - 2;
    const char *name = take_property_name(parser, NULL);
    CharSet set;
    if (!find_property(parser, start, name, &set))
        reject(parser, start, "there is no Unicode property '%s'", visible(parser->arena, name));
    return set;
}

static Item parse_member(Parser *parser, size_t open) {
    if (peek(parser) == END_OF_PATTERN)
        reject(parser, open, "this bracket is never closed");
    if (peek(parser) == '\\' && peek_at(parser, 1) == 'v' &&
        (peek_at(parser, 2) == '-' || parser->chars[parser->at - 1] == '-'))
        refuse(parser, parser->at, "\\v next to '-'");
    if (peek(parser) == '&' && parser->flags & FLAG_VERBOSE)
        refuse(parser, parser->at, "a single '&' in a class under (?x)");
    return take_text(parser, "\\") ? parser->dialect->escape(parser, TRUE)
                                   : char_item(parser->chars[parser->at++]);
}

static CharSet parse_member_or_range(Parser *parser, size_t open) {
    size_t start = parser->at;
    Item first = parse_member(parser, open);
    if (first.kind == ITEM_SET)
        return first.set;
    java_skip(parser);
    if (peek(parser) != '-' || is_one_of(peek_at(parser, 1), "[]"))
        return fold_member(parser, first.character);
    parser->at++;
    java_skip(parser);
    Item last = parse_member(parser, open);
    if (last.kind != ITEM_CHAR || last.character < first.character)
        reject(parser, start, "this is no valid range");
    CharSet range = charset_range(parser->arena, first.character, last.character);
    return parser->flags & FLAG_CASELESS ? fold_range(parser, range) : range;
}

/* Unions bind tighter than &&, and a leading '^' negates the whole. */
Item java_bracket(Parser *parser, size_t open) {
    check_nesting(parser->reading->source, parser->places[open], ++parser->depth);
    gboolean negated = take_text(parser, "^"), has_member = FALSE, after_and = FALSE;
    CharSet common = charset_all(), members = {0};
    for (;;) {
        java_skip(parser);
        size_t start = parser->at;
        gboolean is_and = take_text(parser, "&&");
        if ((is_and && !has_member) || (after_and && peek(parser) == '&' && !is_and) ||
            (after_and && !has_member && peek(parser) == ']'))
            refuse(parser, start, "this use of '&' in a class, which Java's versions read differently,");
        if (is_and || (has_member && take_text(parser, "]"))) {
            common = charset_intersection(parser->arena, common, members);
            if (!is_and)
                break;
            members = (CharSet){0};
            has_member = FALSE;
            after_and = TRUE;
            continue;
        }
        members = charset_union(parser->arena, members,
                                take_text(parser, "[") ? java_bracket(parser, start).set
                                                       : parse_member_or_range(parser, open));
        has_member = TRUE;
    }
    parser->depth--;
    return set_item(set_negated_if(parser, common, negated));
}
