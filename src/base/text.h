/* Building strings in an arena, and showing users' text safely. */
#pragma once

#include "base/arena.h"

/* Start with `Text text = {.arena = arena}`. It may hold U+0000. */
typedef struct {
    Arena *arena;
    VEC(char) bytes;
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_char(Text *text, gunichar character);
void text_printf(Text *text, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Terminated; valid until the next addition. */
const char *text_string(Text *text);

/* Does the character leave a mark of its own on a terminal? U+0020 counts. */
gboolean char_is_visible(gunichar character);
/* Is it one of the characters of that string? */
gboolean char_is_among(gunichar character, const char *characters);
/* Writes an invisible character as \n, \t or \u{200B}, and any other as it is. */
void text_add_visible_char(Text *text, gunichar character);

/* Any bytes as one line of valid UTF-8 that is safe for a terminal. */
const char *visible(Arena *arena, const char *string);
/* The same, cut to about `width` characters with an ellipsis. */
const char *visible_within(Arena *arena, const char *bytes, size_t length, size_t width);
/* Cut to the width that a message has for one name. */
const char *visible_name(Arena *arena, const char *name);

/* The width of visible text, in which a wide character takes two. */
size_t terminal_columns(const char *text);

/* "1 state", "2 states". */
const char *plural(Arena *arena, uint64_t count, const char *noun);

/* In any case of letters. `words` are separated by spaces. */
gboolean is_listed_word(const char *word, size_t length, const char *words);
