/* The entries of zip, tar, 7z and rar archives, read in memory. */
#pragma once

#include "base/source.h"

typedef struct {
    const char *path; /* UTF-8 */
    Bytes content;
    gboolean is_folder;
    const char *defect; /* why there is no content, or NULL */
    int64_t modified;
} ArchiveEntry;

typedef struct {
    VEC(ArchiveEntry) entries;
    const char *defect; /* why the entries end too soon, or NULL */
} ArchiveListing;

/* What may still be unpacked. */
typedef struct {
    size_t entries, bytes;
} Allowance;

ArchiveListing archive_list(Arena *arena, Bytes archive, Allowance *allowance);

gboolean is_archive_name(const char *name);
/* For content that starts like a picture's or a document's, a sentence that says so; else NULL. */
const char *document_defect(const char *name, Bytes content);

#define DEFECT_NOT_A_FILE "it is a link or a special file, and those are not followed"
#define DEFECT_TOO_LARGE "the file is larger than the limit of 64 MiB"
