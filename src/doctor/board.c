/* The machine, its firmware's configuration, and this user's groups. */
#include <grp.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "doctor/findings.h"
#include "system/board.h"
#include "system/paths.h"
#include "system/procfs.h"

/* The sections such as [pi4] are not told apart: the cards show what came of them. */
static bool has_dtoverlay(const char *config, const char *overlay)
{
    AUTO_FREE char *copy = xstrdup(config);
    AUTO_FREE char *wanted = xasprintf("dtoverlay=%s", overlay);
    for (char *rest = copy; rest;)
        if (!strncmp(text_trim(strsep(&rest, "\n")), wanted, strlen(wanted)))
            return true;
    return false;
}

/* Since Debian 12, /boot/config.txt is only a note that the file has moved. */
static void examine_firmware(struct findings *findings)
{
    static const char *const places[] = {"/boot/firmware/config.txt", "/boot/config.txt"};
    for (int i = 0; i < COUNT(places); i++) {
        struct error ignored;
        AUTO_FREE char *path = path_system(places[i]);
        AUTO_FREE char *config = text_read_file(path, &ignored);
        if (!config)
            continue;
        if (has_dtoverlay(config, "vc4-fkms-v3d"))
            findings_fault(findings,
                           "%s has the old vc4-fkms-v3d overlay; change it to "
                           "dtoverlay=vc4-kms-v3d and reboot",
                           places[i]);
        else if (!has_dtoverlay(config, "vc4-kms-v3d"))
            findings_fault(findings,
                           "%s has no KMS overlay; add the line dtoverlay=vc4-kms-v3d and reboot",
                           places[i]);
        else
            findings_fact("Firmware", "%s has the KMS overlay", places[i]);
        return;
    }
    findings_fact("Firmware", "there is no config.txt to read");
}

/* Scanout buffers come from it, and on a Pi 0 to 3 all that the GPU uses. */
static void examine_memory(void)
{
    double total = procfs_bytes("/proc/meminfo", "CmaTotal");
    if (!isnan(total))
        findings_fact("Memory", "%.0f MB of CMA, for the display's buffers",
                      floor(total / (1 << 20)));
}

void examine_board(struct findings *findings)
{
    AUTO_FREE char *model = board_name();
    findings->is_pi = model && strstr(model, "Raspberry Pi");
    findings_fact("Machine", "%s", model ? model : "not a Raspberry Pi");
    if (findings->is_pi) {
        examine_firmware(findings);
        examine_memory();
    }
}

static bool is_in_group(const char *name)
{
    const struct group *group = getgrnam(name);
    return !group || group->gr_gid == getegid() || group_member(group->gr_gid);
}

void examine_groups(struct findings *findings)
{
    static const struct {
        const char *name, *use;
    } needed[] = {{"video", "the display and moonpanectl"}, {"render", "the GPU"}};
    if (geteuid() == 0) {
        findings_fact("Groups", "root needs none, and the service has its own");
        return;
    }
    for (int i = 0; i < COUNT(needed); i++) {
        bool is_member = is_in_group(needed[i].name);
        findings_fact("Groups", "you may %suse %s", is_member ? "" : "not ", needed[i].use);
        if (!is_member)
            findings_fault(findings,
                           "you are not in the group %s, for %s; run 'sudo usermod -aG %s $USER' "
                           "and log in again",
                           needed[i].name, needed[i].use, needed[i].name);
    }
}
