#include "base/child.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#define LONGEST_COMPLAINT 400

typedef struct {
    GPid pid; /* 0 once it has been waited for */
    int output;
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
    if (child->pid) {
        kill(child->pid, SIGKILL);
        succeeded(child);
    }
}

static void close_stream(void *stream) {
    fclose(stream);
}

/* Input goes through a file, since two pipes could each wait for the other. */
static int nameless_file(Arena *arena, const char *content) {
    FILE *file = arena_defer(arena, close_stream, tmpfile());
    if (!file || fputs(content, file) == EOF || fflush(file) != 0 || lseek(fileno(file), 0, SEEK_SET) != 0)
        fail(LQ_ERROR_IO, "cannot write a temporary file: %s", g_strerror(errno));
    return fileno(file);
}

static void close_pipe(void *ends) {
    close(((int *)ends)[0]);
    close(((int *)ends)[1]);
}

/* What does not fit into it is lost, so nobody waits. */
static const int *lossy_pipe(Arena *arena) {
    int *ends = new_array(arena, int, 2);
    if (!g_unix_open_pipe(ends, FD_CLOEXEC, NULL))
        fail(LQ_ERROR_IO, "cannot open a pipe: %s", g_strerror(errno));
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    fcntl(ends[1], F_SETFL, O_NONBLOCK);
    return arena_defer(arena, close_pipe, ends);
}

static const char *first_line(Arena *arena, int pipe) {
    char text[LONGEST_COMPLAINT];
    ssize_t length = read(pipe, text, sizeof text - 1);
    text[MAX(length, 0)] = '\0';
    return arena_strndup(arena, text, strcspn(text, "\n"));
}

ChildResult child_run(Arena *arena, const char *const *arguments, const char *input, const char *purpose) {
    Arena *scratch = arena_new(current_scratch());
    int given = input ? nameless_file(scratch, input) : -1;
    const int *errors = lossy_pipe(scratch);
    Child *child = new_struct(scratch, Child);
    GError *error = NULL;
    if (!g_spawn_async_with_pipes_and_fds(
            NULL, arguments, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, given, -1,
            errors[1], NULL, NULL, 0, &child->pid, NULL, &child->output, NULL, &error)) {
        arena_defer(scratch, (GDestroyNotify)g_error_free, error);
        fail(LQ_ERROR_IO, "%s needs the program %s: %s", purpose, arguments[0], error->message);
    }
    arena_defer(scratch, end_child, child);
    /* Through a path, so that the pipe is read within the limits on time and size. */
    ChildResult result = {.output = file_read(arena, arena_printf(scratch, "/dev/fd/%d", child->output))};
    result.succeeded = succeeded(child);
    result.complaint = first_line(arena, errors[0]);
    arena_free(scratch);
    return result;
}
