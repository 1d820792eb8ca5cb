/* Labels for people. */
#pragma once

#include "automaton/label.h"

/* Short and safe for a terminal: a, send, [0-9a-f], [^\n] or a formula. A blank is shown as ␣. */
const char *label_shown(Arena *arena, const Label *label);
