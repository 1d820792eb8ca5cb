#include "regex/tree.h"

#include "base/limits.h"
#include "base/source.h"

/* A bracket makes up to this many levels of the tree: choice, sequence, repeat and two atomic groups. */
#define LEVELS_PER_BRACKET 6

void tree_init(Tree *tree, Arena *arena) {
    *tree = (Tree){.arena = arena, .known.arena = arena};
}

static uint32_t saturated(uint64_t width) {
    return (uint32_t)MIN(width, UNBOUNDED);
}

static void measure(Regex *node) {
    gboolean is_choice = node->kind == REGEX_CHOICE;
    node->min_width = is_choice ? (node->count ? UNBOUNDED : 1) : node->kind <= REGEX_SIGMA;
    node->max_width = node->kind <= REGEX_SIGMA || (is_choice && !node->count);
    node->always_nullable = node->kind == REGEX_SEQUENCE || node->kind == REGEX_REPEAT;
    node->sees_past = node->kind == REGEX_BEHIND || node->kind == REGEX_MARK;
    for (size_t i = 0; i < node->count; i++) {
        const Regex *part = node->parts[i];
        node->depth = MAX(node->depth, part->depth + 1);
        node->sees_past |= part->sees_past;
        if (is_choice) {
            node->min_width = MIN(node->min_width, part->min_width);
            node->max_width = MAX(node->max_width, part->max_width);
            node->always_nullable |= part->always_nullable;
        } else if (node->kind == REGEX_REPEAT) {
            node->min_width = saturated((uint64_t)part->min_width * node->min);
            node->max_width = saturated((uint64_t)part->max_width * node->max);
            node->always_nullable = !node->min || part->always_nullable;
        } else if (node->kind == REGEX_SEQUENCE || node->kind == REGEX_ATOMIC) {
            node->min_width = saturated((uint64_t)node->min_width + part->min_width);
            node->max_width = saturated((uint64_t)node->max_width + part->max_width);
            node->always_nullable &= part->always_nullable;
        }
    }
    check_nesting(NULL, NULL, node->depth / LEVELS_PER_BRACKET);
}

static void add_to_key(Tree *tree, uint32_t value) {
    vec_reserve(tree->arena, &tree->key, tree->key.count + sizeof value);
    memcpy(tree->key.items + tree->key.count, &value, sizeof value);
    tree->key.count += sizeof value;
}

static const Regex *make(Tree *tree, Regex node) {
    tree->key.count = 0;
    if (node.kind == REGEX_SYMBOL)
        label_key(tree->arena, &node.label, &tree->key);
    for (size_t i = 0; i < node.count; i++)
        add_to_key(tree, node.parts[i]->id);
    add_to_key(tree, node.min);
    add_to_key(tree, node.max);
    add_to_key(tree, node.kind << 4 | node.empty_rule << 2 | (node.lazy != 0) << 1 | (node.negated != 0));
    node.id = intern(&tree->known, tree->key.items, tree->key.count);
    if (node.id == tree->nodes.count) {
        node.parts = arena_copy(tree->arena, node.parts, node.count * sizeof *node.parts);
        if (node.kind == REGEX_SYMBOL)
            node.label = label_copy(tree->arena, &node.label);
        measure(&node);
        vec_push(tree->arena, &tree->nodes, arena_copy(tree->arena, &node, sizeof node));
    }
    return tree->nodes.items[node.id];
}

const Regex *regex_symbol(Tree *tree, Label label) {
    return make(tree, (Regex){.kind = REGEX_SYMBOL, .label = label});
}

const Regex *regex_set(Tree *tree, CharSet set) {
    return regex_symbol(tree, label_chars(set));
}

const Regex *regex_sigma(Tree *tree) {
    return make(tree, (Regex){.kind = REGEX_SIGMA});
}

const Regex *regex_sequence(Tree *tree, const Regex *const *parts, size_t count) {
    return count == 1 ? parts[0]
                      : make(tree, (Regex){.kind = REGEX_SEQUENCE, .parts = parts, .count = count});
}

const Regex *regex_choice(Tree *tree, const Regex *const *parts, size_t count) {
    return count == 1 ? parts[0] : make(tree, (Regex){.kind = REGEX_CHOICE, .parts = parts, .count = count});
}

const Regex *regex_repeat(Tree *tree, const Regex *body, uint32_t min, uint32_t max, gboolean lazy,
                          EmptyRule rule) {
    if (min == 1 && max == 1)
        return body;
    return make(tree, (Regex){REGEX_REPEAT, min, max, .lazy = lazy && min < max,
                              .empty_rule = body->min_width ? 0 : rule, .parts = &body, .count = 1});
}

const Regex *regex_look(Tree *tree, RegexKind direction, gboolean negated, const Regex *body) {
    return make(tree, (Regex){.kind = direction, .negated = negated, .parts = &body, .count = 1});
}

const Regex *regex_atomic(Tree *tree, const Regex *body) {
    return body->kind == REGEX_SYMBOL ? body
                                      : make(tree, (Regex){.kind = REGEX_ATOMIC, .parts = &body, .count = 1});
}

const Regex *regex_mark(Tree *tree, uint32_t mark) {
    return make(tree, (Regex){.kind = REGEX_MARK, .min = mark});
}

const Regex *regex_empty_word(Tree *tree) {
    return regex_sequence(tree, NULL, 0);
}

const Regex *regex_star(Tree *tree, const Regex *body) {
    return regex_repeat(tree, body, 0, UNBOUNDED, FALSE, EMPTY_FAILS_IF_OPTIONAL);
}

AfterEmpty regex_after_empty(const Regex *repeat, uint32_t done) {
    gboolean optional = done >= repeat->min;
    switch (repeat->empty_rule) {
    case EMPTY_FAILS_IF_OPTIONAL:
        return optional ? AFTER_EMPTY_FAIL : AFTER_EMPTY_GO_ON;
    case EMPTY_ENDS_IF_OPTIONAL:
        return optional ? AFTER_EMPTY_LEAVE : AFTER_EMPTY_GO_ON;
    case EMPTY_ENDS_IF_UNBOUNDED:
        return repeat->max == UNBOUNDED && done + 1 >= repeat->min ? AFTER_EMPTY_LEAVE : AFTER_EMPTY_GO_ON;
    default:
        return AFTER_EMPTY_LEAVE;
    }
}
