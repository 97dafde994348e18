/* Kernels in which this board's GPU is known to hang. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "doctor/findings.h"
#include "system/paths.h"

struct version {
    int major, minor, patch;
};

static const char upgrade[] = "run 'sudo apt update && sudo apt full-upgrade' and reboot";

/* Returns how many bytes it read. They are followed by a NUL. */
static size_t read_system_file(const char *name, char *text, size_t room)
{
    AUTO_FREE char *path = path_system(name);
    FILE *file = fopen(path, "re");
    size_t length = file ? fread(text, 1, room - 1, file) : 0;
    if (file)
        fclose(file);
    text[length] = '\0';
    return length;
}

/* The device tree lists what the board is compatible with, each name ended by a NUL. */
static bool has_chip(const char *chip)
{
    char names[256];
    size_t length = read_system_file("/proc/device-tree/compatible", names, sizeof names);
    for (size_t at = 0; at < length; at += strlen(names + at) + 1)
        if (!strcmp(names + at, chip))
            return true;
    return false;
}

/* Debian 12's and Ubuntu's own kernels call themselves such as 6.1.0-40, whatever fixes they have,
 * so their version is not known. */
static bool parse_version(const char *release, struct version *version)
{
    int *parts[] = {&version->major, &version->minor, &version->patch};
    for (int i = 0; i < COUNT(parts); i++) {
        size_t digits = strspn(release, "0123456789");
        if (digits < 1 || digits > 4 || (i < 2 && release[digits] != '.'))
            return false;
        *parts[i] = (int)strtol(release, NULL, 10);
        release += digits + (i < 2);
    }
    return version->patch || release[0] != '-' || !strspn(release + 1, "0123456789");
}

static bool is_before(struct version a, struct version b)
{
    if (a.major != b.major)
        return a.major < b.major;
    return a.minor != b.minor ? a.minor < b.minor : a.patch < b.patch;
}

/* vc4 told the GPU that its overflow memory was far larger than it was (raspberrypi/linux #5780 and
 * #7509). These are the first of their series with "drm/vc4: Supply the overflow slot size in
 * BPOS". Of other series nothing is known, or said. */
static void examine_vc4(struct version version)
{
    static const struct version fixes[] = {{6, 1, 183}, {6, 6, 151}, {6, 12, 103}, {6, 18, 44}};
    for (int i = 0; i < COUNT(fixes); i++) {
        struct version fix = fixes[i];
        if (version.major == fix.major && version.minor == fix.minor && is_before(version, fix))
            findings_warning("this kernel can hang the GPU of a Pi 0 to 3, which is mended in "
                             "%d.%d.%d; %s",
                             fix.major, fix.minor, fix.patch, upgrade);
    }
}

/* v3d stopped an idle GPU's clock without waiting for its memory accesses to end (raspberrypi/linux
 * #7503). These are the oldest and the newest release in the reports of hangs: #7397 and #7443. */
static void examine_v3d(struct version version)
{
    static const struct version oldest = {6, 18, 29};
    static const struct version newest = {6, 18, 35};
    if (!is_before(version, oldest) && !is_before(newest, version))
        findings_warning("this kernel can hang the GPU of a Pi 4 when it wakes from being idle; %s",
                         upgrade);
}

void examine_kernel(void)
{
    char release[80];
    read_system_file("/proc/sys/kernel/osrelease", release, sizeof release);
    release[strcspn(release, "\n")] = '\0';
    if (*release)
        findings_fact("Kernel", "%s", release);
    struct version version;
    if (!parse_version(release, &version))
        return;
    if (has_chip("brcm,bcm2835") || has_chip("brcm,bcm2836") || has_chip("brcm,bcm2837"))
        examine_vc4(version);
    else if (has_chip("brcm,bcm2711"))
        examine_v3d(version);
}
