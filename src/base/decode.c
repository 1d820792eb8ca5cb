/* From the bytes of a file, however it was saved, to UTF-8 with LF line ends. */
#include "base/charset.h"
#include "base/source.h"
#include "base/text.h"

#define BLOCK_BYTES ((size_t)32 << 10)
#define HIGH_BITS UINT64_C(0x8080808080808080)
#define DOS_END_OF_FILE '\x1A'

typedef struct {
    size_t width; /* of a unit, in bytes */
    gboolean big_endian;
    size_t mark; /* the length of the byte-order mark */
} Encoding;

static gboolean is_ascii(const char *bytes, size_t length) {
    uint64_t seen = 0, words[4];
    size_t i = 0;
    for (; i + sizeof words <= length; i += sizeof words) {
        memcpy(words, bytes + i, sizeof words);
        seen |= words[0] | words[1] | words[2] | words[3];
    }
    for (; i < length; i++)
        seen |= (unsigned char)bytes[i];
    return !(seen & HIGH_BITS);
}

/* Most files need no work at all. Going block by block reads a large one from memory only once. */
static gboolean is_plain_ascii(Bytes content) {
    for (size_t i = 0; i < content.length; i += BLOCK_BYTES) {
        size_t length = MIN(BLOCK_BYTES, content.length - i);
        const char *block = content.bytes + i;
        if (!is_ascii(block, length) || memchr(block, '\r', length) || memchr(block, '\0', length))
            return FALSE;
        spend(length / 32);
    }
    return TRUE;
}

static void refuse_known_binary(const char *name, Bytes content) {
    static const struct {
        char signature[8], kind[60];
    } kinds[] = {
        {"%PDF-", "a PDF document"},
        {"PK\3\4", "a zip archive, or a Word or Excel document"},
        {"\xD0\xCF\x11\xE0", "a Word or Excel document"},
        {"{\\rtf", "a rich-text document"},
        {"\x89PNG", "a picture"},
        {"\xFF\xD8\xFF", "a picture"},
        {"GIF89a", "a picture"},
        {"\x1F\x8B", "compressed with gzip"},
        {"\xAC\xED", "a Java object, as JFLAP 3 saved them"},
        {"\xD6\xFD\xB2\x7E", "a compiled OpenFst automaton, which fstprint turns into text"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (bytes_start_with(content, kinds[i].signature))
            fail_at(&(Source){.name = name}, NULL, NULL, "the file is not text: it is %s", kinds[i].kind);
}

/* Without a mark, wide text shows by the zero bytes of its ASCII characters. */
static Encoding find_encoding(Bytes content) {
    if (content.length >= 4 &&
        (!memcmp(content.bytes, "\xFF\xFE\0\0", 4) || !memcmp(content.bytes, "\0\0\xFE\xFF", 4)))
        return (Encoding){4, !*content.bytes, 4};
    if (bytes_start_with(content, "\xFF\xFE") || bytes_start_with(content, "\xFE\xFF"))
        return (Encoding){2, *content.bytes == '\xFE', 2};
    size_t zeros[4] = {0}, quads = MIN(content.length, 1024) / 4;
    for (size_t i = 0; i < quads * 4; i++)
        zeros[i % 4] += !content.bytes[i];
    size_t even = zeros[0] + zeros[2], odd = zeros[1] + zeros[3];
    if (quads && MIN(zeros[1], zeros[2]) * 2 > quads && MAX(zeros[0], zeros[3]) == quads)
        return (Encoding){4, zeros[3] < quads, 0};
    if (MAX(even, odd) > quads && MIN(even, odd) * 8 <= quads)
        return (Encoding){2, even > odd, 0};
    return (Encoding){1, FALSE, bytes_start_with(content, "\xEF\xBB\xBF") ? 3 : 0};
}

static void add_decoded(Text *text, gunichar character, gunichar *previous) {
    if (character != '\n' || *previous != '\r')
        text_add_char(text, character == '\r' ? '\n' : character);
    *previous = character;
    spend(2);
}

static Source source_of(const char *name, Text *text) {
    return (Source){.name = name, .text = text_string(text), .length = text->bytes.count};
}

/* Fails at the end of what has been decoded. */
G_NORETURN static void fail_decoding(const char *name, Text *text, const char *cause) {
    Source source = source_of(name, text);
    fail_at(&source, source.text + source.length, "save the file as UTF-8", "%s", cause);
}

static gunichar unit_at(const char *at, Encoding encoding) {
    gunichar unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | (unsigned char)at[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

static Source decode_wide(Arena *arena, const char *name, Bytes content, Encoding encoding) {
    Text text = {.arena = arena};
    gunichar previous = 0;
    for (size_t i = 0; i < content.length; i += encoding.width) {
        if (content.length - i < encoding.width)
            fail_decoding(name, &text, "the file is cut short in the middle of a character");
        gunichar character = unit_at(content.bytes + i, encoding);
        if (encoding.width == 2 && character >> 10 == 0xD800 >> 10 && content.length - i >= 4 &&
            unit_at(content.bytes + i + 2, encoding) >> 10 == 0xDC00 >> 10)
            character =
                0x10000 + ((character & 0x3FF) << 10 | (unit_at(content.bytes + (i += 2), encoding) & 0x3FF));
        if (!character || !g_unichar_validate(character))
            fail_decoding(name, &text,
                          encoding.width == 2 ? "this is not valid UTF-16" : "this is not valid UTF-32");
        add_decoded(&text, character, &previous);
    }
    return source_of(name, &text);
}

static Source with_line_feeds(Arena *arena, const char *name, Bytes content) {
    if (!memchr(content.bytes, '\r', content.length))
        return (Source){.name = name, .text = content.bytes, .length = content.length};
    char *text = new_array(arena, char, content.length + 1), *out = text;
    for (const char *at = content.bytes, *end = at + content.length; at < end; at++) {
        size_t length = (size_t)(strchrnul(at, '\r') - at);
        out = mempcpy(out, at, length);
        at += length;
        if (at < end && at[1] != '\n')
            *out++ = '\n';
        spend(4 + length / 8);
    }
    return (Source){.name = name, .text = text, .length = (size_t)(out - text)};
}

/* The encoding that an XML declaration names, unless that is one of Unicode's. */
static const char *declared_encoding(Arena *arena, Bytes content) {
    const char *at = bytes_start_with(content, "<?xml")
                         ? memmem(content.bytes, MIN(content.length, 100), "encoding=", 9)
                         : NULL;
    if (!at || !at[9] || g_ascii_strncasecmp(at + 10, "UTF", 3) == 0)
        return NULL;
    return arena_strndup(arena, at + 10, MIN(strcspn(at + 10, "\"'/"), 40));
}

/* Text in a code page hardly ever holds a valid sequence of several bytes. */
static gboolean has_utf8_sequence(Bytes content) {
    for (size_t i = 0; i < content.length; i++, spend(1))
        if (content.bytes[i] & 0x80 && g_utf8_get_char_validated(content.bytes + i, -1) <= MAX_CODE_POINT)
            return TRUE;
    return FALSE;
}

static Source decode_code_page(Arena *arena, const char *name, Bytes content, const char *invalid,
                               gboolean marked) {
    const char *declared = declared_encoding(arena, content),
               *encoding = declared ? declared : "Windows-1252";
    gsize length;
    char *text = NULL;
    if (declared || (!marked && !has_utf8_sequence(content))) {
        arena_charge(arena, 3 * content.length);
        text = arena_defer(
            arena, g_free,
            g_convert(content.bytes, (gssize)content.length, "UTF-8", encoding, NULL, &length, NULL));
    }
    if (!text || !g_utf8_validate_len(text, length, NULL)) {
        Bytes valid = {NULL, (size_t)(invalid - content.bytes)};
        valid.bytes = arena_strndup(arena, content.bytes, valid.length);
        Source source = with_line_feeds(arena, name, valid);
        fail_at(&source, source.text + source.length, "save the file as UTF-8",
                "byte 0x%02X is not valid UTF-8", (unsigned char)*invalid);
    }
    Source source = with_line_feeds(arena, name, (Bytes){text, length});
    source.guessed_encoding = declared ? NULL : encoding;
    return source;
}

static Source decode(Arena *arena, const char *name, Bytes content) {
    refuse_known_binary(name, content);
    if (content.length && content.bytes[content.length - 1] == DOS_END_OF_FILE &&
        !memchr(content.bytes, 0, content.length))
        content = (Bytes){arena_strndup(arena, content.bytes, content.length - 1), content.length - 1};
    if (is_plain_ascii(content))
        return (Source){.name = name, .text = content.bytes, .length = content.length};
    Encoding encoding = find_encoding(content);
    content = (Bytes){content.bytes + encoding.mark, content.length - encoding.mark};
    if (encoding.width > 1)
        return decode_wide(arena, name, content, encoding);
    if (memchr(content.bytes, '\0', content.length))
        fail_at(&(Source){.name = name}, NULL, NULL, "the file is not text: it holds binary data");
    const char *invalid;
    if (!g_utf8_validate_len(content.bytes, content.length, &invalid))
        return decode_code_page(arena, name, content, invalid, encoding.mark > 0);
    return with_line_feeds(arena, name, content);
}

const Source *source_decode(Arena *arena, const char *name, Bytes content) {
    Source source = decode(arena, name, content);
    while (g_str_has_prefix(source.text, "\uFEFF")) {
        source.text += strlen("\uFEFF");
        source.length -= strlen("\uFEFF");
    }
    return arena_copy(arena, &source, sizeof source);
}

static gboolean has_no_width(gunichar character) {
    return character == 0x200B || character == 0x200E || character == 0x200F || character == 0x2060 ||
           character == 0xFEFF;
}

const Source *source_with_plain_spaces(Arena *arena, const Source *source) {
    if (is_ascii(source->text, source->length))
        return source;
    Text text = {.arena = arena};
    const char *copied = source->text, *end = copied + source->length;
    for (const char *at = copied; at < end; at = g_utf8_next_char(at), spend(1)) {
        gunichar character = *at & 0x80 ? g_utf8_get_char(at) : 0;
        if (!character ||
            (!has_no_width(character) && g_unichar_type(character) != G_UNICODE_SPACE_SEPARATOR))
            continue;
        text_add_bytes(&text, copied, (size_t)(at - copied));
        text_add(&text, has_no_width(character) ? "" : " ");
        copied = g_utf8_next_char(at);
    }
    if (copied == source->text)
        return source;
    text_add_bytes(&text, copied, (size_t)(end - copied));
    Source plain = source_of(source->name, &text);
    plain.guessed_encoding = source->guessed_encoding;
    return arena_copy(arena, &plain, sizeof plain);
}
