#include "grade/archive.h"

#include "base/limits.h"
#include "base/shared_library.h"
#include <archive.h>
#include <archive_entry.h>
#include <locale.h>

#define READ_STEP ((size_t)64 << 10)
#define DEFECT_TOO_MUCH "the archive unpacks to more than the limit"

G_STATIC_ASSERT(LIMIT_ARCHIVE_ENTRY_BYTES == (size_t)64 << 20); /* as DEFECT_TOO_LARGE says */

/* No other filters, since libarchive runs programs for some. */
#define EACH_FUNCTION(apply) \
    apply(read_new) apply(read_free) apply(read_open_memory) apply(read_next_header) apply(read_data) \
        apply(read_support_format_zip) apply(read_support_format_tar) apply(read_support_format_7zip) \
            apply(read_support_format_rar) apply(read_support_format_rar5) apply(read_support_filter_gzip) \
                apply(read_support_filter_bzip2) apply(read_support_filter_xz) apply(error_string) \
                    apply(entry_pathname) apply(entry_filetype) apply(entry_hardlink) apply(entry_mtime) \
                        apply(entry_size) apply(entry_is_encrypted)
#define AS_MEMBER(name) __typeof__(archive_##name) *(name);
#define AS_LOOKUP(name) {"archive_" #name, &self->name},

typedef struct {
    EACH_FUNCTION(AS_MEMBER)
    struct archive *archive;
    locale_t utf8, previous;
    char *buffer;
} Unpacker;

static gboolean starts(Bytes content, const char *magic) {
    return content.length >= strlen(magic) && memcmp(content.bytes, magic, strlen(magic)) == 0;
}

static void close_archive(void *data) {
    Unpacker *self = data;
    self->read_free(self->archive);
    if (self->utf8) {
        uselocale(self->previous);
        freelocale(self->utf8);
    }
}

static Unpacker *unpacker_new(Arena *arena) {
    static const char *const files[] = {"libarchive.so.13", "libarchive.13.dylib", "libarchive.so", NULL};
    Unpacker *self = new_struct(arena, Unpacker);
    const LibraryFunction functions[] = {EACH_FUNCTION(AS_LOOKUP)};
    shared_library_load(files, "reading archives", functions, G_N_ELEMENTS(functions));
    self->buffer = new_array(arena, char, READ_STEP);
    if (!(self->archive = self->read_new()))
        fail(LQ_ERROR_MEMORY, "the system has no more memory");
    /* libarchive gives names in the thread's locale, and drops those that do not fit it. */
    if ((self->utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0)))
        self->previous = uselocale(self->utf8);
    arena_defer(arena, close_archive, self);
    int (*const supports[])(struct archive *) = {
        self->read_support_format_zip,   self->read_support_format_tar,  self->read_support_format_7zip,
        self->read_support_format_rar,   self->read_support_format_rar5, self->read_support_filter_gzip,
        self->read_support_filter_bzip2, self->read_support_filter_xz};
    for (size_t i = 0; i < G_N_ELEMENTS(supports); i++)
        supports[i](self->archive);
    return self;
}

static const char *damage(Arena *arena, const Unpacker *self) {
    const char *cause = self->error_string(self->archive);
    return arena_printf(arena, "the archive is damaged or cut short (%s)",
                        cause ? g_strchomp(arena_strdup(arena, cause)) : "no cause is known");
}

/* Old zip programs write names in the code page of DOS, and with its separator. */
static const char *entry_path(Arena *arena, const char *raw) {
    if (!raw)
        return "(unreadable name)";
    char *converted =
        g_utf8_validate(raw, -1, NULL) ? NULL : g_convert(raw, -1, "UTF-8", "CP850", NULL, NULL, NULL);
    return g_strdelimit(arena_strdup(arena, converted ? arena_defer(arena, g_free, converted) : raw), "\\",
                        '/');
}

static void read_content(Arena *arena, const Unpacker *self, ArchiveEntry *entry, Allowance *allowance) {
    VEC(char) content = {0};
    for (la_ssize_t got; !entry->defect && (got = self->read_data(self->archive, self->buffer, READ_STEP));) {
        if (got < 0) {
            entry->defect = damage(arena, self);
        } else if (content.count + (size_t)got > LIMIT_ARCHIVE_ENTRY_BYTES) {
            entry->defect = DEFECT_TOO_LARGE;
        } else if (content.count + (size_t)got > allowance->bytes) {
            entry->defect = DEFECT_TOO_MUCH;
        } else if (content.count ||
                   !(entry->defect = document_defect(entry->path, (Bytes){self->buffer, (size_t)got}))) {
            vec_reserve(arena, &content, content.count + (size_t)got + 1);
            memcpy(content.items + content.count, self->buffer, (size_t)got);
            content.count += (size_t)got;
            content.items[content.count] = '\0';
            spend((size_t)got);
        }
    }
    allowance->bytes -= content.count;
    if (entry->defect)
        vec_release(arena, &content);
    entry->content = (Bytes){content.count ? content.items : "", content.count};
}

static ArchiveEntry read_entry(Arena *arena, const Unpacker *self, struct archive_entry *header,
                               Allowance *allowance) {
    ArchiveEntry entry = {.path = entry_path(arena, self->entry_pathname(header)),
                          .modified = self->entry_mtime(header)};
    if (self->entry_filetype(header) == AE_IFDIR || g_str_has_suffix(entry.path, "/"))
        entry.is_folder = TRUE;
    else if (self->entry_filetype(header) != AE_IFREG || self->entry_hardlink(header))
        entry.defect = DEFECT_NOT_A_FILE;
    else if (self->entry_is_encrypted(header))
        entry.defect = "the file is protected by a password";
    else if (self->entry_size(header) > (la_int64_t)LIMIT_ARCHIVE_ENTRY_BYTES)
        entry.defect = DEFECT_TOO_LARGE;
    else
        read_content(arena, self, &entry, allowance);
    return entry;
}

ArchiveListing archive_list(Arena *arena, Bytes archive, Allowance *allowance) {
    Arena *scratch = arena_new(arena);
    const Unpacker *self = unpacker_new(scratch);
    ArchiveListing listing = {0};
    int status = self->read_open_memory(self->archive, archive.bytes, archive.length);
    for (struct archive_entry *header; status >= ARCHIVE_WARN;) {
        status = self->read_next_header(self->archive, &header);
        if (status == ARCHIVE_EOF || status < ARCHIVE_WARN)
            break;
        if (!allowance->entries) {
            listing.defect = "the archive has more entries than the limit";
            break;
        }
        allowance->entries--;
        ArchiveEntry entry = read_entry(arena, self, header, allowance);
        vec_push(arena, &listing.entries, entry);
        spend(1000);
        /* Only a zip's entries can be passed over without unpacking them. */
        uint64_t skipped = entry.defect && !starts(archive, "PK") ? (uint64_t)self->entry_size(header) : 0;
        if (skipped > allowance->bytes) {
            listing.defect = DEFECT_TOO_MUCH;
            break;
        }
        allowance->bytes -= skipped;
    }
    if (status < ARCHIVE_WARN)
        listing.defect = damage(arena, self);
    arena_free(scratch);
    return listing;
}

static gboolean ends_with_any(const char *name, const char *const *extensions) {
    const char *dot = strrchr(name, '.');
    for (; dot && *extensions; extensions++)
        if (g_ascii_strcasecmp(dot + 1, *extensions) == 0)
            return TRUE;
    return FALSE;
}

gboolean is_archive_name(const char *name) {
    static const char *const extensions[] = {"zip", "tar", "tgz", "7z", "rar", NULL};
    return ends_with_any(name, extensions) || g_str_has_suffix(name, ".tar.gz") ||
           g_str_has_suffix(name, ".tar.xz") || g_str_has_suffix(name, ".tar.bz2");
}

const char *document_defect(const char *name, Bytes content) {
    static const char *const office[] = {"docx", "xlsx", "pptx", "odt", "ods", "odp", "pages", "jar", NULL};
    if (starts(content, "%PDF-"))
        return "the file is a PDF document, not an automaton or an expression";
    if (starts(content, "\x89PNG") || starts(content, "\xFF\xD8\xFF") || starts(content, "GIF89a"))
        return "the file is a picture, not an automaton or an expression";
    if (starts(content, "\xD0\xCF\x11\xE0") || (starts(content, "PK\3\4") && ends_with_any(name, office)))
        return "the file is an office document, not an automaton or an expression";
    return NULL;
}
