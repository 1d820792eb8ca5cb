/* The entry points of libFuzzer. LANGEQ_FUZZ_TARGET names the target. */
#include "fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static const Target *chosen_target(void) {
    for (size_t i = 0; i < target_count; i++)
        if (!g_strcmp0(targets[i].name, g_getenv("LANGEQ_FUZZ_TARGET")))
            return &targets[i];
    found_fault("LANGEQ_FUZZ_TARGET must name a folder of tests/fuzz/seeds");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    target_run(chosen_target(), bytes, length);
    return 0;
}
