#include "grade/collect.h"

#include "base/limits.h"
#include "grade/archive.h"
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

/* An archive in a folder or in another archive may be one student's, and must leave room for the others. */
#define INNER_SHARE 8

typedef struct {
    Arena *arena;
    Handins found;
    Allowance left;
} Collector;

static gboolean is_litter(const char *name) {
    return (name[0] == '.' && strcmp(name, ".jff") != 0) || g_str_has_prefix(name, "~$") ||
           g_str_has_suffix(name, "~") || g_str_has_suffix(name, ":Zone.Identifier") ||
           !strcmp(name, "__MACOSX") || !strcmp(name, "__pycache__") || !strcmp(name, "Icon\r") ||
           !g_ascii_strcasecmp(name, "Thumbs.db") || !g_ascii_strcasecmp(name, "desktop.ini");
}

/* macOS stores accents apart from their letters. */
static const char *composed(Arena *arena, const char *name) {
    if (g_str_is_ascii(name))
        return name;
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    return arena_defer(arena, g_free, g_utf8_normalize(valid, -1, G_NORMALIZE_NFC));
}

/* The result has no path if it is litter. */
static Handin inside(Arena *arena, const Handin *parent, const char *path) {
    Handin child = {.path = arena_printf(arena, "%s%s%s", parent->path,
                                         g_str_has_suffix(parent->path, "/") ? "" : "/", path)};
    vec_each (part, &parent->parts)
        vec_push(arena, &child.parts, *part);
    for (const char *end; *(path += strspn(path, "/")); path = end) {
        end = strchrnul(path, '/');
        const char *part = arena_strndup(arena, path, (size_t)(end - path));
        if (!strcmp(part, ".") || !strcmp(part, ".."))
            continue;
        if (is_litter(part))
            return (Handin){0};
        if (child.parts.count < LIMIT_FOLDER_DEPTH || !*end)
            vec_push(arena, &child.parts, composed(arena, part));
    }
    if (child.parts.count == parent->parts.count)
        child.path = NULL;
    return child;
}

static void add(Collector *self, Handin file, const char *defect) {
    file.defect = defect;
    vec_push(self->arena, &self->found, file);
}

static void add_archive(Collector *self, Handin file, Bytes content, unsigned depth) {
    if (depth >= LIMIT_ARCHIVE_DEPTH) {
        add(self, file,
            arena_printf(self->arena, "the archives are nested deeper than the limit of %u",
                         LIMIT_ARCHIVE_DEPTH));
        return;
    }
    size_t share = file.is_operand ? 1 : INNER_SHARE;
    Allowance granted = {self->left.entries / share, self->left.bytes / share}, left = granted;
    ArchiveListing listing = archive_list(self->arena, content, &left);
    self->left.entries -= granted.entries - left.entries;
    self->left.bytes -= granted.bytes - left.bytes;
    file.is_operand = FALSE;
    file.is_folder = listing.entries.count || !listing.defect;
    add(self, file, listing.defect);
    vec_each (entry, &listing.entries) {
        Handin child = inside(self->arena, &file, entry->path);
        child.content = entry->content;
        child.modified = entry->modified;
        child.is_folder = entry->is_folder;
        if (child.path && !entry->is_folder && !entry->defect && is_archive_name(entry->path))
            add_archive(self, child, entry->content, depth + 1);
        else if (child.path)
            add(self, child, entry->defect);
    }
}

typedef struct {
    Arena *arena;
    const char *path;
    Bytes content;
} Opening;

static void open_file(G_GNUC_UNUSED Arena *scratch, void *data) {
    Opening *job = data;
    job->content = file_read(job->arena, job->path);
}

static void add_archive_file(Collector *self, Handin file) {
    Opening job = {arena_new(self->arena), file.path, {0}};
    GError *error = NULL;
    if (guarded(NULL, open_file, &job, &error))
        add_archive(self, file, job.content, 0);
    else if (lq_error_verdict(error) == LQ_UNKNOWN)
        fail_with(error);
    else
        add(self, file, ((GError *)arena_defer(self->arena, (GDestroyNotify)g_error_free, error))->message);
    arena_free(job.arena);
}

/* A download may have lost its extension. */
static gboolean is_zip_file(const char *path) {
    char start[4];
    FILE *file = fopen(path, "re");
    if (!file)
        return FALSE;
    Bytes content = {start, fread(start, 1, sizeof start, file)};
    fclose(file);
    return content.length == sizeof start && !memcmp(start, "PK\3\4", sizeof start) &&
           !document_defect(path, content);
}

static int by_name(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void add_path(Collector *self, Handin file);

static void add_folder(Collector *self, Handin folder) {
    DIR *stream = folder.parts.count < LIMIT_FOLDER_DEPTH ? opendir(folder.path) : NULL;
    if (!stream) {
        add(self, folder,
            arena_printf(self->arena, "the folder cannot be read: %s",
                         folder.parts.count < LIMIT_FOLDER_DEPTH ? g_strerror(errno) : "it lies too deep"));
        return;
    }
    Arena *reading = arena_new(self->arena);
    arena_defer(reading, (GDestroyNotify)(void (*)(void))closedir, stream);
    Strings names = {0};
    for (const struct dirent *entry; (entry = readdir(stream)); spend(100))
        vec_push(self->arena, &names, arena_strdup(self->arena, entry->d_name));
    arena_free(reading);
    if (names.count)
        qsort(names.items, names.count, sizeof *names.items, by_name);
    folder.is_folder = TRUE;
    add(self, folder, NULL);
    vec_each (name, &names) {
        Handin child = inside(self->arena, &folder, *name);
        if (child.path)
            add_path(self, child);
    }
}

/* A link that a student made could lead to the reference, so only the teacher's own are followed. */
static void add_path(Collector *self, Handin file) {
    struct stat status;
    spend(1000);
    if ((file.is_operand ? stat(file.path, &status) : lstat(file.path, &status)) != 0) {
        add(self, file, file.is_operand ? NULL : g_strerror(errno));
        return;
    }
    file.modified = status.st_mtime;
    if (S_ISDIR(status.st_mode))
        add_folder(self, file);
    else if (!S_ISREG(status.st_mode))
        add(self, file, file.is_operand ? NULL : DEFECT_NOT_A_FILE);
    else if (is_archive_name(file.path) || (file.is_operand && is_zip_file(file.path)))
        add_archive_file(self, file);
    else
        add(self, file, (size_t)status.st_size > LIMIT_ARCHIVE_ENTRY_BYTES ? DEFECT_TOO_LARGE : NULL);
}

Handins collect(Arena *arena, const char *operand) {
    Collector self = {arena, {0}, {LIMIT_ARCHIVE_ENTRIES, LIMIT_ARCHIVE_BYTES}};
    Handin root = {.path = arena_strdup(arena, operand), .is_operand = TRUE};
    const char *name = root.path;
    if (g_file_test(operand, G_FILE_TEST_EXISTS)) {
        const char *whole = arena_defer(arena, g_free, g_canonicalize_filename(operand, NULL));
        name = arena_defer(arena, g_free, g_path_get_basename(whole));
    }
    vec_push(arena, &root.parts, composed(arena, name));
    add_path(&self, root);
    return self.found;
}
