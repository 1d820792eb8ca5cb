/* Whose each file is, and which exercise its name points to. */
#pragma once

#include "grade/grades.h"

/* Adds the students with an answer for each of their files. */
void roster_read(LqGrades *grades, const char *const *operands);
