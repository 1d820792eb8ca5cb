#include "problem/git.h"

#include "base/text.h"
#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    GPid pid; /* 0 once it has been waited for */
    int output, errors;
} Child;

static gboolean succeeded(Child *child) {
    int status = -1;
    while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
        ;
    child->pid = 0;
    return status == 0;
}

static void end_child(void *data) {
    Child *child = data;
    close(child->output);
    close(child->errors);
    if (child->pid) {
        kill(child->pid, SIGKILL);
        succeeded(child);
    }
}

/* Through a path, so that the pipe is read within the limits on time and size. */
static Bytes drain(Arena *arena, int pipe) {
    return file_read(arena, arena_printf(arena, "/dev/fd/%d", pipe));
}

/* Sets `complaint` to the first line of what Git says if it fails. */
static Bytes read_object(Arena *arena, const char *folder, const char *object, const char **complaint) {
    const char *arguments[] = {"git", "-C", folder ? folder : ".", "cat-file", "blob", object, NULL};
    Child *child = new_struct(arena, Child);
    GError *error = NULL;
    if (!g_spawn_async_with_pipes(NULL, (char **)arguments, NULL,
                                  G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &child->pid,
                                  NULL, &child->output, &child->errors, &error)) {
        arena_defer(arena, (GDestroyNotify)g_error_free, error);
        fail(LQ_ERROR_IO, "git: operands need the program git: %s", error->message);
    }
    arena_defer(arena, end_child, child);
    Bytes content = drain(arena, child->output), errors = drain(arena, child->errors);
    const char *said = errors.bytes + (g_str_has_prefix(errors.bytes, "fatal: ") ? 7 : 0);
    *complaint = arena_strndup(arena, said, strcspn(said, "\n"));
    return succeeded(child) ? content : (Bytes){0};
}

Bytes git_read(Arena *arena, const char *folder, const char *revision, const char *path, gboolean required) {
    const char *complaint, *ignored, *slash = strrchr(path, '/');
    gboolean is_absolute = *path == '/';
    Bytes content =
        read_object(arena, is_absolute ? arena_strndup(arena, path, (size_t)(slash + 1 - path)) : folder,
                    arena_printf(arena, "%s:./%s", revision, is_absolute ? slash + 1 : path), &complaint);
    if (!content.bytes && !is_absolute)
        content = read_object(arena, folder, arena_printf(arena, "%s:%s", revision, path), &ignored);
    if (!content.bytes && required)
        fail(LQ_ERROR_IO, "cannot read git:%s:%s: %s", revision, path, complaint);
    return content;
}
