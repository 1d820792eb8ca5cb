/* diff on two files, and which kind of file is which. */
#include "check/review/review.h"

#include "format/formats.h"
#include "operand/operand.h"
#include "solve/vacuity.h"

/* Files of these extensions are mostly no grammars, so they count as such only if this format knows them. */
static const struct {
    const char *extensions, *format;
} shared_extensions[] = {
    {"md markdown rst rest html htm xhtml xml bs", "document"},
    {"txt", "rfc"},
    {"cfg", "arrow"},
    {"ll", "flex"},
    {"json", "tree-sitter"},
};

static const Format *format_of_shared_extension(const char *path) {
    for (size_t i = 0; i < G_N_ELEMENTS(shared_extensions); i++)
        if (has_extension(&(Source){.name = path}, shared_extensions[i].extensions))
            return format_for_input(shared_extensions[i].format);
    return NULL;
}

/* A PEG is refused, but its change must not pass in silence. */
gboolean is_named_as_grammar(const char *path) {
    const Format *format = format_of_input_path(path);
    return format && !format_of_shared_extension(path) &&
           (format->kind == FORMAT_GRAMMAR || g_str_equal(format->names[0], "peg"));
}

gboolean may_show_grammar(const char *path) {
    return format_of_shared_extension(path) != NULL;
}

gboolean shows_grammar(const FileVersion *file) {
    const Format *format = file->source ? format_of_shared_extension(file->path) : NULL;
    return format && format->recognize(file->source);
}

LqChecks *diff_grammars(Arena *holder, const Review *review, const char *old, const char *new) {
    LqOptions options = *review->options;
    options.budget = arena_defer(holder, (GDestroyNotify)lq_budget_unref,
                                 lq_budget_new(current_budget(), review->plan.seconds, review->plan.bytes));
    GError *error = NULL;
    LqChecks *checks = lq_grammar_diff(old, new, review->plan.allowed, &options, &error);
    if (!checks)
        fail_with(error);
    return arena_defer(holder, object_unref, checks);
}

void begin_review(Review *review) {
    review->checks = checks_new(review->scratch, "diff");
    review->checks->review = new_struct(review->checks->object.arena, ReviewedFiles);
    refuse_ignoring_all(NULL, 0, review->options);
}

/* FALSE if they are rather for the readers of grammars, which also refuse an automaton in JSON. */
static gboolean review_source_files(Review *review, const char *old, const char *new) {
    if (review->options->format || (!path_may_hold_regexes(old) && !path_may_hold_regexes(new)))
        return FALSE;
    FileVersion files[2] = {{old, operand_source(review->scratch, old)},
                            {new, operand_source(review->scratch, new)}};
    if (shows_grammar(&files[0]) || shows_grammar(&files[1]))
        return FALSE;

    const Format *shown = format_recognized(files[1].source, files[1].source, EVIDENCE_SIGNATURE);
    begin_review(review);
    collect_regexes(review, files);
    if (shown && !review->old.count && !review->new.count && has_extension(files[1].source, "json"))
        return FALSE;
    compare_all_regexes(review);
    return TRUE;
}

static void review_two_files(Review *review) {
    const char *old = review->arguments[0], *new = review->arguments[1];
    if (!review_source_files(review, old, new))
        review->checks = diff_grammars(review->scratch, review, old, new);
}

typedef struct {
    Review review;
    void (*body)(Review *review);
    LqChecks *checks;
} ReviewJob;

static void run_job(Arena *scratch, void *data) {
    ReviewJob *job = data;
    job->review.scratch = scratch;
    job->body(&job->review);
    job->checks = object_ref(job->review.checks);
}

LqChecks *run_review(void (*body)(Review *review), const char *const *arguments, size_t count,
                     const LqDiffPlan *plan, const LqOptions *options, GError **error) {
    ReviewJob job = {.review = {.plan = plan ? *plan : (LqDiffPlan){0},
                                .options = options_or_default(options),
                                .arguments = arguments,
                                .count = count},
                     .body = body};
    guarded(job.review.options->budget, run_job, &job, error);
    return job.checks;
}

LqChecks *lq_diff(const char *old_operand, const char *new_operand, const LqDiffPlan *plan,
                  const LqOptions *options, GError **error) {
    return run_review(review_two_files, (const char *[]){old_operand, new_operand}, 2, plan, options, error);
}
