#include "format/format.h"

#include "format/mata.h"

LqLanguage *format_read(Arena *holder, const Source *source, const char *rule, const LqOptions *options) {
    if (rule || !mata_recognize(source))
        refuse_at(source, NULL, NULL, "the format is not supported");
    return mata_read(holder, source, options);
}
