#include "cli/command.h"

const Command *const problem_commands[] = {NULL};
