#include "cli/arguments.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

static Arguments arguments;

#define FLAG(name, letter, field, description) \
    { name, letter, 0, G_OPTION_ARG_NONE, &arguments.field, description, NULL }
#define VALUE(name, letter, field, argument, description) \
    { name, letter, 0, G_OPTION_ARG_FILENAME, &arguments.field, description, argument }

const GOptionEntry common_entries[] = {
    FLAG("json", 0, json, "print one JSON object"),
    FLAG("quiet", 'q', quiet, "print only errors; the exit status is the answer"),
    FLAG("stats", 0, stats, "add times, states, algorithm and peak memory"),
    VALUE("alphabet", 0, alphabet, "CHARS", "consider only words over 01, a-z or send,receive"),
    VALUE("ignore", 0, ignore, "OPERAND", "leave these words out of the question"),
    VALUE("match", 0, match, "MODE", "what a regex means: full, search, span or all"),
    FLAG("groups", 0, groups, "also compare what the regexes' groups capture"),
    FLAG("anchored", 0, anchored, "let a regex match only where its search starts"),
    VALUE("format", 0, format, "NAME", "read files in this format, whatever they look like"),
    VALUE("labels", 0, labels, "HOW", "read doubtful JFLAP labels as literal or intended"),
    VALUE("accept-by", 0, accept_by, "HOW", "how a pushdown automaton accepts: final, empty or both"),
    {"define", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &arguments.defines, "bind or override a grammar's rule",
     "NAME=OPERAND"},
    VALUE("max-depth", 0, max_depth, "N", "let a grammar's rules nest at most this deep"),
    VALUE("tokens", 0, tokens, "RULE,...", "read these rules of an ABNF or EBNF grammar as its tokens"),
    VALUE("timeout", 0, timeout, "SECONDS", "answer unknown after this time"),
    VALUE("max-memory", 0, max_memory, "SIZE", "answer unknown past this memory, such as 200M or 4G"),
    VALUE("jobs", 'j', jobs, "N", "use at most this many threads"),
    VALUE("algorithm", 0, algorithm, "NAME",
          "auto, product, hopcroft-karp, antichain, backward, guided, congruence, greedy, lengths, "
          "simulation or parts"),
    FLAG("shortest", 0, shortest, "insist on a shortest witness, whatever it costs"),
    VALUE("color", 0, color, "WHEN", "auto, always or never"),
    FLAG("help", 'h', help, "show this help"),
    FLAG("version", 0, version, "show the version"),
    {0},
};

static gboolean names_option(const char *argument, const GOptionEntry *entry) {
    if (argument[1] == '-')
        return g_str_equal(argument + 2, entry->long_name);
    return argument[1] == entry->short_name && !argument[2];
}

static gboolean takes_value(const char *argument) {
    for (const GOptionEntry *entry = common_entries; entry->long_name; entry++)
        if (names_option(argument, entry))
            return entry->arg != G_OPTION_ARG_NONE;
    return FALSE;
}

const char *find_command_name(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        gboolean is_option = argv[i][0] == '-' && argv[i][1];
        if (!is_option)
            return argv[i];
        if (takes_value(argv[i]))
            i++;
    }
    return NULL;
}

/* GLib reads "-j 4" but not "-j4". The arguments live as long as the process. */
static void respell_job_counts(int argc, char **argv) {
    static char respelled[32];
    for (int i = 1; i < argc && !g_str_equal(argv[i], "--"); i++)
        if (g_str_has_prefix(argv[i], "-j") && g_ascii_isdigit(argv[i][2])) {
            snprintf(respelled, sizeof respelled, "--jobs=%s", argv[i] + 2);
            argv[i] = respelled;
        }
}

static gboolean asks_for_json(int argc, char **argv) {
    for (int i = 1; i < argc && !g_str_equal(argv[i], "--"); i++)
        if (g_str_equal(argv[i], "--json"))
            return TRUE;
    return FALSE;
}

const Arguments *parse_arguments(const Command *command, int argc, char **argv, GError **error) {
    static const GOptionEntry words[] = {
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &arguments.words, NULL, NULL},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    if (command && command->entries)
        g_option_context_add_main_entries(context, command->entries, NULL);
    g_option_context_add_main_entries(context, common_entries, NULL);
    g_option_context_add_main_entries(context, words, NULL);

    respell_job_counts(argc, argv);
    if (!g_option_context_parse(context, &argc, &argv, error))
        arguments.json = asks_for_json(argc, argv);
    return &arguments;
}

/* Each of `units` is 1,024 times the one before, and may go on with i and B, as in MiB. */
static double parse_amount(const char *text, const char *units) {
    char *end;
    double amount = g_ascii_strtod(text, &end);

    const char *unit = *end ? strchr(units, g_ascii_toupper(*end)) : NULL;
    if (unit) {
        for (; unit > units; unit--)
            amount *= 1024;
        end++;
        if (*end == 'i')
            end++;
        if (*end == 'B')
            end++;
    }

    gboolean is_in_range = amount > 0 && amount < (double)(SIZE_MAX / 2);
    return !*end && is_in_range ? amount : 0;
}

double parse_seconds(const char *text) {
    return parse_amount(text, "S");
}

size_t parse_size(const char *text) {
    return (size_t)parse_amount(text, "BKMGT");
}
