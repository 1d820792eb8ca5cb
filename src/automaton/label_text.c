#include "automaton/label_text.h"

#include "base/text.h"

#define MOST_RANGES 8
#define WIDTH 40

static void add_character(Text *text, gunichar character) {
    text_add_visible_char(text, character == ' ' ? 0x2423 : character);
}

static const char *chars_shown(Arena *arena, CharSet chars) {
    static const Range surrogates = {0xD800, 0xDFFF};
    Text text = {.arena = arena};
    if (charset_size(chars) == 1) {
        add_character(&text, chars.ranges[0].first);
        return text_string(&text);
    }
    gboolean is_negated = charset_contains(chars, MAX_CODE_POINT);
    if (is_negated)
        chars = charset_difference(arena, charset_complement(arena, chars), (CharSet){&surrogates, 1});
    if (is_negated && !chars.count)
        return "any";
    text_add(&text, is_negated ? "[^" : "[");
    for (size_t i = 0; i < MIN(chars.count, MOST_RANGES); i++) {
        Range range = chars.ranges[i];
        add_character(&text, range.first);
        if (range.last > range.first + 1)
            text_add(&text, "-");
        if (range.last > range.first)
            add_character(&text, range.last);
    }
    text_add(&text, chars.count > MOST_RANGES ? "…]" : "]");
    return text_string(&text);
}

static const char *shortened(Arena *arena, const char *text) {
    return visible_within(arena, text, strlen(text), WIDTH);
}

static const char *formula_shown(Arena *arena, const Formula *formula) {
    const char **stack = new_array(arena, const char *, formula->length + 1), **top = stack;
    for (size_t i = 0; i < formula->length; i++) {
        int32_t code = formula->code[i];
        if (code >= 0) {
            *++top = arena_printf(arena, "%s%s", code % 2 ? "!" : "", formula->variables[code / 2]);
        } else if (code == FORMULA_FALSE || code == FORMULA_TRUE) {
            *++top = code == FORMULA_TRUE ? "true" : "false";
        } else if (code == FORMULA_NOT) {
            *top = arena_printf(arena, "!(%s)", *top);
        } else {
            top--;
            *top = arena_printf(arena, code == FORMULA_AND ? "%s&%s" : "(%s|%s)", top[0], top[1]);
        }
        *top = shortened(arena, *top);
    }
    return *top;
}

const char *label_shown(Arena *arena, const Label *label) {
    return label->kind == LABEL_CHARS  ? chars_shown(arena, label->chars)
           : label->kind == LABEL_NAME ? shortened(arena, label->name)
                                       : formula_shown(arena, &label->bits);
}
