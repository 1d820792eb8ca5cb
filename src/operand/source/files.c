/* Which files hold regexes, and who reads them. */
#include "format/formats.h"
#include "operand/source/finders.h"
#include "operand/source/program.h"
#include "regex/dialect/parser.h"
#include "regex/regex.h"

typedef struct {
    const char *extensions;
    const Host *host; /* NULL for data */
    const char *grammar;
} FileKind;

static const FileKind kinds[] = {
    {"js mjs cjs jsx", &javascript_host, "javascript"},
    {"ts mts cts", &javascript_host, "typescript"},
    {"tsx", &javascript_host, "tsx"},
    {"py pyi pyw", &python_host, "python"},
    {"java", &java_host, "java"},
    {"go", &go_host, "go"},
    {"rb rake gemspec", &ruby_host, "ruby"},
    {"php phtml", &php_host, "php"},
    {"cs", &csharp_host, "c_sharp"},
    {"json yaml yml", NULL, NULL},
};

static const FileKind *kind_of(const char *path) {
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (has_extension(&(Source){.name = path}, kinds[i].extensions))
            return &kinds[i];
    return NULL;
}

gboolean path_may_hold_regexes(const char *path) {
    return kind_of(path) != NULL;
}

static void distrust_guessed_characters(SourceRegexes *found) {
    vec_each (regex, &found->regexes)
        if (!regex->unresolved && !g_str_is_ascii(regex->pattern.bytes)) {
            regex->unresolved = "the file is not in UTF-8, so the characters of the pattern are not known";
            regex->written = regex->pattern.bytes;
            regex->pattern = (Bytes){0};
        }
}

SourceRegexes source_regexes(Arena *arena, const Source *source, const char *path) {
    const FileKind *kind = kind_of(path);
    invariant(kind);
    if (!field_holds_any((Field){source->text, source->length}, kind->host ? kind->host->clues : "pattern"))
        return (SourceRegexes){0};

    SourceRegexes found = kind->host ? program_regexes(arena, source, kind->host, kind->grammar)
                                     : schema_regexes(arena, source);
    if (source->guessed_encoding)
        distrust_guessed_characters(&found);
    return found;
}

LqLanguage *source_regex_language(Arena *holder, const SourceRegex *regex, const LqOptions *options) {
    invariant(!regex->unresolved);
    const Format *format = format_for_input(regex->dialect);
    const char *name = arena_printf(holder, "<%s>", regex->dialect);
    const Source *source = source_inline(holder, name, regex->pattern.bytes, regex->pattern.length);
    LqLanguage *language = regex_read(holder, format->dialect, format->names[0], source, options);

    /* The hint that quotes or escapes were pasted along cannot be right here. */
    const char *hint = hint_if_pasted(source->text);
    size_t kept = 0;
    vec_each (warning, &language->warnings)
        if (!hint || !g_str_has_suffix(*warning, hint))
            language->warnings.items[kept++] = *warning;
    language->warnings.count = kept;
    return language;
}
