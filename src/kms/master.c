#include "kms/master.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/names.h"
#include "base/text.h"
#include "system/paths.h"

static const char desktop[] = "to boot without the desktop, run 'sudo systemctl set-default "
                              "multi-user.target' and reboot";

static const struct {
    const char *name, *advice;
} usual[] = {
    {"plymouthd", "it is the boot splash; if it stays, run 'sudo plymouth quit'"},
    {"Xorg", desktop},
    {"labwc", desktop},
    {"wayfire", desktop},
    {"weston", desktop},
    {"sway", desktop},
    {"gnome-shell", desktop},
    {"kwin_wayland", desktop},
    {"moonpane", "control that one with moonpanectl, or stop it: sudo systemctl stop moonpane"},
    {"cage", NULL},
    {"kodi.bin", NULL},
    {"mpv", NULL},
    {"kmscube", NULL},
    {"modetest", NULL},
};

static bool read_name(int pid, char name[NAME_SIZE])
{
    AUTO_FREE char *relative = xasprintf("/proc/%d/comm", pid);
    AUTO_FREE char *path = path_system(relative);
    struct error ignored;
    AUTO_FREE char *text = text_read_file(path, &ignored);
    snprintf(name, NAME_SIZE, "%s", text ? text_trim(text) : "");
    return *name;
}

/* Root can ask the kernel. A desktop's card is opened for it by logind, which the kernel names. */
static int master_in_debugfs(const char *card_path)
{
    struct stat node;
    if (stat(card_path, &node) < 0)
        return 0;
    AUTO_FREE char *relative = xasprintf("/sys/kernel/debug/dri/%u/clients", minor(node.st_rdev));
    AUTO_FREE char *path = path_system(relative);
    struct error ignored;
    AUTO_FREE char *text = text_read_file(path, &ignored);
    for (char *rest = text; rest;) {
        int pid;
        char master;
        const char *line = strsep(&rest, "\n");
        if (sscanf(line, "%*s %9d %*d %c", &pid, &master) == 2 && master == 'y' &&
            !strstr(line, "systemd-logind"))
            return pid;
    }
    return 0;
}

/* Other users can only search the running programs for the usual masters. */
static int guess_master(void)
{
    AUTO_FREE char *pattern = path_system("/proc/[0-9]*");
    glob_t found = {0};
    glob(pattern, GLOB_NOSORT, NULL, &found);
    int suspect = 0;
    int best = COUNT(usual);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        int pid = atoi(basename(found.gl_pathv[i]));
        char name[NAME_SIZE];
        int rank = pid != getpid() && read_name(pid, name) ? names_index(TABLE(usual), name) : -1;
        if (rank >= 0 && rank < best) {
            best = rank;
            suspect = pid;
        }
    }
    globfree(&found);
    return suspect;
}

bool drm_master_find(const char *card_path, struct drm_master *master)
{
    int certain = master_in_debugfs(card_path);
    *master = (struct drm_master){.pid = certain ? certain : guess_master(), .is_certain = certain};
    return master->pid && read_name(master->pid, master->name);
}

void drm_master_explain(const char *card_path, struct error *error)
{
    struct drm_master master;
    error_set(error, "another program holds %s", card_path);
    if (!drm_master_find(card_path, &master)) {
        error_append(error, "; stop it ('sudo moonpane doctor' names it)");
        return;
    }
    int known = names_index(TABLE(usual), master.name);
    error_append(error, ": %s%s (process %d); %s", master.is_certain ? "" : "probably ",
                 master.name, master.pid,
                 known >= 0 && usual[known].advice ? usual[known].advice : "stop it");
}
