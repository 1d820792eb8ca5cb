#include "regex/regex.h"

LqLanguage *regex_operand(G_GNUC_UNUSED Arena *holder, G_GNUC_UNUSED const char *operand,
                          G_GNUC_UNUSED const LqOptions *options) {
    return NULL;
}

LqLanguage *regex_file(G_GNUC_UNUSED Arena *holder, G_GNUC_UNUSED const Source *source,
                       G_GNUC_UNUSED const LqOptions *options) {
    return NULL;
}
