/* For LD_PRELOAD: keeps two 64-bit counts in the file $ALLOCATION_COUNTS. The first is of the
 * program's own heap allocations, including those made for it by libc, cJSON or libsystemd. The
 * second is of its calls to glFlush, by which a test can follow frames without a request, which
 * would allocate. */
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);

enum { DEPTH = 24 };
enum { ALLOCATIONS, FLUSHES };

static uint64_t *counts;
static void (*real_flush)(void);
static __attribute__((tls_model("initial-exec"))) _Thread_local bool counting;

static bool is_ours(void)
{
    static const char *const go_betweens[] = {"count-allocations", "/libc.so", "/libcjson",
                                              "/libsystemd"};
    void *frames[DEPTH];
    int depth = backtrace(frames, DEPTH);
    for (int i = 0; i < depth; i++) {
        Dl_info caller;
        if (!dladdr(frames[i], &caller))
            return false;
        bool is_go_between = false;
        for (size_t j = 0; j < sizeof go_betweens / sizeof *go_betweens; j++)
            is_go_between |= strstr(caller.dli_fname, go_betweens[j]) != NULL;
        if (!is_go_between)
            return !strstr(caller.dli_fname, ".so");
    }
    return false;
}

static void note(void)
{
    if (!counts || counting || gettid() != getpid())
        return;
    counting = true;
    counts[ALLOCATIONS] += is_ours();
    counting = false;
}

__attribute__((constructor)) static void map_counts(void)
{
    const char *path = getenv("ALLOCATION_COUNTS");
    int fd = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
    if (fd < 0 || ftruncate(fd, 2 * sizeof *counts) < 0)
        abort();
    unsetenv("LD_PRELOAD"); /* counting would slow a shader's trial past its limit */
    real_flush = (void (*)(void))dlsym(RTLD_NEXT, "glFlush");
    void *frame;
    backtrace(&frame, 1); /* loads the unwinder, which allocates */
    counts = mmap(NULL, 2 * sizeof *counts, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    close(fd);
}

void glFlush(void)
{
    counts[FLUSHES]++;
    real_flush();
}

void *malloc(size_t size)
{
    note();
    return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    note();
    return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    note();
    return __libc_realloc(ptr, size);
}
