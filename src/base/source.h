/* The one decoding step before every reader, and errors that point into its text. */
#pragma once

#include "base/guard.h"

typedef struct {
    size_t line, column;
} Place;

/* From this offset on, the text of an extract comes from that one in the whole. */
typedef struct {
    size_t offset, offset_in_whole;
} SourcePiece;

typedef struct Source {
    const char *name;
    const char *text; /* valid UTF-8 with a NUL at its end, and for a file nowhere else */
    size_t length;
    const char *guessed_encoding; /* set if the bytes were no Unicode and had to be read as this */
    const char *lone_return;      /* the first LF that was a CR with no LF after it, or NULL; not in a copy */
    const Place *milestones;      /* NULL, or the places of evenly spaced bytes */

    const struct Source *whole; /* NULL unless this is an extract; see extract.h */
    const SourcePiece *pieces;
    size_t piece_count;
} Source;

typedef struct {
    const char *bytes; /* followed by a NUL */
    size_t length;
} Bytes;

static inline gboolean bytes_start_with(Bytes bytes, const char *prefix) {
    return bytes.length >= strlen(prefix) && memcmp(bytes.bytes, prefix, strlen(prefix)) == 0;
}

/* A whole file, or standard input for "-". */
Bytes file_read(Arena *arena, const char *path);

typedef VEC(const char *) Strings;

/* The names in a folder, in the order of their bytes. FALSE, with errno set, if it cannot be opened. */
gboolean folder_list(Arena *arena, const char *path, Strings *names);

/* Handles byte-order marks, UTF-16, UTF-32 and Windows-1252, makes every line end LF, and refuses binary
 * data. The result may point into `content`. */
const Source *source_decode(Arena *arena, const char *name, Bytes content);

/* Text from the command line or from inside another file, taken as it is; it must be UTF-8. */
const Source *source_inline(Arena *arena, const char *name, const char *text, size_t length);

/* For notations in which blanks only separate: no-break spaces become spaces, zero-width ones go. */
const Source *source_with_plain_spaces(Arena *arena, const Source *source);

/* A copy of its own, in which places are found in constant time. */
const Source *source_copy(Arena *arena, const Source *source);

/* Linear in the distance from the start, except in a copy. */
Place source_place(const Source *source, const char *at);

/* Bad input at `at`, a pointer into the text, or NULL for the source as a whole. `hint` may be NULL. */
G_NORETURN void fail_at(const Source *source, const char *at, const char *hint, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* The same for input that is well formed, but not modelled or past a limit. */
G_NORETURN void refuse_at(const Source *source, const char *at, const char *hint, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Refuses a depth above LIMIT_NESTING. */
void check_nesting(const Source *source, const char *at, size_t depth);

/* In any case of letters. `extensions` are separated by spaces. */
gboolean has_extension(const Source *source, const char *extensions);
