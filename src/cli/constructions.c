#include "cli/command.h"

const Command *const construction_commands[] = {NULL};
