#include "check/allowance.h"

#include "base/guard.h"

#define MARK "langeq: allow "

unsigned lq_allowance(const char *name) {
    for (LqChange change = LQ_CHANGE_WIDENED; change <= LQ_CHANGE_UNKNOWN; change++)
        if (g_str_equal(name, lq_change_name(change)))
            return change_bit(change);
    if (g_str_equal(name, "spans"))
        return LQ_ALLOW_SPANS;
    if (g_str_equal(name, "groups"))
        return LQ_ALLOW_GROUPS;
    return g_str_equal(name, "refactored") ? LQ_ALLOW_REFACTORED : 0;
}

unsigned with_implied_changes(unsigned allowed) {
    allowed |= change_bit(LQ_CHANGE_SAME);
    if (allows(allowed, LQ_CHANGE_CHANGED))
        allowed |=
            change_bit(LQ_CHANGE_WIDENED) | change_bit(LQ_CHANGE_NARROWED) | LQ_ALLOW_SPANS | LQ_ALLOW_GROUPS;
    if (allows(allowed, LQ_CHANGE_WIDENED))
        allowed |= change_bit(LQ_CHANGE_ADDED);
    if (allows(allowed, LQ_CHANGE_NARROWED))
        allowed |= change_bit(LQ_CHANGE_REMOVED);
    return allowed;
}

LqVerdict verdict_of_undecided(LqVerdict lost, LqVerdict gained, unsigned allowed) {
    gboolean may_lose = allows(allowed, LQ_CHANGE_NARROWED), may_gain = allows(allowed, LQ_CHANGE_WIDENED);
    if ((lost == LQ_FAILS && !may_lose) || (gained == LQ_FAILS && !may_gain))
        return LQ_FAILS;
    if ((lost == LQ_HOLDS && may_gain) || (gained == LQ_HOLDS && may_lose))
        return LQ_HOLDS;
    return allows(allowed, LQ_CHANGE_UNKNOWN) ? LQ_HOLDS : LQ_UNKNOWN;
}

/* Names with commas between them. Any text may follow. */
static unsigned listed_allowances(const char *list) {
    unsigned allowed = 0;
    for (;; list++) {
        list += strspn(list, " ");
        size_t length = strspn(list, "abcdefghijklmnopqrstuvwxyz");
        allowed |= lq_allowance(arena_strndup(current_scratch(), list, length));
        list += length;
        if (*list != ',')
            return allowed;
    }
}

static gboolean has_line(const char *comment, const char *line) {
    size_t length = strcspn(line, "\n");
    for (const char *at = comment; (at = strstr(at, MARK)); at++) {
        spend(length);
        if (strcspn(at, "\n") == length && memcmp(at, line, length) == 0)
            return TRUE;
    }
    return FALSE;
}

unsigned allowed_by_comment(const char *comment, const char *earlier) {
    unsigned allowed = 0;
    for (const char *at = comment; at && (at = strstr(at, MARK)); at++)
        if (!earlier || !has_line(earlier, at))
            allowed |= listed_allowances(at + strlen(MARK));
    return allowed;
}
