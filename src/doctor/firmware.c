/* A Pi's firmware, and its config.txt. */
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"
#include "doctor/findings.h"
#include "system/board.h"
#include "system/paths.h"

enum { MOST_FILES = 16 }; /* a file may include itself */

struct config_txt {
    const char *folder;
    struct buffer lines; /* trimmed, with each included file in its place */
    int files;
};

static bool add_file(struct config_txt *config, const char *name)
{
    struct error ignored;
    AUTO_FREE char *place = xasprintf("%s/%s", config->folder, name);
    AUTO_FREE char *path = path_system(place);
    AUTO_FREE char *text = config->files < MOST_FILES ? text_read_file(path, &ignored) : NULL;
    if (!text)
        return false;
    config->files++;
    for (char *rest = text; rest;) {
        char *line = strsep(&rest, "\n");
        line = text_trim(strsep(&line, "#"));
        buffer_printf(&config->lines, "%s\n", line);
        if (text_starts_with(line, "include "))
            add_file(config, text_trim(line + strlen("include ")));
    }
    return true;
}

/* The sections such as [pi4] are not told apart: the cards show what came of them. */
static bool has_dtoverlay(const char *lines, const char *overlay)
{
    AUTO_FREE char *wanted = xasprintf("\ndtoverlay=%s", overlay);
    return text_starts_with(lines, wanted + 1) || strstr(lines, wanted);
}

/* The sections that this board reads, or NULL if it is not one whose firmware is known to use CEC.
 * That is done by start.elf, which a Pi 5 does not have. */
static const char *sections_of_board(void)
{
    static const struct {
        const char *model, *sections;
    } boards[] = {
        {"Pi Zero 2", "[pi0][pi0w][pi02]"},
        {"Pi Zero W", "[pi0][pi0w]"},
        {"Pi Zero", "[pi0]"},
        {"Pi Model", "[pi1]"},
        {"Pi 2", "[pi2]"},
        {"Pi 3 Model A Plus", "[pi3][pi3+]"},
        {"Pi 3 Model B Plus", "[pi3][pi3+]"},
        {"Pi 3", "[pi3]"},
        {"Pi 400", "[pi4][pi400]"},
        {"Pi 4", "[pi4]"},
        {"Module Rev", "[pi1][cm1]"},
        {"Module 3 Plus", "[pi3][pi3+][cm3+]"},
        {"Module 3", "[pi3][cm3]"},
        {"Module 4S", "[pi4][cm4s]"},
        {"Module 4", "[pi4][cm4]"},
    };
    AUTO_FREE char *model = board_name();
    for (int i = 0; model && i < COUNT(boards); i++)
        if (strstr(model, boards[i].model))
            return boards[i].sections;
    return NULL;
}

/* For the first HDMI port. The last value counts. A section for one screen, serial number or pin is
 * taken to apply. */
static bool is_set(const char *lines, const char *sections, const char *name)
{
    AUTO_FREE char *copy = xstrdup(lines);
    AUTO_FREE char *with_port = xasprintf("%s:0", name);
    bool is_on = false;
    bool for_no_board = false;
    bool for_other_board = false;
    bool for_other_port = false;
    for (char *rest = copy; rest;) {
        char *value = strsep(&rest, "\n");
        const char *key = strsep(&value, "=");
        if (!strcasecmp(key, "[all]"))
            for_no_board = for_other_board = for_other_port = false;
        else if (!strcasecmp(key, "[none]"))
            for_no_board = true;
        else if (!strncasecmp(key, "[pi", 3) || !strncasecmp(key, "[cm", 3))
            for_other_board = !strcasestr(sections, key);
        else if (!strncasecmp(key, "[hdmi:", 6))
            for_other_port = key[6] != '0';
        else if (value && !for_no_board && !for_other_board &&
                 (!strcmp(key, with_port) || (!strcmp(key, name) && !for_other_port)))
            is_on = strtol(value, NULL, 0) != 0;
    }
    return is_on;
}

static bool wakes_tv(const char *lines)
{
    const char *sections = sections_of_board();
    return sections && !is_set(lines, sections, "hdmi_ignore_cec_init") &&
           !is_set(lines, sections, "hdmi_ignore_cec");
}

static void examine_overlay(struct findings *findings, const char *lines)
{
    if (has_dtoverlay(lines, "vc4-fkms-v3d"))
        findings_fault(findings,
                       "%s/config.txt has the old vc4-fkms-v3d overlay; change it to "
                       "dtoverlay=vc4-kms-v3d and reboot",
                       findings->boot_folder);
    else if (!has_dtoverlay(lines, "vc4-kms-v3d"))
        findings_fault(
            findings,
            "%s/config.txt has no KMS overlay; add the line dtoverlay=vc4-kms-v3d and reboot",
            findings->boot_folder);
    else
        findings_fact("Firmware", "%s/config.txt has the KMS overlay", findings->boot_folder);
}

/* Since Debian 12, /boot/config.txt is only a note that the file has moved. */
void examine_firmware(struct findings *findings)
{
    static const char *const folders[] = {"/boot/firmware", "/boot"};
    for (int i = 0; i < COUNT(folders); i++) {
        struct config_txt config = {.folder = folders[i]};
        if (!add_file(&config, "config.txt"))
            continue;
        findings->boot_folder = folders[i];
        findings->firmware_wakes_tv = wakes_tv(config.lines.data);
        examine_overlay(findings, config.lines.data);
        buffer_finish(&config.lines);
        return;
    }
    findings_fact("Firmware", "there is no config.txt to read");
}

/* A TV in standby may look unplugged, so 'cec = yes' is enough to show that there is one. */
void examine_tv_at_boot(const struct findings *findings, bool uses_cec, bool has_bedtime)
{
    if (findings->firmware_wakes_tv && (uses_cec || (has_bedtime && findings->has_hdmi_screen)))
        findings_warning("the Pi's firmware wakes a TV and takes its input at every boot, even at "
                         "night; add the line hdmi_ignore_cec_init=1 to %s/config.txt, under [all]",
                         findings->boot_folder);
}
