/* Answers with the same language. */
#pragma once

#include "grade/grades.h"

/* Fills in each exercise's groups, and warns where most of the class agrees against the reference. */
void group_answers(LqGrades *grades);
