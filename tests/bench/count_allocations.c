/* For LD_PRELOAD: keeps two 64-bit counts in the file $ALLOCATION_COUNTS. The first is of the
 * program's own heap allocations, including those made for it by libc, cJSON or libsystemd. The
 * second is of its calls to glFlush, by which a test can follow frames without a request, which
 * would allocate. */
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <execinfo.h>
#include <fcntl.h>
#include <link.h>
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

enum owner { OWNER_PROGRAM, OWNER_GO_BETWEEN, OWNER_OTHER };

/* dladdr would search the library's symbols too, which is slow in one as large as LLVM. */
static enum owner owner_of(void *address)
{
    static const char *const go_betweens[] = {"count-allocations", "/libc.so", "/libcjson",
                                              "/libsystemd"};
    struct dl_find_object found;
    if (_dl_find_object(address, &found) != 0)
        return OWNER_OTHER;
    const char *name = found.dlfo_link_map->l_name;
    for (size_t i = 0; i < sizeof go_betweens / sizeof *go_betweens; i++)
        if (strstr(name, go_betweens[i]))
            return OWNER_GO_BETWEEN;
    return *name ? OWNER_OTHER : OWNER_PROGRAM;
}

static bool is_ours(void *caller)
{
    void *frames[DEPTH];
    enum owner owner = owner_of(caller);
    int depth = owner == OWNER_GO_BETWEEN ? backtrace(frames, DEPTH) : 0;
    for (int i = 0; owner == OWNER_GO_BETWEEN && i < depth; i++)
        owner = owner_of(frames[i]);
    return owner == OWNER_PROGRAM;
}

static void note(void *caller)
{
    if (!counts || counting || gettid() != getpid())
        return;
    counting = true;
    counts[ALLOCATIONS] += is_ours(caller);
    counting = false;
}

__attribute__((constructor)) static void map_counts(void)
{
    const char *path = getenv("ALLOCATION_COUNTS");
    int fd = path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
    if (fd < 0 || ftruncate(fd, 2 * sizeof *counts) < 0)
        abort();
    unsetenv("LD_PRELOAD"); /* a shader's trial is not counted */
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
    note(__builtin_return_address(0));
    return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    note(__builtin_return_address(0));
    return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    note(__builtin_return_address(0));
    return __libc_realloc(ptr, size);
}
