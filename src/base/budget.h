/* Budgets inside the library. */
#pragma once

#include <langeq/budget.h>
#include <stdint.h>

/* Counts `bytes` against the budget and its ancestors, or counts nothing and returns the error. */
GError *budget_charge(LqBudget *budget, size_t bytes);
void budget_refund(LqBudget *budget, size_t bytes);

/* The error if time is up or the budget is cancelled. It also reports progress when that is due. */
GError *budget_poll(LqBudget *budget);

void budget_set_progress(LqBudget *budget, uint64_t states, uint64_t depth);

double seconds_now(void);
/* Of the whole process, in bytes. */
size_t peak_memory(void);
