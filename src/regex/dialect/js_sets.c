/* JavaScript's classes under the v flag: nested, with -- and &&, and with strings. */
#include "regex/dialect/js.h"

typedef struct {
    CharSet chars;
    Regexes strings; /* of other lengths than 1; equal strings are one node */
    gboolean may_have_strings;
} Class;

static gboolean has_string(const Class *class, const Regex *string) {
    spend(class->strings.count);
    vec_each (known, &class->strings)
        if (*known == string)
            return TRUE;
    return FALSE;
}

static void add_class(Parser *parser, Class *class, const Class *more) {
    class->chars = charset_union(parser->arena, class->chars, more->chars);
    vec_each (string, &more->strings)
        if (!has_string(class, *string))
            vec_push(parser->arena, &class->strings, *string);
    class->may_have_strings |= more->may_have_strings;
}

static void restrict_class(Parser *parser, Class *class, const Class *other, gboolean subtract) {
    class->chars =
        (subtract ? charset_difference : charset_intersection)(parser->arena, class->chars, other->chars);
    size_t kept = 0;
    for (size_t i = 0; i < class->strings.count; i++)
        if (has_string(other, class->strings.items[i]) != subtract)
            class->strings.items[kept++] = class->strings.items[i];
    class->strings.count = kept;
    class->may_have_strings &= subtract || other->may_have_strings;
}

static Item parse_character(Parser *parser, size_t open) {
    uint32_t mark = peek(parser);
    if (mark == END_OF_PATTERN)
        reject(parser, open, "this bracket is never closed");
    if (is_one_of(mark, "()[]{}/-|") ||
        (is_one_of(mark, "&!#$%*+,.:;<=>?@^`~") && peek_at(parser, 1) == mark))
        reject(parser, parser->at, "this mark needs a backslash in a class with the v flag");
    parser->at++;
    return mark == '\\' ? parser->dialect->escape(parser, TRUE) : char_item(mark);
}

static Class parse_strings(Parser *parser, size_t open) {
    Class class = {0};
    do {
        Regexes letters = {0};
        while (!is_one_of(peek(parser), "|}")) {
            Item item = parse_character(parser, open);
            if (item.kind != ITEM_CHAR)
                reject_escape(parser);
            vec_push(parser->arena, &letters, item_node(parser, item));
        }
        const Regex *string = regex_sequence(parser->tree, letters.items, letters.count);
        if (letters.count == 1)
            class.chars = charset_union(parser->arena, class.chars, string->label.chars);
        else
            add_class(parser, &class, &(Class){.strings = {&string, 1, 1}, .may_have_strings = TRUE});
    } while (parser->chars[parser->at++] == '|');
    return class;
}

static Class parse_class(Parser *parser, size_t open);

/* Sets `*is_range` if it read one, which only a union may hold. */
static Class parse_operand(Parser *parser, size_t open, gboolean *is_range) {
    size_t start = parser->at;
    if (take_text(parser, "["))
        return parse_class(parser, start);
    if (take_text(parser, "\\q{"))
        return parse_strings(parser, open);
    Item first = parse_character(parser, open), last = first;
    if (first.kind == ITEM_SET)
        return (Class){.chars = first.set};
    if (peek(parser) == '-' && peek_at(parser, 1) != '-') {
        parser->at++;
        last = parse_character(parser, open);
        *is_range = TRUE;
        if (last.kind != ITEM_CHAR || last.character < first.character)
            reject(parser, start, "this is no valid range");
    }
    return (Class){.chars =
                       set_folded(parser, charset_range(parser->arena, first.character, last.character))};
}

static gboolean quantifier_may_follow(const Parser *parser) {
    for (size_t i = 0; peek_at(parser, i) != END_OF_PATTERN; i++, spend(1))
        if (is_one_of(peek_at(parser, i), "*+?{"))
            return TRUE;
    return FALSE;
}

static Class parse_class(Parser *parser, size_t open) {
    check_nesting(parser->reading->source, parser->places[open], ++parser->depth);
    gboolean negated = take_text(parser, "^"), has_range = FALSE;
    Class class = {0};
    if (peek(parser) != ']')
        class = parse_operand(parser, open, &has_range);
    else if (negated && quantifier_may_follow(parser))
        refuse(parser, open, "[^] before a quantifier with the v flag, which Node.js 20 repeats wrongly,");
    const char *operation = peek(parser) == '-'                                ? "--"
                            : peek(parser) == '&' && peek_at(parser, 1) == '&' ? "&&"
                                                                               : NULL;
    while (!take_text(parser, "]")) {
        size_t start = parser->at;
        if (operation && parser->flags & FLAG_CASELESS)
            refuse(parser, start, "a set operation while case is ignored, which engines read differently,");
        if (operation && (!take_text(parser, operation) || (*operation == '&' && peek(parser) == '&')))
            reject(parser, start, "operations of different kinds need brackets of their own");
        Class operand = parse_operand(parser, open, &has_range);
        if (operation && has_range)
            reject(parser, start, "a range in a set operation needs brackets of its own");
        if (operation)
            restrict_class(parser, &class, &operand, *operation == '-');
        else
            add_class(parser, &class, &operand);
    }
    if (negated && class.may_have_strings)
        reject(parser, open, "a class with strings cannot be negated");
    class.chars = set_negated_if(parser, class.chars, negated);
    parser->depth--;
    return class;
}

/* Longer strings are preferred. */
Item js_set_expression(Parser *parser, size_t open) {
    Class class = parse_class(parser, open);
    Regexes *choices = &class.strings;
    vec_push(parser->arena, choices, regex_set(parser->tree, class.chars));
    for (size_t i = 1; i < choices->count; i++)
        for (size_t j = i; j && choices->items[j - 1]->min_width < choices->items[j]->min_width; j--) {
            const Regex *longer = choices->items[j];
            choices->items[j] = choices->items[j - 1];
            choices->items[j - 1] = longer;
        }
    return node_item(ITEM_GROUP, regex_choice(parser->tree, choices->items, choices->count));
}
