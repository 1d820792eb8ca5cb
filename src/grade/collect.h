/* The files in what the teacher names: a file, a folder or an archive. */
#pragma once

#include "grade/grades.h"

typedef VEC(Handin) Handins;

/* Folders are listed too, each before its content. What systems and editors leave behind is skipped. */
Handins collect(Arena *arena, const char *operand);
