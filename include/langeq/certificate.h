#pragma once

#include <langeq/query.h>
