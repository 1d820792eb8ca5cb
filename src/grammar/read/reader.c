#include "grammar/read/reader.h"

#include "base/limits.h"

#define TAB_WIDTH 8
#define ZERO_WIDTH_SPACE 0x200B
#define BYTE_ORDER_MARK 0xFEFF

/* Room for one character in a message, even as an escape. */
#define CHARACTER_SHOWN 12u

static gboolean is_blank(gunichar character) {
    if (character < 0x80)
        return is_one_of((char)character, " \t\f\v\r");
    return g_unichar_isspace(character) || character == ZERO_WIDTH_SPACE || character == BYTE_ORDER_MARK;
}

const char *after_blanks(const char *at) {
    while (is_blank(g_utf8_get_char(at)))
        at = g_utf8_next_char(at);
    return at;
}

const char *after_space(const char *at) {
    at = after_blanks(at);
    while (*at == '\n')
        at = after_blanks(at + 1);
    return at;
}

const char *trimmed_line_end(const char *line) {
    const char *end = line_end(line);
    while (end > line && is_blank(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    return end;
}

size_t indent_of(const char *line) {
    const char *text = after_blanks(line);
    size_t width = 0;
    for (const char *at = line; at < text; at = g_utf8_next_char(at)) {
        if (*at == '\t')
            width += TAB_WIDTH - width % TAB_WIDTH;
        else if (*at != '\f')
            width++;
    }
    return width;
}

const char *first_line_that(const char *text, LineTest is_wanted) {
    for (const char *line = text; *line; line = next_line(line)) {
        spend(16);
        if (is_wanted(line))
            return line;
    }
    return NULL;
}

const char *lower_case(Arena *arena, const char *begin, const char *end) {
    char *text = arena_strndup(arena, begin, (size_t)(end - begin));
    for (char *at = text; *at; at++)
        *at = g_ascii_tolower(*at);
    return text;
}

gboolean take(Reader *reader, const char *text) {
    size_t length = strlen(text);
    if (reader->end - reader->at < (ptrdiff_t)length || memcmp(reader->at, text, length) != 0)
        return FALSE;
    reader->at += length;
    return TRUE;
}

gunichar take_char(Reader *reader) {
    if (reader->at >= reader->end)
        syntax_expected(reader, reader->at, "a character");
    spend(1);
    gunichar character = g_utf8_get_char(reader->at);
    reader->at = g_utf8_next_char(reader->at);
    return character;
}

gboolean take_number(Reader *reader, unsigned base, size_t most, uint32_t *value) {
    uint64_t number = 0;
    size_t count = 0;
    for (; count < most; count++) {
        int digit = g_ascii_xdigit_value(peek(reader));
        if (digit < 0 || digit >= (int)base)
            break;
        number = MIN(number * base + (unsigned)digit, UINT32_MAX);
        reader->at++;
    }

    if (count)
        *value = (uint32_t)number;
    return count > 0;
}

gboolean take_count(Reader *reader, uint32_t *count) {
    const char *at = reader->at;
    if (!take_number(reader, 10, SIZE_MAX, count))
        return FALSE;
    if (*count > LIMIT_REPEAT)
        syntax_error(reader, at, NULL, "this repeat count is above the limit of %u", LIMIT_REPEAT);
    return TRUE;
}

void reader_descend(Reader *reader, const char *at) {
    reader->depth++;
    check_nesting(reader->grammar->source, at, reader->depth);
}

void reader_ascend(Reader *reader) {
    invariant(reader->depth > 0);
    reader->depth--;
}

void syntax_error(Reader *reader, const char *at, const char *hint, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(reader->grammar->arena, format, arguments);
    va_end(arguments);
    if (!reader->recovery)
        fail_at(reader->grammar->source, at, hint, "%s", message);

    const Expr *text =
        expr_opaque(reader->grammar, at, OPAQUE_PROSE, reader->tried, (size_t)(reader->end - reader->tried));
    reader->failure = expr_unmodelled(reader->grammar, at, OPAQUE_UNREADABLE, message, &text, 1);
    longjmp(*reader->recovery, 1);
}

void syntax_expected(Reader *reader, const char *at, const char *what) {
    if (at >= reader->end || *at == '\n')
        syntax_error(reader, at, NULL, "expected %s before the end of the %s", what, *at ? "line" : "file");

    size_t length = (size_t)(g_utf8_next_char(at) - at);
    const char *found = visible_within(reader->grammar->arena, at, length, CHARACTER_SHOWN);
    syntax_error(reader, at, NULL, "expected %s, found `%s`", what, found);
}

/* Whatever a parser makes is in the arena, so leaving it by a jump loses nothing. */
const Expr *reader_try(Reader *reader, const Expr *(*parse)(Reader *reader)) {
    jmp_buf recovery;
    reader->recovery = &recovery;
    reader->tried = reader->at;
    if (setjmp(recovery)) {
        reader->recovery = NULL;
        return reader->failure;
    }

    const Expr *expr = parse(reader);
    reader->recovery = NULL;
    return expr;
}

Range checked_range(Reader *reader, const char *at, uint32_t first, uint32_t last) {
    if (MAX(first, last) > MAX_CODE_POINT)
        syntax_error(reader, at, NULL, "this value is above U+10FFFF, the last code point");
    if (first > last)
        syntax_error(reader, at, NULL, "this range ends before it starts");
    return (Range){first, last};
}

void reader_doubt(Reader *reader, const char *at, const char *message) {
    rule_doubt(reader->grammar->owner, at, message);
}

void rule_doubt(Rule *rule, const char *at, const char *message) {
    if (rule && !rule->doubt) {
        rule->doubt = message;
        rule->doubt_at = at;
    }
}
