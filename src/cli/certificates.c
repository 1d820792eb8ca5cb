#include "cli/command.h"

const Command *const certificate_commands[] = {NULL};
