#include "base/source.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/text.h"

/* Characters of a long line that an excerpt shows on each side of the place. */
#define EXCERPT_REACH 50

#define MILESTONE_BYTES 512u

const Source *source_inline(Arena *arena, const char *name, const char *text, size_t length) {
    Source *source = new_struct(arena, Source);
    *source = (Source){.name = name, .text = arena_strndup(arena, text, length), .length = length};
    const char *end = source->text + length;
    for (const char *at = source->text; !g_utf8_validate_len(at, (size_t)(end - at), &at); at++)
        if (*at) {
            source->length = (size_t)(at - source->text);
            fail_at(source, at, NULL, "byte 0x%02X is not valid UTF-8", (unsigned char)*at);
        }
    return source;
}

static gboolean continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

static const char *character_start(const Source *source, const char *at) {
    at = CLAMP(at, source->text, source->text + source->length);
    while (at > source->text && at < source->text + source->length && continues_character(*at))
        at--;
    return at;
}

static Place place_after(Place place, const char *from, const char *to) {
    for (const char *end; (end = memchr(from, '\n', (size_t)(to - from))); from = end + 1)
        place = (Place){place.line + 1, 1};
    for (; from < to; from++)
        place.column += !continues_character(*from);
    return place;
}

const Source *source_copy(Arena *arena, const Source *source) {
    size_t count = source->length / MILESTONE_BYTES + 1;
    Place *milestones = new_array(arena, Place, count);
    milestones[0] = (Place){1, 1};
    for (size_t i = 1; i < count; i++, spend(MILESTONE_BYTES / 8)) {
        const char *end = source->text + i * MILESTONE_BYTES;
        milestones[i] = place_after(milestones[i - 1], end - MILESTONE_BYTES, end);
    }
    Source *copy = new_struct(arena, Source);
    copy->name = arena_strdup(arena, source->name);
    copy->text = arena_copy(arena, source->text, source->length + 1);
    copy->length = source->length;
    if (source->guessed_encoding)
        copy->guessed_encoding = arena_strdup(arena, source->guessed_encoding);
    copy->milestones = milestones;
    return copy;
}

Place source_place(const Source *source, const char *at) {
    at = character_start(source, at);
    if (!source->milestones)
        return place_after((Place){1, 1}, source->text, at);
    size_t last = (size_t)(at - source->text) / MILESTONE_BYTES;
    return place_after(source->milestones[last], source->text + last * MILESTONE_BYTES, at);
}

static void add_excerpt_char(Text *text, const char *at) {
    text_add_visible_char(text, *at == '\t' ? ' ' : g_utf8_get_char(at));
}

static const char *excerpt(Arena *arena, const Source *source, const char *at) {
    const char *start = at = character_start(source, at), *end = source->text + source->length;
    for (int i = 0; i < EXCERPT_REACH && start > source->text && start[-1] != '\n'; i++)
        start = g_utf8_prev_char(start);
    Text text = {.arena = arena};
    if (start > source->text && start[-1] != '\n')
        text_add(&text, "…");
    for (; start < at; start = g_utf8_next_char(start))
        add_excerpt_char(&text, start);
    int indent = 0;
    for (const char *shown = text_string(&text); *shown; shown = g_utf8_next_char(shown))
        indent += g_unichar_iswide(g_utf8_get_char(shown)) ? 2 : 1;
    for (int i = 0; i < EXCERPT_REACH && at < end && *at != '\n'; i++, at = g_utf8_next_char(at))
        add_excerpt_char(&text, at);
    text_printf(&text, "%s\n%*s^", at < end && *at != '\n' ? "…" : "", indent, "");
    return text_string(&text);
}

typedef struct {
    const Source *source;
    const char *at;
    GError *error;
} Locating;

static void locate(Arena *scratch, void *data) {
    const Locating *job = data;
    Place place = source_place(job->source, job->at);
    error_set_place(job->error, job->source->name, place.line, place.column,
                    excerpt(scratch, job->source, job->at));
}

G_NORETURN static void fail_located(GError *error, const Source *source, const char *at, const char *hint) {
    error_set_hint(error, hint);
    if (source)
        error_set_place(error, source->name, 0, 0, NULL);
    if (source && at)
        guarded(NULL, locate, &(Locating){source, at, error}, NULL);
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
