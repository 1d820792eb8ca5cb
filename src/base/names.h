/* Numbers distinct names 0, 1, 2, ... Start with `Names names = {.arena = arena}`. */
#pragma once

#include "base/intern.h"

typedef struct {
    Arena *arena;
    VEC(const char *) list;
    struct NameEntry *index;
} Names;

uint32_t names_add(Names *names, const char *name, size_t length);
uint32_t names_find(const Names *names, const char *name, size_t length); /* or NO_ID */
gboolean names_have(const Names *names, const char *name);

/* Like strcmp(), but a shorter name comes before a longer one. */
int compare_shortlex(const char *a, const char *b);

/* The listed name that `name` most likely misspells, or NULL. */
const char *nearest_name(const char *name, const char *const *names, size_t count);
