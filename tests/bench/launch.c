/* launch SECONDS COMMAND...: runs the command within that much CPU time, and ends standard error with its
 * status (minus the signal that ended it), CPU seconds, wall seconds and peak kilobytes. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

static double seconds(struct timeval time) {
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int argc, char **argv) {
    if (argc < 3)
        return 2;
    long limit = (long)(atof(argv[1]) * 1e6);
    struct timeval start, end;
    gettimeofday(&start, NULL);
    pid_t child = fork();
    if (child == 0) {
        setitimer(ITIMER_PROF, &(struct itimerval){.it_value = {limit / 1000000, limit % 1000000}}, NULL);
        execvp(argv[2], argv + 2);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) < 0)
        return 2;
    gettimeofday(&end, NULL);
    fprintf(stderr, "\n%d %f %f %ld\n", WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
            seconds(usage.ru_utime) + seconds(usage.ru_stime), seconds(end) - seconds(start),
            usage.ru_maxrss);
    return 0;
}
