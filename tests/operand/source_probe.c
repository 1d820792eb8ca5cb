/* Prints the regexes of the files that it is given, as a line of JSON for each file. */
#include "operand/source_regexes.h"
#include <jansson.h>

static json_t *use_json(const RegexUse *use) {
    return json_sprintf("%s%s%s", match_mode_name(use->mode), use->groups ? "+groups" : "",
                        use->anchored ? "+anchored" : "");
}

static json_t *regex_json(const SourceRegex *regex) {
    json_t *uses = json_array();
    vec_each (use, &regex->uses)
        json_array_append_new(uses, use_json(use));
    return json_pack("{ss? ss si ss ss ss? ss? so ss?}", "name", regex->name, "scope", regex->scope, "line",
                     (int)regex->place.line, "written", regex->written, "dialect", regex->dialect, "pattern",
                     regex->pattern.bytes, "unresolved", regex->unresolved, "uses", uses, "comment",
                     regex->comment);
}

static void print_file(Arena *arena, void *data) {
    const char *path = data;
    SourceRegexes found = source_regexes(arena, source_decode(arena, path, file_read(arena, path)), path);
    json_t *regexes = json_array();
    vec_each (regex, &found.regexes)
        if (json_array_append_new(regexes, regex_json(regex)))
            g_error("a regex of %s has a text that is no UTF-8", path);

    json_t *file = json_pack("{ss ss? so}", "path", path, "unparsed", found.unparsed, "regexes", regexes);
    json_dumpf(file, stdout, JSON_ENSURE_ASCII);
    putchar('\n');
    json_decref(file);
}

int main(int count, char **arguments) {
    int status = 0;
    for (int i = 1; i < count; i++) {
        g_autoptr(GError) error = NULL;
        if (!guarded(NULL, print_file, arguments[i], &error)) {
            g_printerr("%s: %s\n", arguments[i], error->message);
            status = 2;
        }
    }
    return status;
}
