/* A term is what is left to match: an interned list of frames, as on a backtracking engine's stack. Counted
 * repeats keep a number in their frame, so they unfold only as far as a search goes. */
#pragma once

#include "regex/tree.h"

typedef uint32_t TermId;

typedef enum {
    FRAME_ACCEPT,      /* whatever follows */
    FRAME_END,         /* the end of the word */
    FRAME_BEHIND_DONE, /* a lookbehind's body has matched up to here */
    FRAME_BEHIND_TRUE, /* it had, one position earlier; this goes no further */
    FRAME_NODE,        /* no sequence or repeat */
    FRAME_LOOP,        /* a repeat after `count` iterations */
    /* An iteration has read nothing so far. If it ends so, the AfterEmpty in `count` applies; `node` is the
     * term after the repeat. */
    FRAME_IF_EMPTY,
    FRAME_COMMIT, /* the end of an atomic group */
} FrameKind;

/* The terms of the first four kinds. */
enum {
    TERM_ACCEPT,
    TERM_END,
    TERM_BEHIND_DONE,
    TERM_BEHIND_TRUE
};

typedef struct {
    FrameKind kind;
    uint32_t node, count;
    TermId next;
} Frame;

typedef struct {
    Frame frame;
    uint64_t first;     /* bit l % 64 is set if it can succeed where letter l comes next */
    gboolean ordered;   /* it has a FRAME_COMMIT, so the order of its choices matters */
    gboolean unsettled; /* it has a FRAME_IF_EMPTY */
    gboolean sees_past;
    uint32_t shape; /* the same for terms that differ only in comparable counts; 0 if it has none */
    TermId settled, truncated; /* or NO_ID until asked for */
} Term;

typedef struct {
    Arena *arena;
    const Tree *tree;
    const uint64_t *node_first; /* like Term.first, for the first symbol that each node reads */
    VEC(Term) terms;
    Interner frames, shapes;
    KeyTable sequences;
    U32Vec sequence_terms, stack;
} Terms;

void terms_init(Terms *terms, Arena *arena, const Tree *tree, const uint64_t *node_first);

TermId term_of_frame(Terms *terms, Frame frame);
/* `node`, then `next`. */
TermId term_push(Terms *terms, const Regex *node, TermId next);
TermId term_loop(Terms *terms, const Regex *repeat, uint32_t done, TermId next);

/* The term after a symbol has been read. */
TermId term_settled(Terms *terms, TermId term);
/* The term up to the end of the innermost atomic group, then anything. */
TermId term_truncated(Terms *terms, TermId term);

/* For terms of one shape: does `wide` match whatever `narrow` does? */
gboolean term_covers(const Terms *terms, TermId wide, TermId narrow);
