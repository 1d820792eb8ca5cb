/* The list of commands, and --help. */
#pragma once

#include "cli/command.h"

/* NULL if there is none of that name. */
const Command *command_named(const char *name);

void print_overview(const GOptionEntry *common);
void print_command_help(const Command *command, const GOptionEntry *common);
