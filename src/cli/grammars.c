#include "cli/command.h"

const Command *const grammar_commands[] = {NULL};
