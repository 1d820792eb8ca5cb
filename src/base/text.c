#include "base/text.h"

#include "base/charset.h"
#include <inttypes.h>
#include <stdio.h>

/* The room that g_unichar_to_utf8() asks for. */
#define LONGEST_UTF8 6

void text_add_bytes(Text *text, const char *bytes, size_t length) {
    vec_reserve(text->arena, &text->bytes, text->bytes.count + length + 1);
    if (length)
        memcpy(text->bytes.items + text->bytes.count, bytes, length);
    text->bytes.count += length;
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, gunichar character) {
    vec_reserve(text->arena, &text->bytes, text->bytes.count + LONGEST_UTF8 + 1);
    char *end = text->bytes.items + text->bytes.count;
    if (character < ASCII_CHARACTERS) {
        *end = (char)character;
        text->bytes.count++;
    } else {
        text->bytes.count += (size_t)g_unichar_to_utf8(character, end);
    }
}

void text_printf(Text *text, const char *format, ...) {
    char small[256];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(small, sizeof small, format, arguments);
    va_end(arguments);
    if (length >= 0 && (size_t)length < sizeof small) {
        text_add_bytes(text, small, (size_t)length);
        return;
    }

    va_start(arguments, format);
    text_add(text, arena_vprintf(text->arena, format, arguments));
    va_end(arguments);
}

const char *text_string(Text *text) {
    vec_reserve(text->arena, &text->bytes, text->bytes.count + 1);
    text->bytes.items[text->bytes.count] = '\0';
    return text->bytes.items;
}

/* Unicode counts these as letters or symbols, but they print as nothing. */
static gboolean is_blank_letter(gunichar character) {
    switch (character) {
    case 0x115F: /* Hangul choseong filler */
    case 0x1160: /* Hangul jungseong filler */
    case 0x2800: /* Braille pattern blank */
    case 0x3164: /* Hangul filler */
    case 0xFFA0: /* halfwidth Hangul filler */
        return TRUE;
    default:
        return FALSE;
    }
}

gboolean char_is_visible(gunichar character) {
    if (character < ASCII_CHARACTERS)
        return character >= ' ' && character <= '~';
    return g_unichar_isgraph(character) && !g_unichar_isspace(character) &&
           !g_unichar_iszerowidth(character) && g_unichar_type(character) != G_UNICODE_PRIVATE_USE &&
           !is_blank_letter(character);
}

gboolean char_is_among(gunichar character, const char *characters) {
    return character && g_utf8_strchr(characters, -1, character);
}

void text_add_visible_char(Text *text, gunichar character) {
    if (char_is_visible(character))
        text_add_char(text, character);
    else if (character == '\n')
        text_add(text, "\\n");
    else if (character == '\r')
        text_add(text, "\\r");
    else if (character == '\t')
        text_add(text, "\\t");
    else
        text_printf(text, "\\u{%X}", character);
}

const char *visible_within(Arena *arena, const char *bytes, size_t length, size_t width) {
    Text text = {.arena = arena};
    const char *end = bytes + length;
    for (size_t shown = 0; bytes < end && shown < width; shown++) {
        gunichar character = *bytes ? g_utf8_get_char_validated(bytes, end - bytes) : 0;
        gboolean is_valid = character <= MAX_CODE_POINT;
        if (is_valid) {
            text_add_visible_char(&text, character);
            bytes = g_utf8_next_char(bytes);
        } else {
            text_printf(&text, "\\x%02X", (unsigned char)*bytes);
            bytes++;
        }
    }

    if (bytes < end)
        text_add(&text, "…");
    return text_string(&text);
}

const char *visible(Arena *arena, const char *string) {
    return visible_within(arena, string, strlen(string), SIZE_MAX);
}

const char *visible_name(Arena *arena, const char *name) {
    const size_t width = 60;
    return visible_within(arena, name, strlen(name), width);
}

size_t terminal_columns(const char *text) {
    size_t columns = 0;
    for (; *text; text = g_utf8_next_char(text)) {
        gboolean is_ascii = (unsigned char)*text < ASCII_CHARACTERS;
        columns += !is_ascii && g_unichar_iswide(g_utf8_get_char(text)) ? 2 : 1;
    }
    return columns;
}

const char *plural(Arena *arena, uint64_t count, const char *noun) {
    return arena_printf(arena, "%" PRIu64 " %s%s", count, noun, count == 1 ? "" : "s");
}

gboolean is_listed_word(const char *word, size_t length, const char *words) {
    while (*words) {
        size_t listed = strcspn(words, " ");
        if (listed == length && g_ascii_strncasecmp(words, word, length) == 0)
            return TRUE;
        words += listed + (words[listed] == ' ');
    }
    return FALSE;
}
