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
    Bytes input = {(const char *)bytes, length};
    target_run(chosen_target(), input);
    /* The input decides whether and where it is interrupted too, so that a finding repeats. */
    uint64_t hash = hash_bytes(bytes, length);
    if (hash >> 62 == 0)
        target_interrupt(chosen_target(), input, hash >> 61, (double)(hash >> 32 & 0xFFFF) / 0xFFFF);
    return 0;
}
