/* The languages of a lexer's rules do not tell the whole change: it also matters which token wins a word in
 * each scope (winners.c), and which commands that has. Actions are left to asides.c. */
#include "check/diff/lexer.h"

#include "check/diff/winners.h"
#include "grammar/model/code.h"
#include "grammar/model/structure.h"

typedef struct {
    const Token *token;
    uint32_t partner;  /* the number of its other version, or NO_ID */
    gboolean is_alike; /* that has the same words */
    gboolean has_row;  /* among the rules */
    uint32_t effect;
} TokenFacts;

typedef struct {
    Arena *holder, *scratch;
    const Pairing *pairing;
    const Grammar *grammars[DIFF_SIDES];
    VEC(TokenFacts) facts; /* the old tokens, and then the new ones */
    KeyTable numbers;      /* of those, by their rules */
    Names effects;
    Strings actions; /* one for each spelling */

    Interner told; /* the pairs of tokens that were reported for an earlier scope */
    GrammarDiff *diff;
} LexerDiffer;

/* What the token is to the parser, by the name that it has in the new version. */
static const char *type_of(const LexerDiffer *self, DiffSide side, const Token *token) {
    const char *name = token_type(token);
    if (side == NEW_SIDE)
        return name;
    const Rule *old = grammar_find(self->grammars[side], self->scratch, name, strlen(name));
    const Rule *new = old ? counterpart(self->pairing, &self->pairing->old, old) : NULL;
    return new ? new->name : name;
}

static gboolean is_dropped(const Token *token) {
    return token->continues || (token->commands && g_str_has_prefix(token->commands, "skip"));
}

/* Its type and its commands. */
static const char *fate_of(const LexerDiffer *self, DiffSide side, const Token *token) {
    gboolean has_type = !is_pattern(token->rule) && !is_dropped(token);
    return arena_printf(self->scratch, "%s\n%s", has_type ? type_of(self, side, token) : "",
                        token->commands ? token->commands : "");
}

static size_t action_number(LexerDiffer *self, const char *action) {
    for (size_t i = 0; i < self->actions.count; i++)
        if (same_code(self->actions.items[i], action))
            return i;
    vec_push(self->scratch, &self->actions, action);
    return self->actions.count - 1;
}

/* With trailing context, or an action for some words only, a token does what no other is known to do. */
static uint32_t effect_of(LexerDiffer *self, DiffSide side, const Token *token) {
    Text effect = {.arena = self->scratch};
    text_add(&effect, fate_of(self, side, token));
    if (token->match != token->rule || (token->action && !*token->action))
        text_printf(&effect, "\ntoken %zu", self->facts.count);
    else if (token->action)
        text_printf(&effect, "\naction %zu", action_number(self, token->action));
    return names_add(&self->effects, effect.bytes.items, effect.bytes.count);
}

static TokenFacts *facts_of(const LexerDiffer *self, const Rule *rule) {
    uint32_t number = key_find(&self->numbers, (uintptr_t)rule);
    return number == NO_ID ? NULL : &self->facts.items[number];
}

static void list_tokens(LexerDiffer *self) {
    for (DiffSide side = OLD_SIDE; side < DIFF_SIDES; side++)
        vec_each (token, &self->grammars[side]->tokens) {
            uint32_t number = key_intern(&self->numbers, (uintptr_t)token->rule);
            invariant(number == self->facts.count);
            TokenFacts facts = {.token = token, .partner = NO_ID, .effect = effect_of(self, side, token)};
            vec_push(self->scratch, &self->facts, facts);
        }
}

static void pair_tokens(LexerDiffer *self) {
    VEC(RulePair) matches = {0};
    VEC(TokenFacts *) paired = {0};
    vec_each (token, &self->grammars[NEW_SIDE]->tokens) {
        TokenFacts *new = facts_of(self, token->rule);
        TokenFacts *old = facts_of(self, counterpart(self->pairing, &self->pairing->new, token->rule));
        if (!old || old->partner != NO_ID)
            continue;
        old->partner = (uint32_t)(new - self->facts.items);
        new->partner = (uint32_t)(old - self->facts.items);
        vec_push(self->scratch, &matches, (RulePair){.a = old->token->match, .b = token->match});
        vec_push(self->scratch, &paired, old);
    }

    compare_structures(self->scratch, matches.items, matches.count);
    for (size_t i = 0; i < paired.count; i++)
        paired.items[i]->is_alike = self->facts.items[paired.items[i]->partner].is_alike =
            matches.items[i].identical;
}

static gboolean is_whole_match(const TokenFacts *facts) {
    return facts && facts->token->match == facts->token->rule;
}

/* The row of a rule says nothing of its trailing context, nor of a fragment that became a token. */
static void consult_rows(LexerDiffer *self) {
    vec_each (change, &self->diff->rules) {
        TokenFacts *old = facts_of(self, change->old), *new = facts_of(self, change->new);
        if (old && !change->new)
            old->has_row = TRUE;
        if (new && !change->old)
            new->has_row = TRUE;
        if (!is_whole_match(old) || !is_whole_match(new) || old->partner != new - self->facts.items)
            continue;
        old->has_row = new->has_row = TRUE;
        old->is_alike = new->is_alike = change->change == LQ_CHANGE_SAME;
    }
}

static const char *commands_in_words(Arena *arena, const Token *token) {
    if (!token->type && !token->commands)
        return "no command";
    Text list = {.arena = arena};
    if (token->type)
        text_printf(&list, "type(%s)%s", token->type, token->commands ? ", " : "");
    text_add(&list, token->commands ? token->commands : "");
    return arena_printf(arena, "`-> %s`", visible(arena, text_string(&list)));
}

static void compare_commands(LexerDiffer *self) {
    Arena *holder = self->holder;
    vec_each (new, &self->grammars[NEW_SIDE]->tokens) {
        uint32_t partner = facts_of(self, new->rule)->partner;
        if (partner == NO_ID || !rule_counts(&self->pairing->new, new->rule))
            continue;
        const Token *old = self->facts.items[partner].token;
        gboolean has_commands = old->type || old->commands || new->type || new->commands;
        if (!has_commands || strcmp(fate_of(self, OLD_SIDE, old), fate_of(self, NEW_SIDE, new)) == 0)
            continue;

        LexerChange change = {.change = LQ_CHANGE_CHANGED, .old = old->rule, .new = new->rule};
        change.message = arena_printf(holder, "had %s and now has %s", commands_in_words(holder, old),
                                      commands_in_words(holder, new));
        vec_push(holder, &self->diff->lexer, change);
    }
}

/* For each token of both versions: is it in the scope of that name? */
static const uint8_t *members_of(const LexerDiffer *self, const char *scope) {
    uint8_t *members = new_array(self->scratch, uint8_t, self->facts.count), *member = members;
    for (DiffSide side = OLD_SIDE; side < DIFF_SIDES; side++) {
        uint32_t id = names_find(&self->grammars[side]->scopes, scope, strlen(scope));
        vec_each (token, &self->grammars[side]->tokens) {
            spend(token->scopes.count);
            vec_each (own, &token->scopes)
                *member |= *own == id;
            member++;
        }
    }
    return members;
}

static LexerTokens tokens_in_scope(const LexerDiffer *self, const char *scope) {
    const uint8_t *members = members_of(self, scope);
    LexerTokens lexer_tokens = {0};
    for (uint32_t number = 0; number < self->facts.count; number++) {
        const TokenFacts *facts = &self->facts.items[number];
        DiffSide side = number < self->grammars[OLD_SIDE]->tokens.count ? OLD_SIDE : NEW_SIDE;
        gboolean stays = facts->partner != NO_ID && members[facts->partner];
        if (!members[number] || (stays && facts->is_alike && side == OLD_SIDE))
            continue;

        LexerToken lexer_token = {.identity = MIN(number, facts->partner),
                                  .effect = facts->effect,
                                  .is_reported = facts->has_row && (stays || facts->partner == NO_ID)};
        lexer_token.tokens[side] = facts->token;
        if (stays && facts->is_alike)
            lexer_token.tokens[OLD_SIDE] = self->facts.items[facts->partner].token;
        vec_push(self->scratch, &lexer_tokens, lexer_token);
    }
    return lexer_tokens;
}

static gboolean is_news(LexerDiffer *self, const Token *old, const Token *new, gboolean is_certain) {
    uintptr_t key[] = {(uintptr_t)(old), (uintptr_t)(new), (uintptr_t)is_certain};
    size_t known = self->told.keys.count;
    return intern(&self->told, key, sizeof key) == known;
}

static void add_uncompared(LexerDiffer *self, const Token *token, const char *message) {
    const Rule *rule = token->rule;
    Uncompared found = {rule->name, "token order", rule->source, rule->at, message};
    vec_push(self->holder, &self->diff->uncompared, found);
}

/* The scope in which a lexer starts goes without saying. */
static const char *in_scope(const LexerDiffer *self, const char *scope) {
    if (names_find(&self->grammars[NEW_SIDE]->scopes, scope, strlen(scope)) == 0)
        return "";
    return arena_printf(self->scratch, " in %s", visible(self->scratch, scope));
}

static const char *winner_name(Arena *arena, const Token *token) {
    return token ? visible_name(arena, token->rule->name) : "no token";
}

static void report_doubt(LexerDiffer *self, const char *scope, const Handover *handover) {
    Arena *holder = self->holder;
    const Token *old = handover->winners[OLD_SIDE], *new = handover->winners[NEW_SIDE];
    const char *was = winner_name(holder, old), *now = winner_name(holder, new);
    const char *move = strcmp(was, now) ? arena_printf(holder, "from %s to %s", was, now)
                                        : arena_printf(holder, "to or from %s", now);
    add_uncompared(self, new ? new : old,
                   arena_printf(holder, "%s%s may pass %s, by something that is not modelled",
                                word_quoted(holder, handover->word), in_scope(self, scope), move));
}

static void report_handover(LexerDiffer *self, const char *scope, const Handover *handover) {
    Arena *holder = self->holder;
    const Token *old = handover->winners[OLD_SIDE], *new = handover->winners[NEW_SIDE];
    LexerChange change = {.change = LQ_CHANGE_CHANGED,
                          .old = old ? old->rule : NULL,
                          .new = new ? new->rule : NULL,
                          .scope = scope,
                          .word = handover->word};
    change.message = arena_printf(holder, "%s%s was %s and is now %s", word_quoted(holder, handover->word),
                                  in_scope(self, scope), winner_name(holder, old), winner_name(holder, new));
    if (!old || !new)
        change.change = new ? LQ_CHANGE_WIDENED : LQ_CHANGE_NARROWED;
    vec_push(holder, &self->diff->lexer, change);
}

static void compare_scope(LexerDiffer *self, TokenNetworks *networks, const char *scope) {
    LexerTokens lexer_tokens = tokens_in_scope(self, scope);
    Handovers found = find_handovers(self->holder, networks, &lexer_tokens);
    vec_each (handover, &found.handovers) {
        if (!is_news(self, handover->winners[OLD_SIDE], handover->winners[NEW_SIDE], handover->is_certain))
            continue;
        if (handover->is_certain)
            report_handover(self, scope, handover);
        else
            report_doubt(self, scope, handover);
    }

    if (found.undecided && is_news(self, found.undecided, found.undecided, FALSE))
        add_uncompared(self, found.undecided,
                       arena_printf(self->holder, "may win other words%s: the search ran into a limit",
                                    in_scope(self, scope)));
}

/* It is placed at its first token, and is left out if that stands for an earlier scope. */
static void report_lone_scope(LexerDiffer *self, DiffSide side, const char *scope) {
    LexerTokens lexer_tokens = tokens_in_scope(self, scope);
    if (!lexer_tokens.count)
        return;
    const Token *first = lexer_tokens.items[0].tokens[side];
    if (!is_news(self, first, first, TRUE))
        return;

    gboolean is_new = side == NEW_SIDE;
    LexerChange change = {.change = is_new ? LQ_CHANGE_ADDED : LQ_CHANGE_REMOVED,
                          .old = is_new ? NULL : first->rule,
                          .new = is_new ? first->rule : NULL,
                          .scope = scope};
    change.message = arena_printf(self->holder, "is the first token of %s, which is %s",
                                  visible(self->holder, scope), is_new ? "new" : "gone");
    vec_push(self->holder, &self->diff->lexer, change);
}

static void compare_scopes(LexerDiffer *self, const LqOptions *options) {
    TokenNetworks *networks =
        token_networks_new(self->scratch, self->grammars[OLD_SIDE], self->grammars[NEW_SIDE], options);
    self->told = (Interner){.arena = self->scratch};
    for (DiffSide side = OLD_SIDE; side < DIFF_SIDES; side++)
        vec_each (scope, &self->grammars[side]->scopes.list) {
            if (!names_have(&self->grammars[opposite(side)]->scopes, *scope))
                report_lone_scope(self, side, *scope);
            else if (side == NEW_SIDE)
                compare_scope(self, networks, *scope);
        }
}

static gboolean has_handover_of(const LexerChanges *changes, const LexerChange *wanted) {
    spend(changes->count);
    vec_each (change, changes)
        if (change->old == wanted->old && change->new == wanted->new)
            return TRUE;
    return FALSE;
}

/* Compares the scopes once more, with all their words. */
static void find_hidden(const LexerDiffer *self, const LqOptions *options) {
    LqOptions unrestricted = *options;
    unrestricted.alphabet = NULL;
    unrestricted.ignore = NULL;
    GrammarDiff whole = {0};
    LexerDiffer again = *self;
    again.diff = &whole;
    compare_scopes(&again, &unrestricted);

    KeyTable noted = {.arena = self->scratch};
    vec_each (change, &self->diff->hidden)
        key_intern(&noted, (uintptr_t)change->new);
    vec_each (change, &whole.lexer) {
        const Rule *rule = change->new ? change->new : change->old;
        size_t known = noted.keys.count;
        if (!has_handover_of(&self->diff->lexer, change) && key_intern(&noted, (uintptr_t)rule) == known)
            vec_push(self->holder, &self->diff->hidden, (RuleChange){.new = rule});
    }
}

void diff_lexer(Arena *holder, const Pairing *pairing, const LqOptions *options, GrammarDiff *diff) {
    Arena *scratch = arena_new(pairing->arena);
    LexerDiffer self = {.holder = holder,
                        .scratch = scratch,
                        .pairing = pairing,
                        .grammars = {pairing->old.grammar, pairing->new.grammar},
                        .numbers.arena = scratch,
                        .effects.arena = scratch,
                        .diff = diff};
    list_tokens(&self);
    pair_tokens(&self);
    consult_rows(&self);

    compare_commands(&self);
    if (pairing->old.lexer_counts || pairing->new.lexer_counts) {
        compare_scopes(&self, options);
        if (options->alphabet || options->ignore)
            find_hidden(&self, options);
    }
    arena_free(scratch);
}
