/* Judging one file as the answer to one exercise. */
#pragma once

#include "grade/grades.h"

/* Works within the limits for one answer. It fails only if the whole run must end. */
Marking *mark_file(Arena *holder, const LqGrades *grades, const Exercise *exercise, const Handin *file);
