#include "fuzz.h"

#include <ctype.h>
#include <fcntl.h>
#include <ftw.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "system/paths.h"

/* Changes of single bytes seldom take a number past its limit and leave the rest sound, so one
 * change in four swaps a whole number. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    static const char *const numbers[] = {"0",    "-1",   "0.001",  "1.5",       "13",
                                          "24",   "60",   "99",     "361",       "9999",
                                          "1e10", "1e-9", "999999", "4294967296"};
    size_t start = size ? rand_r(&seed) % size : 0;
    while (start < size && !isdigit(data[start]))
        start++;
    size_t end = start;
    while (end < size && (isdigit(data[end]) || data[end] == '.'))
        end++;
    const char *number = numbers[rand_r(&seed) % COUNT(numbers)];
    size_t new_end = start + strlen(number);
    if (rand_r(&seed) % 4 || start == end || new_end + size - end > room)
        return LLVMFuzzerMutate(data, size, room);
    memmove(data + new_end, data + end, size - end);
    memcpy(data + start, number, new_end - start);
    return new_end + size - end;
}

void fuzz_violated(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: this does not hold: %s\n", file, line, condition);
    abort();
}

char *fuzz_string(const uint8_t *data, size_t size)
{
    return memcpy(xcalloc(size + 1, 1), data, size);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    return remove(path);
}

static void remove_folder(void)
{
    nftw(fuzz_folder(), remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

const char *fuzz_folder(void)
{
    static char *folder;
    if (!folder) {
        const char *parent = getenv("TMPDIR");
        folder = xasprintf("%s/moonpane-fuzz-XXXXXX", parent ? parent : "/tmp");
        require(mkdtemp(folder));
        atexit(remove_folder);
    }
    return folder;
}

char *fuzz_file(const char *name, const void *data, size_t size)
{
    char *path = xasprintf("%s/%s", fuzz_folder(), name);
    /* O_TRUNC would have ext4 write each version to the disk. */
    int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    require(fd >= 0 && write(fd, data, size) == (ssize_t)size && ftruncate(fd, size) == 0);
    close(fd);
    return path;
}

const struct folders *fuzz_folders(void)
{
    static struct folders folders;
    if (!folders.data) {
        folders.data = path_data_folder();
        strings_add(&folders.scenes, fuzz_folder());
    }
    return &folders;
}

struct buffer fuzz_save_otherwise(const char *text)
{
    struct buffer narrow = {0};
    bool is_ascii = true;
    buffer_printf(&narrow, "\ufeff");
    for (; *text; text++) {
        bool ends_line = *text == '\n';
        buffer_add(&narrow, ends_line ? "\r\n\t " : text, ends_line ? 4 : 1);
        is_ascii &= (unsigned char)*text < 0x80;
    }
    if (!is_ascii)
        return narrow;
    struct buffer wide = {0};
    buffer_add(&wide, "\xff\xfe", 2);
    for (const char *at = narrow.data + strlen("\ufeff"); *at; at++)
        buffer_add(&wide, (char[]){*at, 0}, 2);
    buffer_finish(&narrow);
    return wide;
}

bool is_utf8(const char *text)
{
    static locale_t utf8;
    utf8 = utf8 ? utf8 : newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    require(utf8);
    locale_t before = uselocale(utf8);
    bool valid = mbstowcs(NULL, text, 0) != (size_t)-1;
    uselocale(before);
    return valid;
}

void require_message(const char *text)
{
    AUTO_FREE char *shown = xstrdup(text);
    text_make_message(shown);
    require(*shown && is_utf8(shown) && !strpbrk(shown, "\x1b\r\a"));
}

void require_place(const char *message, const char *path, const char *text)
{
    long lines = 1;
    for (; *text; text++)
        lines += *text == '\n';
    require(!strncmp(message, path, strlen(path)) && message[strlen(path)] == ':');
    char *cause;
    long line = strtol(message + strlen(path) + 1, &cause, 10);
    require(line >= 1 && line <= lines && !strncmp(cause, ": ", 2));
    require_message(cause + 2);
}

static void require_numbers(const struct parameter *parameter, const double *numbers)
{
    for (int i = 0; i < VALUE_NUMBERS; i++) {
        require(i < parameter_size(parameter) ? isfinite((float)numbers[i]) : numbers[i] == 0);
        if (parameter->type == PARAMETER_COLOUR || parameter->type == PARAMETER_SWITCH)
            require(numbers[i] >= 0 && numbers[i] <= 1);
    }
    if (parameter->type == PARAMETER_INTEGER || parameter->type == PARAMETER_SWITCH)
        require(*numbers == trunc(*numbers));
    if (parameter->type == PARAMETER_INTEGER)
        require(*numbers >= trunc(parameter->low) && *numbers <= trunc(parameter->high));
    else if (parameter_has_range(parameter))
        require(*numbers >= parameter->low && *numbers <= parameter->high);
}

void require_value(const struct parameter *parameter, const struct value *value)
{
    require(value->choice >= NO_CHOICE && value->choice < parameter->choices.count);
    if (value->choice == NO_CHOICE)
        require_numbers(parameter, value->numbers);

    char text[VALUE_TEXT_SIZE];
    parameter_format(parameter, value, text);
    struct value again;
    struct error error;
    require(parameter_parse(parameter, text, &again, &error));
    if (again.choice != NO_CHOICE) {
        require(name_equal(parameter->choices.items[again.choice], text));
        return;
    }
    require(value->choice == NO_CHOICE);
    for (int i = 0; i < VALUE_NUMBERS; i++)
        require(fabs(again.numbers[i] - value->numbers[i]) <=
                (parameter->type == PARAMETER_COLOUR ? 0.51 / 255 : 1e-9 * fabs(again.numbers[i])));
}

static void require_steering(const struct scene *scene, int index)
{
    require(index >= NO_PARAMETER && index < scene->parameter_count);
    require(index == NO_PARAMETER || parameter_has_range(&scene->parameters[index]));
}

static void require_pass(const struct scene *scene, const struct pass_spec *pass)
{
    require(*pass->name && pass->fragment.path && pass->strips >= 1);
    require(pass->grid.width >= 1 && pass->grid.height >= 1);
    require((pass->grid.width + 1) * (pass->grid.height + 1) <= UINT16_MAX);
    require(pass->relative_size > 0 && pass->relative_size <= 2);
    require(!pass->fixed_size.width == !pass->fixed_size.height);
    require(MAX(pass->fixed_size.width, pass->fixed_size.height) <= SIZE_LIMIT);
    require(pass->redraw != REDRAW_PERIODICALLY || pass->period > 0);
    for (int i = 0; i < pass->alias_count; i++) {
        const char *source = pass->aliases[i].source;
        require(!scene->has_manifest ||
                names_index(NAMES(scene->textures, scene->texture_count), source) >= 0 ||
                names_index(NAMES(scene->passes, scene->pass_count - 1), source) >= 0);
    }
}

void require_scene(const struct scene *scene)
{
    require(scene->parameter_count <= PARAMETER_LIMIT && scene->phase_count <= PHASE_LIMIT);
    require(scene->texture_count <= TEXTURE_LIMIT);
    require(scene->pass_count >= 1 && scene->pass_count <= PASS_LIMIT);
    for (int i = 0; i < scene->parameter_count; i++) {
        const struct parameter *parameter = &scene->parameters[i];
        require(names_index(NAMES(scene->parameters, scene->parameter_count), parameter->name) ==
                i);
        require_value(parameter, &parameter->initial);
    }
    for (int i = 0; i < scene->phase_count; i++) {
        const struct phase *phase = &scene->phases[i];
        require(isfinite(phase->rate) && isfinite(phase->period) && phase->period > 0);
        require_steering(scene, phase->speed);
        require_steering(scene, phase->direction);
    }
    for (int i = 0; i < scene->texture_count; i++)
        require(access(scene->textures[i].path, R_OK) == 0);
    for (int i = 0; i < scene->pass_count; i++)
        require_pass(scene, &scene->passes[i]);
    require(scene->passes[scene->pass_count - 1].redraw == REDRAW_EACH_FRAME);
}
