/* Format strings whose values are constants, with the fields of printf() or in braces. */
#include "operand/source/program.h"

typedef struct {
    Program *program;
    const Call *call;
    const Node *template;
    Field rest; /* of the template's value */
    int used;   /* how many values were taken in their order */
} Formatting;

/* The value after `index` others. The template is a function's first argument, or else the receiver. */
static const Node *value_at(const Call *call, int index) {
    if (call->api->owners)
        return call_argument(call, index + 2, NULL);
    const Node *right = call->arguments;
    Call items = {.node = right, .arguments = right};
    return call_argument(right->role == ROLE_LIST ? &items : call, index + 1, NULL);
}

/* After its %. */
static Value take_printf_field(Formatting *self) {
    const Node *argument = value_at(self->call, self->used++);
    gboolean is_number = field_starts_with(self->rest, "d");
    if (!argument || (!is_number && !field_starts_with(self->rest, "s")))
        return unknown_value(self->program, self->template,
                             "has a format other than %s and %d, or too few values");
    self->rest = field_after(self->rest, 1);

    Value value = evaluate(self->program, argument);
    if (value.kind != VALUE_UNKNOWN && (value.kind == VALUE_NUMBER) != is_number)
        return unknown_value(self->program, argument, "does not suit its format");
    return interpolated(self->program, argument);
}

/* NULL if the call has none, or if the field does more than name it. */
static const Node *value_named(Formatting *self, Field name) {
    if (!name.length)
        return value_at(self->call, self->used++);
    const char *text = arena_strndup(self->program->arena, name.at, name.length);
    if (field_is_digits(name))
        return value_at(self->call, (int)MIN(g_ascii_strtoull(text, NULL, 10), G_MAXSHORT));
    return strchr(text, ' ') ? NULL : call_argument(self->call, BY_KEYWORD, text);
}

/* After its {. */
static Value take_braced_field(Formatting *self) {
    const char *close = field_find(self->rest, "}");
    const Node *argument = close ? value_named(self, field_between(self->rest.at, close)) : NULL;
    if (!argument)
        return unknown_value(self->program, self->template, "has a field that is formatted, or has no value");
    self->rest = field_between(close + 1, field_end(self->rest));
    return interpolated(self->program, argument);
}

/* A field, or one character. `marks` stand for themselves where they are doubled. */
static Value take_piece(Formatting *self, const char *marks) {
    Value first = {VALUE_TEXT, .text = {self->rest.at, 1}};
    char mark = *self->rest.at;
    self->rest = field_after(self->rest, 1);
    if (!mark || !strchr(marks, mark))
        return first;

    if (self->rest.length && *self->rest.at == mark) {
        self->rest = field_after(self->rest, 1);
        return first;
    }
    if (mark == '}')
        return unknown_value(self->program, self->template, "has a single }");
    return mark == '%' ? take_printf_field(self) : take_braced_field(self);
}

Value formatted_value(Program *program, const Call *call) {
    const Node *template = call_subject(call);
    if (!template || !call->arguments || has_spread_argument(call))
        return unknown_value(program, call->node, "is a call");
    Value format = text_of(program, template);
    if (format.kind != VALUE_TEXT)
        return format;

    gboolean is_printf = call->api->kind == API_FORMATS;
    Formatting self = {.program = program, .call = call, .template = template, .rest = format.text};
    Text text = {.arena = program->arena};
    while (self.rest.length) {
        Value piece = take_piece(&self, is_printf ? "%" : "{}");
        if (piece.kind != VALUE_TEXT)
            return piece;
        text_add_bytes(&text, piece.text.at, piece.text.length);
    }

    if (is_printf && value_at(call, self.used))
        return unknown_value(program, template, "has too many values");
    return text_value(&text);
}
