#include "render/driver_notes.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void driver_notes_begin(struct driver_notes *notes)
{
    fflush(stderr);
    *notes = (struct driver_notes){memfd_create("driver", MFD_CLOEXEC), dup(STDERR_FILENO)};
    if (notes->file >= 0 && notes->saved_stderr >= 0)
        dup2(notes->file, STDERR_FILENO);
}

static bool file_has(int file, const char *words)
{
    size_t length = lseek(file, 0, SEEK_END);
    void *text = length ? mmap(NULL, length, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    if (text == MAP_FAILED)
        return false;
    bool has = memmem(text, length, words, strlen(words));
    munmap(text, length);
    return has;
}

bool driver_notes_end(struct driver_notes *notes)
{
    bool has_run_out = notes->file >= 0 && file_has(notes->file, "register allocate");
    if (notes->file >= 0)
        close(notes->file);
    if (notes->saved_stderr >= 0) {
        dup2(notes->saved_stderr, STDERR_FILENO);
        close(notes->saved_stderr);
    }
    return has_run_out;
}
