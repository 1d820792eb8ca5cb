/* Runs the fuzz targets on their seeds, which include what fuzzing has found, whole, cut short and
 * interrupted. */
#include "fuzz/target.h"
#include "support/support.h"

/* Under the sanitizers a question takes milliseconds, so a long seed is not cut at every byte. */
#define MOST_CUTS 60
#define INTERRUPTIONS 40

static void replay(const Target *target, Bytes seed) {
    target_run(target, seed);
    for (size_t length = 0; length < seed.length; length += 1 + seed.length / MOST_CUTS)
        target_run(target, (Bytes){seed.bytes, length});
    for (int i = 0; i < 2 * INTERRUPTIONS; i++)
        target_interrupt(target, seed, i % 2, (double)i / (2 * INTERRUPTIONS));
}

GUARDED_TEST(seeds_are_survived) {
    const char *root = g_getenv("LANGEQ_SOURCE");
    const char *path = arena_printf(arena, "%s/tests/fuzz/seeds/%s", root ? root : ".", targets[_i].name);
    GDir *folder = arena_defer(arena, (GDestroyNotify)g_dir_close, g_dir_open(path, 0, NULL));
    size_t count = 0;
    for (const char *name; folder && (name = g_dir_read_name(folder)); count++) {
        g_printerr("%s/%s\n", targets[_i].name, name);
        char *bytes;
        size_t length;
        ck_assert(g_file_get_contents(arena_printf(arena, "%s/%s", path, name), &bytes, &length, NULL));
        replay(&targets[_i], (Bytes){arena_defer(arena, g_free, bytes), length});
    }
    ck_assert_msg(count > 0, "there are no seeds in %s", path);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("fuzz");
    tcase_add_loop_test(add_case(suite, "seeds"), seeds_are_survived, 0, (int)target_count);
    return suite;
}
