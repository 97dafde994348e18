/* For tests that read files: a folder to work in, and what moonpane makes of a file there. */
#pragma once

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "config/layers.h"
#include "loader/scan.h"
#include "loader/scene_file.h"

#include "unit.h"

static char work_folder[] = "/tmp/moonpane-XXXXXX";

static inline void write_bytes(const char *name, const void *bytes, size_t length)
{
    FILE *file = fopen(name, "wbe");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
}

static inline void write_text(const char *name, const char *text)
{
    write_bytes(name, text, strlen(text));
}

/* A group's setup. The folder becomes the current one, and has three scenes for a configuration to
 * name. */
static inline int enter_work_folder(void **state)
{
    assert_true(mkdtemp(work_folder) && chdir(work_folder) == 0 && mkdir("scenes", 0700) == 0);
    write_text("scenes/moon.frag", "");
    write_text("scenes/moonlit.frag", "");
    assert_int_equal(mkdir("scenes/clouds", 0700), 0);
    write_text("scenes/clouds/a.frag", "");
    write_text("scenes/clouds/scene.ini",
               "[parameter cover]\ndefault = 0\n[pass screen]\nshader = a.frag\n");
    setenv("TZ", "UTC", true);
    setenv("LC_ALL", "C", true);
    return 0;
}

static inline int remove_entry(const char *path, const struct stat *file, int kind, struct FTW *at)
{
    return remove(path);
}

static inline int remove_work_folder(void **state)
{
    return nftw(work_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static inline struct folders work_folders(void)
{
    struct folders folders = {.data = xstrdup(work_folder)};
    strings_add(&folders.scenes, "scenes");
    return folders;
}

/* Returns NULL if the scene is refused. */
static inline struct scene *read_scene(const char *path, struct error *error)
{
    struct folders folders = work_folders();
    struct scene *scene = scene_load(path, &folders, error);
    folders_finish(&folders);
    return scene;
}

static inline void assert_scene_refused(const char *path, const char *text, const char *message)
{
    write_text(path, text);
    struct error error;
    if (read_scene(path, &error))
        fail_msg("it loads, in place of '%s': %.200s", message, text);
    assert_contains(error.text, message);
}

/* What `moonpane check --print` reports. */
struct reading {
    char *printed;
    struct strings problems, remarks;
};

static inline struct reading read_config_file(const char *path)
{
    struct folders folders = work_folders();
    struct catalogue catalogue;
    catalogue_scan(&catalogue, &folders);
    struct reading reading = {0};
    struct config config;
    config_load(&config, path, &catalogue, NULL, NO_OVERRIDES, &reading.problems);
    strings_copy(&reading.remarks, &config.remarks);
    size_t length;
    FILE *memory = open_memstream(&reading.printed, &length);
    assert_non_null(memory);
    config_print(&config, memory);
    fclose(memory);
    config_finish(&config);
    catalogue_finish(&catalogue);
    folders_finish(&folders);
    return reading;
}

static inline void reading_finish(struct reading *reading)
{
    free(reading->printed);
    strings_finish(&reading->problems);
    strings_finish(&reading->remarks);
}
