/* Proofs that a claim holds, and a checker for them that shares no code with the searches. */
#pragma once

#include <langeq/query.h>

G_BEGIN_DECLS

/* For LQ_EQUAL to LQ_UNIVERSAL over regular languages; it is an error if the claim fails. The caller owns the
 * result. */
LQ_API GBytes *lq_certify(LqQuestion question, LqLanguage *const *operands, size_t count,
                          const LqOptions *options, GError **error);

/* Checks the certificate in the file at `path` ("-" is standard input) against the operands. The verdict is
 * LQ_HOLDS if it proves its claim for them, else LQ_FAILS with a reason. The caller owns the result. */
LQ_API LqResult *lq_verify(const char *path, LqLanguage *const *operands, size_t count,
                           const LqOptions *options, GError **error);

G_END_DECLS
