/* Names are compared as tokens: runs of letters without case and accents, and numbers without leading zeros.
 * So Q03_A, q3a and "Problem 3 (a)" are all the marker, 3 and a. */
#include "grade/matching.h"

#define MARKER "#"
#define LONGEST_EXTENSION 10
#define MOST_TOKENS 64
#define SHORTEST_FRAGMENT 4

typedef enum {
    FIT_NONE,
    FIT_MISSPELLED,
    FIT_FRAGMENT, /* its letters stand inside a longer word */
    FIT_BARE,     /* its number is there without the marker */
    FIT_WITHIN,
    FIT_WHOLE,
} FitLevel;

typedef struct {
    const char *text;
    const char *begin, *end; /* in the name */
} Token;

typedef struct {
    VEC(Token) tokens;
    const char *squashed;
    Exercise *exercise;
} Name;

struct Matcher {
    VEC(Name) names;
};

static const char *const markers[] = {
    "q",    "qn",      "question", "ex",        "exercise",  "e",         "p",       "prob",     "problem",
    "task", "aufgabe", "exercice", "exercicio", "ejercicio", "esercizio", "questao", "pregunta", NULL};
/* A number after one of these is not that of an exercise. */
static const char *const counters[] = {"hw",   "homework", "assignment", "lab", "sheet",
                                       "week", "ps",       "pset",       "v",   "version",
                                       "try",  "attempt",  "student",    "s",   NULL};
static const char *const fillers[] = {"hw",  "homework", "assignment", "final", "new",     "old", "copy",
                                      "v",   "answer",   "solution",   "fixed", "draft",   "dfa", "nfa",
                                      "jff", "re",       "regex",      "my",    "version", "of",  NULL};

const char *file_stem(Arena *arena, const char *name) {
    const char *dot = strrchr(name, '.');
    size_t length = dot ? strlen(dot + 1) : 0;
    gboolean has_extension = length >= 2 && length <= LONGEST_EXTENSION && dot > name &&
                             (g_ascii_isalpha(dot[1]) || !strcmp(dot, ".7z"));
    for (size_t i = 1; has_extension && i <= length; i++)
        has_extension = g_ascii_isalnum(dot[i]);
    return has_extension ? arena_strndup(arena, name, (size_t)(dot - name)) : name;
}

static int kind_of(const char *at) {
    return g_ascii_isdigit(*at) ? 1 : g_unichar_isalpha(g_utf8_get_char(at)) ? 2 : 0;
}

static const char *folded(Arena *arena, const char *begin, const char *end) {
    while (*begin == '0' && begin + 1 < end)
        begin++;
    Text text = {.arena = arena};
    for (; begin < end; begin = g_utf8_next_char(begin)) {
        gunichar base;
        g_unichar_fully_decompose(g_unichar_tolower(g_utf8_get_char(begin)), FALSE, &base, 1);
        text_add_char(&text, base < 0x80 ? base : g_unichar_tolower(g_utf8_get_char(begin)));
    }
    return text_string(&text);
}

static gboolean is_number(const Token *token) {
    return g_ascii_isdigit(*token->text);
}

/* The part of 1e_2 is no marker: one letter counts as such only where no number touches it. */
static gboolean is_marker(const Name *name, size_t index) {
    const Token *token = &name->tokens.items[index];
    return index + 1 < name->tokens.count && is_number(token + 1) && g_strv_contains(markers, token->text) &&
           !(index && !strcmp(token->text, "e") && is_number(token - 1) && token[-1].end == token->begin);
}

static Name name_of(Arena *arena, const char *at, const char *stop) {
    Name name = {0};
    Text squashed = {.arena = arena};
    for (const char *end; at < stop && name.tokens.count < MOST_TOKENS; at = end) {
        int kind = kind_of(at);
        for (end = at; end < stop && kind_of(end) == kind;)
            end = g_utf8_next_char(end);
        const char *text = kind ? folded(arena, at, end) : NULL;
        if (text && strcmp(text, "part") != 0) {
            vec_push(arena, &name.tokens, (Token){text, at, end});
            text_add(&squashed, text);
        }
    }
    for (size_t i = 0; i < name.tokens.count; i++)
        if (is_marker(&name, i))
            name.tokens.items[i].text = MARKER;
    name.squashed = text_string(&squashed);
    return name;
}

static void add_name(Arena *arena, Matcher *matcher, Exercise *exercise, const char *text) {
    text = arena_defer(arena, g_free, g_utf8_make_valid(text, -1));
    Name name = name_of(arena, text, strchr(text, '\0'));
    name.exercise = exercise;
    if (name.tokens.count && is_number(name.tokens.items)) {
        vec_push(arena, &name.tokens, (Token){0});
        memmove(name.tokens.items + 1, name.tokens.items, (name.tokens.count - 1) * sizeof(Token));
        name.tokens.items[0] = (Token){MARKER, text, text};
    }
    if (name.tokens.count)
        vec_push(arena, &matcher->names, name);
}

Matcher *matcher_new(Arena *arena, const LqGrades *grades) {
    Matcher *matcher = new_struct(arena, Matcher);
    vec_each (exercise, &grades->exercises) {
        add_name(arena, matcher, exercise, exercise->name);
        vec_each (alias, &exercise->aliases)
            add_name(arena, matcher, exercise, file_stem(arena, *alias));
    }
    return matcher;
}

typedef struct {
    FitLevel level;
    size_t first, count; /* the file's tokens that fit */
} Fit;

static Fit find_tokens(const Name *file, const Token *wanted, size_t count, FitLevel level) {
    const Token *tokens = file->tokens.items;
    for (size_t first = 0; first + count <= file->tokens.count; first++) {
        size_t same = 0;
        while (same < count && !strcmp(tokens[first + same].text, wanted[same].text))
            same++;
        gboolean is_taken =
            level == FIT_BARE && first &&
            (!strcmp(tokens[first - 1].text, MARKER) || g_strv_contains(counters, tokens[first - 1].text) ||
             (first > 1 && is_number(&tokens[first - 1]) && !strcmp(tokens[first - 2].text, MARKER)));
        if (same == count && !is_taken)
            return (Fit){count == file->tokens.count ? FIT_WHOLE : level, first, count};
    }
    return (Fit){FIT_NONE, 0, 0};
}

static Fit fit_of(const Name *file, const Name *wanted) {
    spend(10 * file->tokens.count);
    Fit fit = find_tokens(file, wanted->tokens.items, wanted->tokens.count, FIT_WITHIN);
    if (!fit.level && !strcmp(wanted->tokens.items[0].text, MARKER))
        return find_tokens(file, wanted->tokens.items + 1, wanted->tokens.count - 1, FIT_BARE);
    if (fit.level || strlen(wanted->squashed) < SHORTEST_FRAGMENT)
        return fit;
    const char *found = strstr(file->squashed, wanted->squashed);
    if (found && !g_ascii_isdigit(found[strlen(wanted->squashed)]))
        return (Fit){strcmp(file->squashed, wanted->squashed) ? FIT_FRAGMENT : FIT_WHOLE, 0,
                     strcmp(file->squashed, wanted->squashed) ? 0 : file->tokens.count};
    /* Another number is another exercise, not a slip. */
    if (!strpbrk(wanted->squashed, "0123456789") && nearest_name(file->squashed, &wanted->squashed, 1))
        return (Fit){FIT_MISSPELLED, 0, file->tokens.count};
    return fit;
}

/* The text of the tokens from `first` to before `last`, without fillers and their numbers at either end. */
static const char *telling_part(Arena *arena, const Token *tokens, size_t first, size_t last) {
    while (first < last && g_strv_contains(fillers, tokens[first].text))
        first += 1 + (first + 1 < last && is_number(&tokens[first + 1]));
    while (first < last) {
        size_t word = last - 1 - (last - 1 > first && is_number(&tokens[last - 1]));
        if (!g_strv_contains(fillers, tokens[word].text))
            break;
        last = word;
    }
    return first < last ? arena_strndup(arena, tokens[first].begin,
                                        (size_t)(tokens[last - 1].end - tokens[first].begin))
                        : "";
}

static NameMatch best_match(Arena *arena, const Matcher *matcher, const char *begin, const char *end) {
    Name file = name_of(arena, begin, end);
    NameMatch match = {0};
    Fit best = {FIT_NONE, 0, 0};
    vec_each (wanted, &matcher->names) {
        Fit fit = fit_of(&file, wanted);
        size_t length = fit.level == FIT_FRAGMENT ? MIN(strlen(wanted->squashed), MOST_TOKENS) : fit.count;
        int rank =
            fit.level ? (int)fit.level * (MOST_TOKENS + 1) + (fit.level == FIT_WHOLE ? 0 : (int)length) : 0;
        if (rank > match.fit) {
            match = (NameMatch){wanted->exercise, {wanted->exercise}, rank, fit.level == FIT_WHOLE, NULL, 0};
            best = fit;
        } else if (rank && rank == match.fit && wanted->exercise != match.rivals[0]) {
            match.exercise = NULL;
            match.rivals[1] = wanted->exercise;
        }
    }
    match.rest = telling_part(arena, file.tokens.items, 0, best.first);
    if (!*match.rest)
        match.rest = telling_part(arena, file.tokens.items, best.first + best.count, file.tokens.count);
    return match;
}

/* Where a suffix such as "-2" or " (2)" starts, or else the end. */
static const char *version_start(const char *stem, uint64_t *version) {
    const char *end = strchr(stem, '\0'), *last = end - (end > stem && end[-1] == ')'), *digits = last;
    while (digits > stem && g_ascii_isdigit(digits[-1]))
        digits--;
    if (digits == last || last - digits > 2 || *digits == '0' || digits <= stem + 1 ||
        digits[-1] != (last == end ? '-' : '('))
        return end;
    *version = g_ascii_strtoull(digits, NULL, 10);
    return digits - 1;
}

NameMatch match_name(Arena *arena, const Matcher *matcher, const char *stem) {
    uint64_t version = 0;
    const char *cut = version_start(stem, &version);
    NameMatch whole = best_match(arena, matcher, stem, strchr(stem, '\0'));
    if (!*cut || whole.is_exact)
        return whole;
    NameMatch shorter = best_match(arena, matcher, stem, cut);
    shorter.version = version;
    if (shorter.fit < whole.fit)
        return whole;
    /* The number in q1_student-12 belongs to the name. */
    if (*shorter.rest && g_str_has_prefix(whole.rest, shorter.rest) && *cut == '-')
        shorter.rest = whole.rest;
    return shorter;
}
