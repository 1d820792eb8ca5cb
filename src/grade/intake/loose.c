/* A folder's loose files are a class's, each with its owner in its name, if there is only one exercise or if
 * files with two such names answer the same one. Otherwise they are one student's, who is named after the
 * folder. */
#include "grade/intake/loose.h"

#include "grade/intake/file_kind.h"

static const char *given_name_of(Arena *arena, const LqGrades *grades, const Handin *file,
                                 const NameMatch *match) {
    gboolean names_exercise_and_more = match->fit && *match->rest;
    if (grades->exercises.count > 1 || names_exercise_and_more)
        return match->rest;

    gboolean is_named_as_typed = file->is_operand && handin_name(file) == file->path;
    return is_named_as_typed ? file->path : file_stem(arena, handin_name(file));
}

LooseFile loose_file_of(const Download *download, const LqGrades *grades, const char *operand, Answer *answer,
                        const NameMatch *match) {
    Arena *arena = download->arena;
    const Handin *file = answer->file;
    LooseFile loose = {.answer = answer, .given_name = given_name_of(arena, grades, file, match)};

    if (download->wrapper_depth) {
        loose.folder_path = operand;
        loose.folder_name = without_archive_extension(arena, file->parts.items[download->wrapper_depth - 1]);
    } else {
        const char *absolute = arena_defer(arena, g_free, g_canonicalize_filename(operand, NULL));
        loose.folder_path = arena_defer(arena, g_free, g_path_get_dirname(absolute));
        loose.folder_name = arena_defer(arena, g_free, g_path_get_basename(loose.folder_path));
    }
    return loose;
}

/* Remembers the first value that came with each key. */
typedef struct {
    Names keys;
    Strings values;
} FirstValues;

static const char *first_value(FirstValues *seen, const char *key, const char *value) {
    uint32_t index = names_add(&seen->keys, key, strlen(key));
    if (index == seen->values.count)
        vec_push(seen->keys.arena, &seen->values, value);
    return seen->values.items[index];
}

/* The folders in which files with different given names answer one exercise. */
static Names class_folders(Arena *arena, const LooseFiles *files, gboolean has_one_exercise) {
    Names folders = {.arena = arena};
    FirstValues given_names = {.keys.arena = arena};
    vec_each (file, files) {
        const Exercise *exercise = file->answer->exercise;
        if (!*file->given_name || (!exercise && !has_one_exercise))
            continue;

        const char *key =
            arena_printf(arena, "%s\n%s", file->folder_path, has_one_exercise ? "" : exercise->name);
        if (g_ascii_strcasecmp(first_value(&given_names, key, file->given_name), file->given_name) != 0)
            names_add(&folders, file->folder_path, strlen(file->folder_path));
    }
    return folders;
}

/* Names that files in several folders have, such as "answer", tell no student from another. */
static Names common_names(Arena *arena, const LooseFiles *files) {
    Names common = {.arena = arena};
    FirstValues folders = {.keys.arena = arena};
    vec_each (file, files)
        if (strcmp(first_value(&folders, file->given_name, file->folder_path), file->folder_path) != 0)
            names_add(&common, file->given_name, strlen(file->given_name));
    return common;
}

void name_loose_owners(Arena *arena, const LqGrades *grades, LooseFiles *files) {
    gboolean has_one_exercise = grades->exercises.count == 1;
    Names classes = class_folders(arena, files, has_one_exercise);
    Names common = common_names(arena, files);

    vec_each (file, files) {
        gboolean is_in_class_folder = names_have(&classes, file->folder_path);
        gboolean stands_alone = has_one_exercise && !names_have(&common, file->given_name);
        gboolean name_tells_owner = *file->given_name && (is_in_class_folder || stands_alone);
        file->owner = name_tells_owner ? file->given_name : file->folder_name;
    }
}
