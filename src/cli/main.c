/* Reads the command line and runs a command. */
#include "cli/help.h"
#include "cli/terminal.h"
#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static struct {
    gboolean json, quiet, stats, shortest, help, version;
    char *alphabet, *format, *match, *labels, *algorithm, *jobs, *max_depth;
    char *ignore, *timeout, *max_memory, *color;
    char **defines, **operands;
} given;

#define FLAG(name, letter, field, description) \
    { name, letter, 0, G_OPTION_ARG_NONE, &given.field, description, NULL }
#define VALUE(name, letter, field, argument, description) \
    { name, letter, 0, G_OPTION_ARG_FILENAME, &given.field, description, argument }

static const GOptionEntry common_entries[] = {
    FLAG("json", 0, json, "print one JSON object"),
    FLAG("quiet", 'q', quiet, "print only errors; the exit status is the answer"),
    FLAG("stats", 0, stats, "add times, states, algorithm and peak memory"),
    VALUE("alphabet", 0, alphabet, "CHARS", "consider only words over 01, a-z or send,receive"),
    VALUE("ignore", 0, ignore, "OPERAND", "leave these words out of the question"),
    VALUE("match", 0, match, "MODE", "what a regex means: full, search or span"),
    VALUE("format", 0, format, "NAME", "read files in this format, whatever they look like"),
    VALUE("labels", 0, labels, "HOW", "read doubtful JFLAP labels as literal or intended"),
    {"define", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.defines, "bind or override a grammar's rule",
     "NAME=OPERAND"},
    VALUE("max-depth", 0, max_depth, "N", "let a grammar's rules nest at most this deep"),
    VALUE("timeout", 0, timeout, "SECONDS", "answer unknown after this time"),
    VALUE("max-memory", 0, max_memory, "SIZE", "answer unknown past this memory, such as 200M or 4G"),
    VALUE("jobs", 'j', jobs, "N", "use at most this many threads"),
    VALUE("algorithm", 0, algorithm, "NAME",
          "auto, product, hopcroft-karp, antichain, backward, guided or congruence"),
    FLAG("shortest", 0, shortest, "insist on a shortest witness, whatever it costs"),
    VALUE("color", 0, color, "WHEN", "auto, always or never"),
    FLAG("help", 'h', help, "show this help"),
    FLAG("version", 0, version, "show the version"),
    {0},
};

static gboolean takes_value(const char *argument) {
    for (const GOptionEntry *entry = common_entries; entry->long_name; entry++)
        if (argument[1] == '-' ? !strcmp(argument + 2, entry->long_name)
                               : argument[1] == entry->short_name && !argument[2])
            return entry->arg != G_OPTION_ARG_NONE;
    return FALSE;
}

/* Common options may stand before the command's name. NULL if there is none. */
static const char *find_command_name(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        if (argv[i][0] != '-' || !argv[i][1])
            return argv[i];
        i += takes_value(argv[i]);
    }
    return NULL;
}

/* GLib reads "-j 4" but not "-j4". The arguments live as long as the process. */
static void respell_job_counts(int argc, char **argv) {
    static char respelled[32];
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (g_str_has_prefix(argv[i], "-j") && g_ascii_isdigit(argv[i][2])) {
            snprintf(respelled, sizeof respelled, "--jobs=%s", argv[i] + 2);
            argv[i] = respelled;
        }
}

static gboolean parse_arguments(const Command *command, int argc, char **argv, GError **error) {
    static const GOptionEntry rest[] = {
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.operands, NULL, NULL}, {0}};
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    if (command && command->entries)
        g_option_context_add_main_entries(context, command->entries, NULL);
    g_option_context_add_main_entries(context, common_entries, NULL);
    g_option_context_add_main_entries(context, rest, NULL);
    if (g_option_context_parse(context, &argc, &argv, error))
        return TRUE;
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        given.json |= !strcmp(argv[i], "--json");
    return FALSE;
}

/* A positive number, times the unit that follows it if `units` lists that; 0 if it is none. */
static double parse_amount(const char *text, const char *units) {
    char *end;
    double amount = g_ascii_strtod(text, &end);
    const char *unit = *end ? strchr(units, g_ascii_toupper(*end)) : NULL;
    if (unit) {
        amount = ldexp(amount, 10 * (int)(unit - units));
        end += 1 + (end[1] == 'i');
        end += *end == 'B';
    }
    return !*end && amount > 0 && amount < (double)(SIZE_MAX / 2) ? amount : 0;
}

static gboolean apply_library_options(LqOptions *options, GError **error) {
    const char *settings[][2] = {
        {"alphabet", given.alphabet},   {"format", given.format},
        {"match", given.match},         {"labels", given.labels},
        {"algorithm", given.algorithm}, {"jobs", given.jobs},
        {"max-depth", given.max_depth}, {"shortest", given.shortest ? "yes" : NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        if (settings[i][1] && !lq_options_set(options, settings[i][0], settings[i][1], error))
            return FALSE;
    for (char **define = given.defines; define && *define; define++)
        if (!lq_options_set(options, "define", *define, error))
            return FALSE;
    return TRUE;
}

/* The ignored words are a language, so they have no spans. */
static gboolean load_ignored(const Invocation *invocation, GError **error) {
    g_autoptr(LqOptions) options = lq_options_copy(invocation->options);
    if (!g_strcmp0(given.match, "span") && !lq_options_set(options, "match", "search", error))
        return FALSE;
    g_autoptr(LqLanguage) words = lq_language_load(given.ignore, options, error);
    if (words)
        cli_warn(invocation, words);
    lq_options_set_ignore(invocation->options, words);
    return words != NULL;
}

static int run(Invocation *invocation) {
    const Command *command = invocation->command;
    if (invocation->count < command->min_operands ||
        (command->max_operands && invocation->count > command->max_operands))
        return cli_usage_error(invocation, "%s takes %s, but got %zu operand%s", command->name,
                               command->operands, invocation->count, invocation->count == 1 ? "" : "s");
    if (given.timeout && (invocation->timeout = parse_amount(given.timeout, "S")) == 0)
        return cli_usage_error(invocation, "--timeout takes a number of seconds, not '%s'", given.timeout);
    if (given.max_memory && (invocation->max_memory = (size_t)parse_amount(given.max_memory, "BKMGT")) == 0)
        return cli_usage_error(invocation, "--max-memory takes a size such as 200M or 4G, not '%s'",
                               given.max_memory);

    g_autoptr(LqBudget) budget = command->limits_each_item
                                     ? lq_budget_new(NULL, 0, 0)
                                     : lq_budget_new(NULL, invocation->timeout, invocation->max_memory);
    g_autoptr(LqOptions) options = lq_options_new();
    g_autoptr(GError) error = NULL;
    invocation->budget = budget;
    invocation->options = options;
    lq_options_set_budget(options, budget);
    terminal_watch(budget, invocation->quiet);
    if (!apply_library_options(options, &error) || (given.ignore && !load_ignored(invocation, &error)))
        return cli_fail(invocation, error);
    return command->run(invocation);
}

static int dispatch(int argc, char **argv) {
    respell_job_counts(argc, argv);
    const char *name = find_command_name(argc, argv);
    Invocation invocation = {.command = name ? command_named(name) : NULL};
    g_autoptr(GError) error = NULL;
    gboolean parsed = parse_arguments(invocation.command, argc, argv, &error);
    gboolean color_known = !given.color || color_set(given.color);
    invocation.quiet = given.quiet;
    invocation.flags = (given.json ? LQ_REPORT_JSON : 0) | (given.stats ? LQ_REPORT_STATS : 0) |
                       (!given.json && color_wanted(STDOUT_FILENO) ? LQ_REPORT_COLOR : 0);
    if (parsed && !g_strcmp0(name, "help")) {
        given.help = TRUE;
        name = given.operands[1];
        invocation.command = name ? command_named(name) : NULL;
    }
    if (name && !invocation.command)
        return cli_usage_error(&invocation, "there is no command '%s'", name);
    if (!parsed)
        return cli_usage_error(&invocation, "%s", error->message);
    if (!color_known)
        return cli_usage_error(&invocation, "--color takes auto, always or never, not '%s'", given.color);

    if (!given.version && !given.help) {
        if (!invocation.command)
            return cli_usage_error(&invocation, "a command is missing, as in: langeq equal A B");
        invocation.operands = (const char *const *)given.operands + 1;
        invocation.count = g_strv_length(given.operands) - 1;
        return run(&invocation);
    }
    if (given.version)
        printf("langeq %s\n", lq_version());
    else if (invocation.command)
        print_command_help(invocation.command, common_entries);
    else
        print_overview(common_entries);
    return 0;
}

int main(int argc, char **argv) {
    /* A closed pipe or a full disk is then an error that can be reported and cleaned up after. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    int status = dispatch(argc, argv);
    progress_clear();
    if (fflush(stdout) != 0 || ferror(stdout)) {
        if (errno != EPIPE)
            fprintf(stderr, "langeq: cannot write the output: %s\n", g_strerror(errno));
        return LQ_INVALID;
    }
    return status;
}
