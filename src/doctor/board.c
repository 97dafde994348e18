/* The machine, and this user's groups. */
#include <grp.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "doctor/findings.h"
#include "system/board.h"
#include "system/procfs.h"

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
