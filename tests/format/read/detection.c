/* Every format against the samples of every other, and against files that are in none. A new row of the table
 * takes part as soon as one of the folders has a sample of it. */
#include "format/fields.h"
#include "format/formats.h"
#include "operand/operand.h"
#include "support/support.h"

/* In the first, a file's name starts with that of its format. */
static const char *const sample_folders[] = {"tests/format/samples", "problems/formats", "problems/grammars"};

typedef struct {
    const char *name;
    Bytes content;
    const Format *format;
} Sample;

typedef VEC(Sample) Samples;

typedef struct {
    const char *name;
    Bytes content;
    const LqOptions *options;
    const char *format;
} Attempt;

static void read_whole(Arena *scratch, void *data) {
    Attempt *job = data;
    GrammarContext *context;
    const LqOptions *options = options_with_context(scratch, job->options, &context);
    context->whole = TRUE;
    job->format = operand_parse(scratch, job->name, job->content, NULL, options)->format;
}

/* The format that the content is read in, or refused as; NULL for any other error. */
static const Format *taken_for(Arena *arena, const char *name, Bytes content, const char *named_format) {
    Attempt job = {name, content, options_of(arena, named_format ? "format" : NULL, named_format, NULL),
                   NULL};
    GError *error = NULL;
    if (guarded(NULL, read_whole, &job, &error))
        return format_for_input(job.format);

    arena_defer(arena, (GDestroyNotify)g_error_free, error);
    ck_assert_msg(lq_error_verdict(error) == LQ_INVALID, "%s: %s", name, error->message);
    for (const Format *format = format_first(); format; format = format_next(format))
        if (format->refusal && strstr(error->message, format->refusal))
            return format;
    return NULL;
}

static const char *source_path(Arena *arena, const char *path) {
    const char *root = g_getenv("LANGEQ_SOURCE");
    return arena_printf(arena, "%s/%s", root ? root : ".", path);
}

static Samples all_samples(Arena *arena) {
    Samples samples = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(sample_folders); i++) {
        const char *folder = source_path(arena, sample_folders[i]);
        Strings names = {0};
        ck_assert(folder_list(arena, folder, &names));
        vec_each (name, &names) {
            Sample sample = {*name, file_read(arena, arena_printf(arena, "%s/%s", folder, *name)), NULL};
            sample.format = taken_for(arena, sample.name, sample.content, NULL);
            if (i == 0)
                ck_assert_msg(sample.format && g_str_has_prefix(*name, sample.format->names[0]), "%s", *name);
            if (sample.format)
                vec_push(arena, &samples, sample);
        }
    }
    return samples;
}

/* Such a row stands for a family of notations, which have rows of their own. */
static gboolean is_family(const Format *format) {
    return format->kind == FORMAT_GRAMMAR && format->evidence == EVIDENCE_FAINT;
}

static gboolean reads_files(const Format *format) {
    return format->read || format->read_grammar;
}

/* When it is named, it picks what looks like a rule out of any text. */
static gboolean skips_prose(const Format *format) {
    return format == format_for_input("rfc");
}

GUARDED_TEST(every_format_has_a_sample) {
    Samples samples = all_samples(arena);
    for (const Format *format = format_first(); format; format = format_next(format)) {
        gboolean has_sample = FALSE;
        vec_each (sample, &samples)
            has_sample |= sample->format == format;
        gboolean is_detected = format->recognize || format->extensions;
        ck_assert_msg(has_sample || !is_detected || is_family(format), "%s needs a sample", format->names[0]);
    }
}

/* Is the one text rightly read in both formats? */
static gboolean overlap(const Format *own, const Format *other) {
    static const char *const pairs[] = {
        /* BNF may leave out its angle brackets. */
        "w3c-ebnf bnf",
        /* What brackets mean, or the order of the fields, is all that differs. */
        "bnf sql-bnf",
        "grail att",
        /* Only the extension tells these from ABNF. */
        "peg abnf",
        "settings abnf",
        /* Under a grammar's extension, a name may start with `const`. */
        "source iso-ebnf",
        /* A name, and a pattern that is opaque. */
        "arrow flex",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
        if (field_is_among(field_of(own->names[0]), pairs[i]) &&
            field_is_among(field_of(other->names[0]), pairs[i]))
            return TRUE;
    return FALSE;
}

static void assert_not_misread(const Sample *sample, const Format *found, const char *how) {
    gboolean is_misread =
        found && found->kind != FORMAT_FOREIGN && found != sample->format && !overlap(sample->format, found);
    ck_assert_msg(!is_misread, "%s, %s, is read as %s", sample->name, how, found ? found->names[0] : "");
}

GUARDED_TEST(no_extension_gets_a_sample_misread) {
    Samples samples = all_samples(arena);
    vec_each (sample, &samples) {
        assert_not_misread(sample, taken_for(arena, "file", sample->content, NULL), "without an extension");
        for (const Format *format = format_first(); format; format = format_next(format)) {
            Field extensions = field_of(format->extensions ? format->extensions : format->names[0]), first;
            take_field(&extensions, &first);
            const char *name = arena_printf(arena, "file.%.*s", FIELD_TEXT(first));
            assert_not_misread(sample, taken_for(arena, name, sample->content, NULL), name);
        }
    }
}

GUARDED_TEST(no_reader_takes_another_formats_sample) {
    Samples samples = all_samples(arena);
    vec_each (sample, &samples)
        for (const Format *format = format_first(); format; format = format_next(format))
            if (reads_files(format) && !skips_prose(format) && sample->format->kind != FORMAT_FOREIGN)
                assert_not_misread(sample, taken_for(arena, "file", sample->content, format->names[0]),
                                   "with --format");
}

static void assert_never_read(Arena *arena, Bytes content) {
    for (const Format *format = format_first(); format; format = format_next(format)) {
        Field extensions = field_of(format->extensions ? format->extensions : format->names[0]), first;
        take_field(&extensions, &first);
        const char *name = arena_printf(arena, "file.%.*s", FIELD_TEXT(first));
        const Format *found = taken_for(arena, name, content, NULL);
        ck_assert_msg(!found || found->kind == FORMAT_FOREIGN, "as %s, this is read as %s: %.80s", name,
                      found ? found->names[0] : "", content.bytes);
    }
}

static const char *const ordinary_texts[] = {
    "Sorry, I did not finish this one.\n",
    "name,mark\nAda,3\nBob,4\n",
    "1, 2, 3\n4, 5, 6\n",
    "[user]\nname = Ada Lovelace\n",
    "{\"name\": \"kettle\", \"version\": 1}\n",
    "<?xml version=\"1.0\"?>\n<project><name>kettle</name></project>\n",
    "name: kettle\nsteps:\n  - run: make\n",
    "CC := gcc\nall: main.o\n\t$(CC) -o main $^\n",
    "import re\nWORD = re.compile(r\"a+\")\n",
    "x = f(a, b->next);\n",
    "# Notes\n\n| from | to |\n| --- | --- |\n| here | there |\n",
    "404: Not Found",
    "../shared/answer.jff",
    "Q = {p, q}\nδ(p, a) = q\n",
};

GUARDED_TEST(an_ordinary_text_is_never_read) {
    assert_never_read(arena, (Bytes){ordinary_texts[_i], strlen(ordinary_texts[_i])});
}

static const char *const ordinary_files[] = {
    "README.md",
    "Makefile.am",
    "configure.ac",
    "dev",
    "action.yml",
    "pyproject.toml",
    "docs/cactus.svg",
    "packaging/manual.py",
    "packaging/langeq.pc.in",
    "src/base/text.c",
    "src/base/text.h",
    "tests/regex/engines/node.js",
    "tests/regex/engines/Java.java",
    "problems/grading/homework.ini",
    "problems/course/closure.lq",
};

GUARDED_TEST(an_ordinary_file_is_never_read) {
    assert_never_read(arena, file_read(arena, source_path(arena, ordinary_files[_i])));
}

Suite *test_suite(void) {
    Suite *suite = suite_create("detection");
    TCase *tests = add_case(suite, "across formats");
    tcase_add_test(tests, every_format_has_a_sample);
    tcase_add_test(tests, no_extension_gets_a_sample_misread);
    tcase_add_test(tests, no_reader_takes_another_formats_sample);
    tcase_add_loop_test(tests, an_ordinary_text_is_never_read, 0, G_N_ELEMENTS(ordinary_texts));
    tcase_add_loop_test(tests, an_ordinary_file_is_never_read, 0, G_N_ELEMENTS(ordinary_files));
    return suite;
}
