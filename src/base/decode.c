#include "base/source.h"

const Source *source_decode(Arena *arena, const char *name, Bytes content) {
    return arena_copy(arena, &(Source){name, content.bytes, content.length, NULL}, sizeof(Source));
}
