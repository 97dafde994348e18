#include "display/backlight.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/parse.h"
#include "base/text.h"
#include "system/paths.h"

/* Its driver or udev's rule may come after the panel, and a write over I2C can fail now and then.
 */
static const double SEARCH_PERIOD = 5;

static char *read_attribute(const char *folder, const char *name)
{
    AUTO_FREE char *path = xasprintf("%s/%s", folder, name);
    struct error ignored;
    AUTO_FREE char *text = text_read_file(path, &ignored);
    return xstrdup(text ? text_trim(text) : "");
}

/* Names vary from panel to panel. The Pi's kernel says which connector a backlight belongs to. */
static void try_folder(struct backlight *backlight, const char *folder)
{
    struct error ignored;
    AUTO_FREE char *owner = read_attribute(folder, "display_name");
    AUTO_FREE char *full = read_attribute(folder, "max_brightness");
    /* One with a single step is only a switch. */
    if ((*owner && strcmp(owner, backlight->connector_name) != 0) ||
        !parse_integer(full, 2, INT32_MAX, &backlight->full, &ignored))
        return;
    AUTO_FREE char *path = xasprintf("%s/brightness", folder);
    backlight->fd = open(path, O_WRONLY | O_CLOEXEC);
    if (backlight->fd < 0 && !backlight->has_warned)
        log_warning("cannot set %s (%s), so the picture is dimmed instead; let the group video "
                    "write to it",
                    path, strerror(errno));
    backlight->has_warned |= backlight->fd < 0;
}

void backlight_init(struct backlight *backlight, const struct head *head)
{
    *backlight = (struct backlight){.fd = -1};
    snprintf(backlight->connector_name, sizeof backlight->connector_name, "%s",
             head->is_built_in ? head->name : "");
}

static void search(struct backlight *backlight)
{
    backlight->level = -1;
    backlight->search_at = clock_monotonic() + SEARCH_PERIOD;
    AUTO_FREE char *pattern = path_system("/sys/class/backlight/*");
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    for (size_t i = 0; backlight->fd < 0 && i < found.gl_pathc; i++)
        try_folder(backlight, found.gl_pathv[i]);
    globfree(&found);
}

static void close_file(struct backlight *backlight)
{
    if (backlight->fd >= 0)
        close(backlight->fd);
    backlight->fd = -1;
}

bool backlight_set(struct backlight *backlight, double brightness)
{
    if (backlight->fd < 0 && *backlight->connector_name &&
        clock_monotonic() >= backlight->search_at)
        search(backlight);
    int level = (int)ceil(brightness * backlight->full);
    if (backlight->fd >= 0 && level != backlight->level) {
        char text[16];
        int length = snprintf(text, sizeof text, "%d\n", level);
        backlight->level = level;
        if (pwrite(backlight->fd, text, length, 0) != length)
            close_file(backlight);
    }
    return backlight->fd >= 0;
}

void backlight_finish(struct backlight *backlight, double brightness)
{
    backlight_set(backlight, brightness);
    close_file(backlight);
}
