/* What the libFuzzer targets share. Each fuzz_NAME.c is one target; `run` says how they are fed. */
#pragma once

#include "base/buffer.h"
#include "scene/scene.h"

/* libFuzzer calls this with each input. The target defines it. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* libFuzzer calls the first to vary an input, and defines the second. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

/* A property that must hold for every input. */
#define require(condition) ((condition) ? (void)0 : fuzz_violated(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_violated(const char *condition, const char *file, int line);

/* The input up to its first NUL. The caller frees it. */
char *fuzz_string(const uint8_t *data, size_t size);

/* A private folder that lasts for the run. */
const char *fuzz_folder(void);
/* Writes a file there, and returns its path. The caller frees that. */
char *fuzz_file(const char *name, const void *data, size_t size);
/* That folder is the only one of scenes; the library and the textures are the real ones. */
const struct folders *fuzz_folders(void);

/* An INI file's text as Windows might save it: indented, with a byte-order mark and CRLF, and in
 * UTF-16 if it is all ASCII. */
struct buffer fuzz_save_otherwise(const char *text);

/* As the C library judges it. */
bool is_utf8(const char *text);
/* It says something, and it can be shown. */
void require_message(const char *text);
/* It begins "PATH:LINE: ", with a line that the file's text has. */
void require_place(const char *message, const char *path, const char *text);
/* A value that the parameter takes, and that survives being written and read back. */
void require_value(const struct parameter *parameter, const struct value *value);
/* Everything that the renderer takes for granted. */
void require_scene(const struct scene *scene);
