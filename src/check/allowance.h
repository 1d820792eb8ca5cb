/* Which changes diff lets pass. `allowed` has the bits of lq_allowance(). */
#pragma once

#include <langeq/diff.h>

static inline unsigned change_bit(LqChange change) {
    return 1u << change;
}

static inline gboolean allows(unsigned allowed, LqChange change) {
    return (allowed & change_bit(change)) != 0;
}

/* To allow a change is to allow the lesser ones. */
unsigned with_implied_changes(unsigned allowed);

/* Where one direction is undecided, the other may settle whether the change is of an allowed kind. `lost` and
 * `gained` hold if there are no such words. */
LqVerdict verdict_of_undecided(LqVerdict lost, LqVerdict gained, unsigned allowed);

/* What the lines of `comment` such as "langeq: allow widened, groups" allow, unless `earlier` has them too.
 * Either may be NULL. */
unsigned allowed_by_comment(const char *comment, const char *earlier);
