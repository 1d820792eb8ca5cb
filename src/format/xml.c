#include "format/xml.h"

#include "base/limits.h"
#include "base/text.h"
#include <expat.h>

#define WORK_PER_EVENT 40
#define PIECE_BYTES ((size_t)1 << 28)

/* Expat copies the text, and a tag's attributes twice more. */
#define MEMORY_PER_BYTE 4

typedef struct {
    Element *element, *last_child;
} Open;

typedef struct {
    Arena *arena;
    const Source *source;
    const char *start;
    XML_Parser parser;
    VEC(Open) open;
    Text text;
} Reading;

static const char *place(const Reading *reading) {
    return reading->start + MAX(XML_GetCurrentByteIndex(reading->parser), 0);
}

static void open_element(void *data, const char *name, const char **attributes) {
    Reading *reading = data;
    Arena *arena = reading->arena;
    check_nesting(reading->source, place(reading), reading->open.count);
    size_t count = 0;
    while (attributes[count])
        count++;
    Element *element = new_struct(arena, Element);
    *element =
        (Element){arena_strdup(arena, name), "", new_array(arena, const char *, count + 1), place(reading),
                  .text_at = place(reading) + XML_GetCurrentByteCount(reading->parser)};
    for (size_t i = 0; i < count; i++)
        element->attributes[i] = arena_strdup(arena, attributes[i]);
    Open *parent = &reading->open.items[reading->open.count - 1];
    *(parent->last_child ? &parent->last_child->next : &parent->element->first_child) = element;
    parent->last_child = element;
    vec_push(arena, &reading->open, (Open){element, NULL});
    reading->text.bytes.count = 0;
    spend(WORK_PER_EVENT * (count + 1));
}

static void close_element(void *data, G_GNUC_UNUSED const char *name) {
    Reading *reading = data;
    Element *element = reading->open.items[--reading->open.count].element;
    if (!element->first_child && reading->text.bytes.count)
        element->text = arena_strndup(reading->arena, reading->text.bytes.items, reading->text.bytes.count);
}

static void add_text(void *data, const char *text, int length) {
    Reading *reading = data;
    text_add_bytes(&reading->text, text, (size_t)length);
    spend(WORK_PER_EVENT);
}

static void refuse_document_type(void *data, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED const char *system,
                                 G_GNUC_UNUSED const char *public, G_GNUC_UNUSED int has_subset) {
    const Reading *reading = data;
    refuse_at(reading->source, place(reading), NULL, "a document type (DOCTYPE) is not allowed here");
}

static void release_parser(void *parser) {
    XML_ParserFree(parser);
}

G_NORETURN static void fail_parsing(const Reading *reading) {
    enum XML_Error code = XML_GetErrorCode(reading->parser);
    if (code == XML_ERROR_NO_MEMORY)
        fail(LQ_ERROR_MEMORY, "the memory ran out");
    if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)
        fail_at(reading->source, place(reading), "save or upload it again", "the XML is cut short");
    fail_at(reading->source, place(reading), NULL, "this is not valid XML: %s", XML_ErrorString(code));
}

const Element *xml_parse(Arena *arena, const Source *source) {
    const char *start = source->text + strspn(source->text, " \t\n"), *end = source->text + source->length;
    arena_charge(arena, source->length * MEMORY_PER_BYTE);
    XML_Parser parser = arena_defer(arena, release_parser, XML_ParserCreate("UTF-8"));
    if (!parser)
        fail(LQ_ERROR_MEMORY, "the memory ran out");
    Element document = {0};
    Reading reading = {arena, source, start, parser, .text.arena = arena};
    vec_push(arena, &reading.open, (Open){&document, NULL});
    XML_SetUserData(parser, &reading);
    XML_SetElementHandler(parser, open_element, close_element);
    XML_SetCharacterDataHandler(parser, add_text);
    XML_SetStartDoctypeDeclHandler(parser, refuse_document_type);
    do {
        size_t length = MIN(PIECE_BYTES, (size_t)(end - start));
        if (XML_Parse(parser, start, (int)length, start + length == end) != XML_STATUS_OK)
            fail_parsing(&reading);
        start += length;
    } while (start < end);
    return document.first_child;
}

static const Element *first_named(const Element *element, const char *name) {
    for (; element && strcmp(element->name, name) != 0; element = element->next)
        spend(1);
    return element;
}

const Element *xml_child(const Element *parent, const char *name) {
    return parent ? first_named(parent->first_child, name) : NULL;
}

const Element *xml_next(const Element *element) {
    return first_named(element->next, element->name);
}

const char *xml_attribute(const Element *element, const char *name) {
    for (const char **attribute = element->attributes; *attribute; attribute += 2)
        if (strcmp(*attribute, name) == 0)
            return attribute[1];
    return NULL;
}

const char *xml_child_text(const Element *parent, const char *name) {
    const Element *child = xml_child(parent, name);
    return child ? child->text : "";
}
