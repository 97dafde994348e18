/* The machine, and this user's groups. */
#include <glob.h>
#include <grp.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/text.h"
#include "doctor/findings.h"
#include "system/board.h"
#include "system/paths.h"
#include "system/procfs.h"

static void examine_memory(bool is_pi)
{
    double total = procfs_bytes("/proc/meminfo", "MemTotal");
    double available = procfs_bytes("/proc/meminfo", "MemAvailable");
    if (!isnan(total + available))
        findings_fact("Memory", "%.0f MB, of which %.0f MB is available", floor(total / (1 << 20)),
                      floor(available / (1 << 20)));
    /* Scanout buffers come from it, and on a Pi 0 to 3 all that the GPU uses. */
    double contiguous = procfs_bytes("/proc/meminfo", "CmaTotal");
    if (is_pi && !isnan(contiguous))
        findings_fact("Memory", "%.0f MB of CMA, for the display's buffers",
                      floor(contiguous / (1 << 20)));
}

static bool sensor_says(const char *sensor, const char *attribute, const char *value)
{
    struct error ignored;
    AUTO_FREE char *path = xasprintf("%s/%s", sensor, attribute);
    AUTO_FREE char *text = text_read_file(path, &ignored);
    return text && !strcmp(text_trim(text), value);
}

/* The driver raspberrypi-hwmon raises its alarm if the voltage dipped in its last two seconds. */
static void examine_power_supply(void)
{
    AUTO_FREE char *pattern = path_system("/sys/class/hwmon/*");
    glob_t sensors = {0};
    glob(pattern, 0, NULL, &sensors);
    for (size_t i = 0; i < sensors.gl_pathc; i++) {
        if (!sensor_says(sensors.gl_pathv[i], "name", "rpi_volt"))
            continue;
        bool is_low = sensor_says(sensors.gl_pathv[i], "in0_lcrit_alarm", "1");
        findings_fact("Power supply", "the voltage is %s at the moment",
                      is_low ? "too low" : "high enough");
        if (is_low)
            findings_warning("a low voltage slows the Pi and can damage what is on its card; use a "
                             "stronger power supply, or a shorter cable");
    }
    globfree(&sensors);
}

void examine_board(struct findings *findings)
{
    AUTO_FREE char *model = board_name();
    findings->is_pi = model && strstr(model, "Raspberry Pi");
    findings_fact("Machine", "%s", model ? model : "not a Raspberry Pi");
    if (findings->is_pi) {
        examine_firmware(findings);
        examine_power_supply();
    }
    examine_memory(findings->is_pi);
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
