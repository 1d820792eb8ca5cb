#include "problem/checks.h"

LqChecks *checks_new(Arena *holder, const char *query) {
    LqChecks *checks = object_new(holder, sizeof(LqChecks));
    checks->query = query;
    return checks;
}

void checks_note(LqChecks *checks, const char *note) {
    spend(checks->notes.count);
    vec_each (known, &checks->notes)
        if (strcmp(*known, note) == 0)
            return;
    vec_push(checks->object.arena, &checks->notes, arena_strdup(checks->object.arena, note));
}

Outcome outcome_of_error(Arena *holder, const char *name, GError *error) {
    arena_defer(holder, (GDestroyNotify)g_error_free, error);
    name = arena_strdup(holder, name);
    return (Outcome){.name = name,
                     .kind = "error",
                     .file = lq_error_file(error) ? lq_error_file(error) : name,
                     .place = {lq_error_line(error), lq_error_column(error)},
                     .verdict = lq_error_verdict(error),
                     .error = error};
}

static const struct LineIndex *index_of(Locator *locator, const Source *source) {
    vec_each (known, &locator->indices)
        if (known->source == source)
            return known;
    struct LineIndex index = {.source = source};
    spend(source->length / 8);
    for (const char *line = source->text; line; line = strchr(line, '\n') ? strchr(line, '\n') + 1 : NULL)
        vec_push(locator->arena, &index.starts, line);
    vec_push(locator->arena, &locator->indices, index);
    return &locator->indices.items[locator->indices.count - 1];
}

Place locate(Locator *locator, const Source *source, const char *at) {
    if ((uintptr_t)at - (uintptr_t)source->text > source->length)
        return (Place){0};
    const struct LineIndex *index = index_of(locator, source);
    size_t low = 0;
    for (size_t high = index->starts.count; high - low > 1;)
        *(index->starts.items[(low + high) / 2] <= at ? &low : &high) = (low + high) / 2;
    const char *line = index->starts.items[low];
    spend((size_t)(at - line) / 4);
    return (Place){low + 1, (size_t)g_utf8_strlen(line, at - line) + 1};
}

void lq_checks_unref(LqChecks *checks) {
    object_unref(checks);
}

LqVerdict lq_checks_verdict(const LqChecks *checks) {
    static const int gravity[] = {[LQ_HOLDS] = 0, [LQ_UNKNOWN] = 1, [LQ_FAILS] = 2, [LQ_INVALID] = 3};
    LqVerdict gravest = LQ_HOLDS;
    vec_each (outcome, &checks->outcomes)
        gravest = gravity[outcome->verdict] > gravity[gravest] ? outcome->verdict : gravest;
    return gravest;
}

size_t lq_checks_count(const LqChecks *checks) {
    return checks->outcomes.count;
}

LqVerdict lq_checks_outcome(const LqChecks *checks, size_t index) {
    return checks->outcomes.items[index].verdict;
}

const char *lq_checks_name(const LqChecks *checks, size_t index) {
    return checks->outcomes.items[index].name;
}

const char *lq_checks_kind(const LqChecks *checks, size_t index) {
    return checks->outcomes.items[index].kind;
}
