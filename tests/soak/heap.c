/* Takes the place of malloc, for the libraries too, to count exactly what is in use. glibc's own
 * figure includes its rounding, which drifts by hundreds of kilobytes as the heap ages. */
#include "heap.h"

#include <errno.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

enum { USUAL_ALIGNMENT = 16 };

/* Just before each block. */
struct header {
    size_t size, offset;
};

static atomic_size_t in_use;

static struct header *header_of(void *block)
{
    return (struct header *)block - 1;
}

size_t heap_in_use(void)
{
    return in_use;
}

static void *allocate(size_t alignment, size_t size)
{
    size_t offset = alignment > USUAL_ALIGNMENT ? alignment : USUAL_ALIGNMENT;
    char *start = size < SIZE_MAX / 2 ? __libc_memalign(offset, offset + size) : NULL;
    if (!start)
        return NULL;
    *header_of(start + offset) = (struct header){size, offset};
    in_use += size;
    return start + offset;
}

void free(void *ptr)
{
    if (!ptr)
        return;
    in_use -= header_of(ptr)->size;
    __libc_free((char *)ptr - header_of(ptr)->offset);
}

void *malloc(size_t size)
{
    return allocate(0, size);
}

void *calloc(size_t nmemb, size_t size)
{
    size_t total;
    void *block = __builtin_mul_overflow(nmemb, size, &total) ? NULL : allocate(0, total);
    return block ? memset(block, 0, total) : NULL;
}

size_t malloc_usable_size(void *ptr)
{
    return ptr ? header_of(ptr)->size : 0;
}

void *realloc(void *ptr, size_t size)
{
    size_t before = malloc_usable_size(ptr);
    void *block = allocate(0, size);
    if (block && ptr) {
        memcpy(block, ptr, before < size ? before : size);
        free(ptr);
    }
    return block;
}

void *memalign(size_t alignment, size_t size)
{
    return allocate(alignment, size);
}

void *aligned_alloc(size_t alignment, size_t size)
{
    return allocate(alignment, size);
}

int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    *memptr = allocate(alignment, size);
    return *memptr ? 0 : ENOMEM;
}
