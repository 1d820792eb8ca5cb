#include "problem/operand.h"

#include "base/budget.h"
#include "base/parallel.h"
#include "format/format.h"
#include "regex/regex.h"
#include <sys/stat.h>

/* A thread pays for itself once it has this much to read. */
#define PARALLEL_BYTES ((off_t)8 << 20)

LqLanguage *operand_parse(Arena *holder, const char *name, Bytes content, const char *rule,
                          const LqOptions *options) {
    Arena *scratch = arena_new(holder);
    LqLanguage *language =
        object_hold(holder, format_read(scratch, source_decode(scratch, name, content), rule, options));
    language_set_name(language, name);
    arena_free(scratch);
    return language;
}

LqLanguage *operand_load(Arena *holder, const char *operand, const char *folder, const LqOptions *options) {
    double start = seconds_now();
    LqLanguage *language = regex_operand(holder, operand, options);
    if (!language) {
        Arena *scratch = arena_new(holder);
        const char *path =
            folder && *operand != '/' ? arena_printf(scratch, "%s/%s", folder, operand) : operand;
        language = operand_parse(holder, path, file_read(scratch, path), NULL, options);
        arena_free(scratch);
    }
    language_set_name(language, operand);
    language->reading_seconds = seconds_now() - start;
    return language;
}

typedef struct {
    const char *const *operands;
    size_t count;
    const Bytes *content;
    const LqOptions *options;
    LqLanguage **languages;
} Loading;

static void load_one(Arena *scratch, size_t index, void *data) {
    const Loading *job = data;
    job->languages[index] = object_ref(operand_load(scratch, job->operands[index], NULL, job->options));
}

static void load_all(G_GNUC_UNUSED Arena *scratch, void *data) {
    const Loading *job = data;
    size_t large = 0;
    for (size_t i = 0; i < job->count; i++) {
        struct stat status;
        large += stat(job->operands[i], &status) == 0 && status.st_size >= PARALLEL_BYTES;
    }
    parallel_for(job->count, large > 1 ? job->options->jobs : 1, load_one, data);
}

gboolean lq_language_load_all(const char *const *operands, size_t count, const LqOptions *options,
                              LqLanguage **languages, GError **error) {
    Loading job = {operands, count, NULL, options_or_default(options), languages};
    for (size_t i = 0; i < count; i++)
        languages[i] = NULL;
    if (guarded(job.options->budget, load_all, &job, error))
        return TRUE;
    for (size_t i = 0; i < count; i++)
        g_clear_pointer(&languages[i], lq_language_unref);
    return FALSE;
}

LqLanguage *lq_language_load(const char *operand, const LqOptions *options, GError **error) {
    LqLanguage *language;
    lq_language_load_all(&operand, 1, options, &language, error);
    return language;
}

static void parse_one(Arena *scratch, void *data) {
    const Loading *job = data;
    Bytes content = {arena_strndup(scratch, job->content->bytes, job->content->length), job->content->length};
    *job->languages = object_ref(operand_parse(scratch, *job->operands, content, NULL, job->options));
}

LqLanguage *lq_language_parse(const char *name, const void *bytes, size_t length, const LqOptions *options,
                              GError **error) {
    LqLanguage *language = NULL;
    Loading job = {&name, 1, &(Bytes){bytes, length}, options_or_default(options), &language};
    guarded(job.options->budget, parse_one, &job, error);
    return language;
}
