#include "format/format.h"

#include "format/mata.h"
#include "grammar/grammar.h"

LqLanguage *format_read(Arena *holder, const Source *source, const char *rule, const LqOptions *options) {
    if (!rule && mata_recognize(source))
        return mata_read(holder, source, options);
    if (!grammar_is_format(options->format) && !grammar_recognize(source))
        refuse_at(source, NULL, NULL, "the format is not supported");
    return grammar_read(holder, source, rule, options);
}
