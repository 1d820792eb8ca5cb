/* The characters of a pattern, and errors that point at them. */
#include "regex/dialect/parser.h"

void parser_init(Parser *parser, const Dialect *dialect, const Reading *reading, const char *text,
                 size_t length) {
    Arena *arena = reading->arena;
    *parser = (Parser){dialect,
                       reading,
                       arena,
                       &reading->pattern->tree,
                       new_array(arena, uint32_t, length + 1),
                       new_array(arena, const char *, length + 1),
                       .group_names.arena = arena};
    for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
        uint32_t character = g_utf8_get_char(at);
        if (reading->pattern->units && character >= FIRST_ASTRAL) {
            parser->places[parser->length] = at;
            parser->chars[parser->length++] = high_surrogate(character);
            character = low_surrogate(character);
        }
        parser->places[parser->length] = at;
        parser->chars[parser->length++] = character;
    }
    parser->places[parser->length] = text + length;
}

void reject(const Parser *parser, size_t at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vprintf(parser->arena, format, arguments);
    va_end(arguments);
    fail_at(parser->reading->source, parser->places[MIN(at, parser->length)], NULL,
            "%s rejects this pattern: %s", parser->dialect->name, cause);
}

void reject_escape(const Parser *parser) {
    size_t start = parser->at - 1;
    while (start && (start + 1 == parser->at || parser->chars[start] != '\\'))
        start--;
    const char *text = parser->places[start];
    reject(parser, start, "%s is no valid escape here",
           visible_within(parser->arena, text, (size_t)(parser->places[parser->at] - text), 20));
}

void refuse(const Parser *parser, size_t at, const char *feature) {
    refuse_at(parser->reading->source, parser->places[MIN(at, parser->length)], NULL, "%s is not supported",
              feature);
}

gboolean take_text(Parser *parser, const char *ascii) {
    size_t length = 0;
    for (; ascii[length]; length++)
        if (peek_at(parser, length) != (uint32_t)ascii[length])
            return FALSE;
    parser->at += length;
    return TRUE;
}

uint32_t take_escaped(Parser *parser) {
    if (peek(parser) == END_OF_PATTERN)
        reject(parser, parser->at - 1, "it ends in the middle of an escape");
    return parser->chars[parser->at++];
}

const char *take_property_name(Parser *parser, gboolean *negated) {
    if (take_text(parser, "{")) {
        if (negated && take_text(parser, "^"))
            *negated = !*negated;
        return take_until(parser, '}', "property");
    }
    uint32_t letter = take_escaped(parser);
    return arena_printf(parser->arena, "%c", is_ascii_letter(letter) ? (char)letter : '?');
}

size_t take_digits(Parser *parser, unsigned base, size_t most, uint32_t *value) {
    uint64_t number = 0;
    size_t count = 0;
    for (; count < most && peek(parser) < 0x80; count++, parser->at++) {
        int digit = g_ascii_xdigit_value((char)peek(parser));
        if (digit < 0 || (unsigned)digit >= base)
            break;
        number = MIN(number * base + (unsigned)digit, UNBOUNDED - 1);
    }
    *value = (uint32_t)number;
    return count;
}

uint32_t take_hex(Parser *parser, size_t count) {
    uint32_t value;
    if (take_digits(parser, 16, count, &value) != count || value > MAX_CODE_POINT)
        reject_escape(parser);
    return value;
}

uint32_t take_braced_code(Parser *parser, unsigned base) {
    uint32_t value;
    if (!take_digits(parser, base, SIZE_MAX, &value) || !take_text(parser, "}") || value > MAX_CODE_POINT)
        reject_escape(parser);
    return value;
}

const char *take_until(Parser *parser, uint32_t closer, const char *what) {
    size_t start = parser->at;
    for (; peek(parser) != closer; parser->at++)
        if (peek(parser) == END_OF_PATTERN)
            reject(parser, start - 1, "this %s is never closed with '%c'", what, (char)closer);
    return arena_strndup(parser->arena, parser->places[start],
                         (size_t)(parser->places[parser->at++] - parser->places[start]));
}

gboolean take_quoting(Parser *parser) {
    if (!take_text(parser, "\\Q"))
        return take_text(parser, "\\E");
    for (size_t i = 0; peek_at(parser, i) != END_OF_PATTERN &&
                       (peek_at(parser, i) != '\\' || peek_at(parser, i + 1) != 'E');
         i++)
        parser->chars[parser->at + i] |= QUOTED;
    return TRUE;
}

gboolean take_verbose_filler(Parser *parser, CharSet blanks, CharSet line_ends) {
    size_t start = parser->at;
    if (take_text(parser, "#"))
        while (peek(parser) != END_OF_PATTERN && !charset_contains(line_ends, peek(parser)))
            parser->at++;
    while (charset_contains(blanks, peek(parser)))
        parser->at++;
    return parser->at > start;
}

uint32_t control_escape(uint32_t letter, const char *letters) {
    static const char all[] = "aefnrtv";
    return is_one_of(letter, letters) ? (uint32_t) "\a\033\f\n\r\t\v"[strchr(all, (int)letter) - all] : 0;
}
