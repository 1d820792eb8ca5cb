/* Lines and columns of places in a text, and errors that show them. Columns count characters, from 1. */
#include "base/source.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

/* Characters of a long line that an excerpt shows on each side of the place. */
#define EXCERPT_REACH 50
/* A copy knows the place of every so many bytes, its milestones, and counts on from the nearest. */
#define MILESTONE_BYTES 512u
#define FIRST_PLACE ((Place){.line = 1, .column = 1})

const Source *source_inline(Arena *arena, const char *name, const char *text, size_t length) {
    Source *source = new_struct(arena, Source);
    *source = (Source){.name = name, .text = arena_strndup(arena, text, length), .length = length};

    /* GLib also stops at U+0000, which is allowed here. */
    const char *at = source->text, *end = at + length;
    while (!g_utf8_validate_len(at, (size_t)(end - at), &at)) {
        if (*at != '\0') {
            source->length = (size_t)(at - source->text);
            fail_at(source, at, NULL, "byte 0x%02X is not valid UTF-8", (unsigned char)*at);
        }
        at++;
    }
    return source;
}

/* In UTF-8, such a byte is 10xxxxxx. */
static gboolean continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

static const char *character_start(const Source *source, const char *at) {
    at = CLAMP(at, source->text, source->text + source->length);
    while (at > source->text && at < source->text + source->length && continues_character(*at))
        at--;
    return at;
}

/* The place of `to`, given that of `from`. */
static Place place_after(Place place, const char *from, const char *to) {
    costly_invariant(from <= to);
    for (;;) {
        const char *line_end = memchr(from, '\n', (size_t)(to - from));
        if (!line_end)
            break;
        place = (Place){.line = place.line + 1, .column = 1};
        from = line_end + 1;
    }

    for (; from < to; from++)
        place.column += !continues_character(*from);
    return place;
}

const Source *source_copy(Arena *arena, const Source *source) {
    size_t count = source->length / MILESTONE_BYTES + 1;
    Place *milestones = new_array(arena, Place, count);
    milestones[0] = FIRST_PLACE;
    for (size_t i = 1; i < count; i++) {
        const char *end = source->text + i * MILESTONE_BYTES;
        milestones[i] = place_after(milestones[i - 1], end - MILESTONE_BYTES, end);
        spend(MILESTONE_BYTES / 8);
    }

    Source *copy = new_struct(arena, Source);
    copy->name = arena_strdup(arena, source->name);
    copy->text = arena_copy(arena, source->text, source->length + 1);
    copy->length = source->length;
    copy->guessed_encoding = arena_strdup(arena, source->guessed_encoding);
    copy->milestones = milestones;
    if (source->whole) {
        copy->whole = source_copy(arena, source->whole);
        copy->pieces = arena_copy(arena, source->pieces, source->piece_count * sizeof *source->pieces);
        copy->piece_count = source->piece_count;
    }
    return copy;
}

/* Where a byte of an extract comes from. */
static const char *in_whole(const Source *extract, const char *at) {
    size_t offset = (size_t)(character_start(extract, at) - extract->text);
    const SourcePiece *piece = extract->pieces;
    for (size_t count = extract->piece_count; count > 1; count -= count / 2)
        if (piece[count / 2].offset <= offset)
            piece += count / 2;
    return extract->whole->text +
           MIN(piece->offset_in_whole + (offset - piece->offset), extract->whole->length);
}

Place source_place(const Source *source, const char *at) {
    if (source->whole)
        return source_place(source->whole, in_whole(source, at));

    at = character_start(source, at);
    if (!source->milestones)
        return place_after(FIRST_PLACE, source->text, at);

    size_t last = (size_t)(at - source->text) / MILESTONE_BYTES;
    return place_after(source->milestones[last], source->text + last * MILESTONE_BYTES, at);
}

static void add_excerpt_char(Text *text, const char *at) {
    text_add_visible_char(text, *at == '\t' ? ' ' : g_utf8_get_char(at));
}

static gboolean begins_line(const Source *source, const char *at) {
    return at == source->text || at[-1] == '\n';
}

static gboolean ends_line(const Source *source, const char *at) {
    return at >= source->text + source->length || *at == '\n';
}

/* The line around `at`, and below it a caret. */
static const char *excerpt(Arena *arena, const Source *source, const char *at) {
    if (source->whole)
        return excerpt(arena, source->whole, in_whole(source, at));

    at = character_start(source, at);
    const char *start = at;
    for (int i = 0; i < EXCERPT_REACH && !begins_line(source, start); i++)
        start = g_utf8_prev_char(start);

    Text text = {.arena = arena};
    if (!begins_line(source, start))
        text_add(&text, "…");
    for (; start < at; start = g_utf8_next_char(start))
        add_excerpt_char(&text, start);
    int indent = (int)terminal_columns(text_string(&text));

    for (int i = 0; i < EXCERPT_REACH && !ends_line(source, at); i++, at = g_utf8_next_char(at))
        add_excerpt_char(&text, at);
    if (!ends_line(source, at))
        text_add(&text, "…");

    text_printf(&text, "\n%*s^", indent, "");
    return text_string(&text);
}

typedef struct {
    const Source *source;
    const char *at;
    GError *error;
} ErrorToLocate;

static void locate(Arena *scratch, void *data) {
    const ErrorToLocate *job = data;
    Place place = source_place(job->source, job->at);
    error_set_place(job->error, job->source->name, place.line, place.column,
                    excerpt(scratch, job->source, job->at));
}

G_NORETURN static void fail_located(GError *error, const Source *source, const char *at, const char *hint) {
    error_set_hint(error, hint);
    if (source)
        error_set_place(error, source->name, 0, 0, NULL);
    /* Under a guard of its own: if the budget has no room for the excerpt, the error still stands. */
    if (source && at)
        guarded(NULL, locate, &(ErrorToLocate){source, at, error}, NULL);
    fail_with(error);
}

void fail_at(const Source *source, const char *at, const char *hint, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    GError *error = g_error_new_valist(LQ_ERROR, LQ_ERROR_INPUT, format, arguments);
    va_end(arguments);
    fail_located(error, source, at, hint);
}

void refuse_at(const Source *source, const char *at, const char *hint, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    GError *error = g_error_new_valist(LQ_ERROR, LQ_ERROR_UNSUPPORTED, format, arguments);
    va_end(arguments);
    fail_located(error, source, at, hint);
}

void check_nesting(const Source *source, const char *at, size_t depth) {
    if (depth > LIMIT_NESTING)
        refuse_at(source, at, NULL, "the nesting is deeper than the limit of %u levels", LIMIT_NESTING);
}

gboolean has_extension(const Source *source, const char *extensions) {
    const char *dot = strrchr(source->name, '.');
    return dot && is_listed_word(dot + 1, strlen(dot + 1), extensions);
}
