#pragma once

#include "cli/command.h"

extern const Command convert_command, draw_command;
