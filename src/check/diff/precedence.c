/* Precedence and associativity pick a parser's trees, and in yacc they can also take words away. The
 * operators of each rule, and those of the grammar as a whole, must be the same in both versions and stand in
 * the same order. The exception is an operator with a token that only one version uses: that shows in the
 * languages. */
#include "check/diff/uncompared.h"

#include "grammar/model/spelling.h"

#define FORM_SHOWN 50u

typedef struct {
    const char *form;
    const Precedence *old, *new; /* one may be NULL */
} Operator;

typedef VEC(Operator) Operators;

typedef struct {
    Arena *holder;
    const Pairing *pairing;
    Names owners; /* number the groups */
    VEC(Operators) groups;
    Names forms;   /* an owner and a form */
    U32Vec places; /* of each of those in its group */
} OperatorTable;

static const char *key_of(const Rule *rule, G_GNUC_UNUSED void *data) {
    return rule->key;
}

static Operator *operator_for(OperatorTable *table, const Precedence *precedence) {
    Arena *arena = table->pairing->arena;
    const char *owner = precedence->rule ? precedence->rule->key : "";
    uint32_t group = names_add(&table->owners, owner, strlen(owner));
    vec_extend(arena, &table->groups, group + 1, 0);
    Operators *operators = &table->groups.items[group];

    const char *form = expr_spelling(arena, precedence->form, key_of, NULL);
    const char *key = arena_printf(arena, "%u %s", group, form);
    uint32_t id = names_add(&table->forms, key, strlen(key));
    if (id == table->places.count) {
        vec_push(arena, &table->places, (uint32_t)operators->count);
        vec_push(arena, operators, (Operator){.form = form});
    }
    return &operators->items[table->places.items[id]];
}

/* Of two operators with one form, a parser only ever takes the first. */
static void add_version(OperatorTable *table, const Version *version) {
    vec_each (precedence, &version->grammar->precedences) {
        if (precedence->rule && !rule_counts(version, precedence->rule))
            continue;
        Operator *op = operator_for(table, precedence);
        const Precedence **slot = version == &table->pairing->old ? &op->old : &op->new;
        if (!*slot)
            *slot = precedence;
    }
}

typedef struct {
    Arena *arena;
    const Grammar *other;
    gboolean found;
} TokenSearch;

static void find_foreign_token(const Expr *expr, void *data) {
    TokenSearch *search = data;
    if (expr->kind != EXPR_SYMBOLS)
        return;
    const char *name = expr_spelling(search->arena, expr, key_of, NULL);
    search->found |= !names_have(&search->other->parser_uses, name);
}

static gboolean comes_with_its_token(const Pairing *pairing, const Operator *op) {
    TokenSearch search = {pairing->arena, op->old ? pairing->new.grammar : pairing->old.grammar, FALSE};
    expr_visit((op->old ? op->old : op->new)->form, find_foreign_token, &search);
    return search.found;
}

static const char *title(Arena *arena, const Operator *op) {
    return arena_printf(arena, "`%s`", visible_within(arena, op->form, strlen(op->form), FORM_SHOWN));
}

static const char *binding(const Precedence *a, const Precedence *b) {
    if (a->level == b->level)
        return "as tightly as";
    return a->level > b->level ? "more tightly than" : "less tightly than";
}

/* NULL if it has not changed, in itself or against the operators before it. */
static const char *change_of(const OperatorTable *table, const Operator *first, const Operator *op) {
    static const char associations[][24] = {[ASSOCIATES_UNSAID] = "has no associativity",
                                            [ASSOCIATES_LEFT] = "associates to the left",
                                            [ASSOCIATES_RIGHT] = "associates to the right",
                                            [ASSOCIATES_NOT] = "does not associate"};
    Arena *arena = table->holder;
    const Precedence *old = op->old, *new = op->new;
    if (!old || !new) {
        if (comes_with_its_token(table->pairing, op))
            return NULL;
        return arena_printf(arena, "the precedence of %s is %s", title(arena, op), old ? "gone" : "new");
    }
    if (old->associativity != new->associativity)
        return arena_printf(arena, "%s now %s", title(arena, op), associations[new->associativity]);

    spend((size_t)(op - first));
    for (const Operator *other = first; other < op; other++)
        if (other->new != NULL &&
            other->old != NULL &&strcmp(binding(old, other->old), binding(new, other->new)) != 0)
            return arena_printf(arena, "%s now binds %s %s", title(arena, op), binding(new, other->new),
                                title(arena, other));
    return NULL;
}

void diff_precedence(Arena *holder, const Pairing *pairing, GrammarDiff *diff) {
    OperatorTable table = {
        .holder = holder, .pairing = pairing, .owners.arena = pairing->arena, .forms.arena = pairing->arena};
    add_version(&table, &pairing->new);
    add_version(&table, &pairing->old);

    vec_each (operators, &table.groups) {
        Uncompared found = {.kind = "precedence"};
        size_t count = 0;
        vec_each (op, operators) {
            const char *message = change_of(&table, operators->items, op);
            if (!message || count++)
                continue;
            const Precedence *latest = op->new ? op->new : op->old;
            found.name = latest->rule ? latest->rule->name : found.kind;
            found.source = latest->source;
            found.at = latest->at;
            found.message = message;
        }

        if (count > 1)
            found.message = arena_printf(holder, "%s, and more", found.message);
        if (count)
            vec_push(holder, &diff->uncompared, found);
    }
}
