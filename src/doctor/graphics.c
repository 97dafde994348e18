/* The cards, what is plugged into them, who holds them, and what draws. Nothing is changed. */
#include <GLES2/gl2.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/memory.h"
#include "display/egl.h"
#include "display/mode.h"
#include "doctor/findings.h"
#include "kms/card.h"
#include "kms/connector.h"
#include "kms/master.h"
#include "system/paths.h"

struct counts {
    int connectors, screens, unreadable;
};

static void examine_connector(struct findings *findings, int fd, uint32_t id, struct counts *counts)
{
    drmModeConnector *connector = drmModeGetConnector(fd, id);
    if (!connector)
        return;
    char name[32];
    connector_name(connector, name, sizeof name);
    counts->connectors++;
    if (connector->connection == DRM_MODE_DISCONNECTED) {
        findings_fact("", "%s: not connected", name);
    } else {
        struct error modes = {""};
        modes_describe(connector->modes, connector->count_modes, &modes);
        findings_fact("", "%s: %s; modes: %s", name,
                      connector->connection == DRM_MODE_CONNECTED ? "connected"
                                                                  : "cannot tell if connected",
                      connector->count_modes ? modes.text : "none");
        if (connector_lacks_edid(fd, connector))
            findings_fact("", "%s: the screen gives no EDID, so those modes are guesses", name);
        counts->screens += connector->count_modes > 0;
        findings->has_hdmi_screen |= connector->connector_type == DRM_MODE_CONNECTOR_HDMIA;
    }
    drmModeFreeConnector(connector);
}

static void examine_master(struct findings *findings, int fd, const char *path)
{
    struct drm_master master;
    struct error explanation;
    if (drmIsMaster(fd)) {
        findings_fact(
            "",
            "master: none, so moonpane is not drawing; 'sudo systemctl start moonpane' starts it");
    } else if (drm_master_find(path, &master) && !strcmp(master.name, "moonpane")) {
        findings_fact("", "master: moonpane (process %d); 'moonpanectl status' says more",
                      master.pid);
    } else {
        drm_master_explain(path, &explanation);
        findings_fault(findings, "%s", explanation.text);
    }
}

static void examine_card(struct findings *findings, const char *path, struct counts *counts)
{
    int fd = open(path, O_RDWR | O_CLOEXEC);
    if (fd < 0) {
        findings_fault(findings, "cannot open %s: %s; try 'sudo moonpane doctor'", path,
                       strerror(errno));
        counts->unreadable++;
        return;
    }
    drmVersion *version = drmGetVersion(fd);
    drmModeRes *resources = drmModeGetResources(fd);
    int count = resources ? resources->count_connectors : 0;
    findings_fact("Card", "%s: %s%s", path, version ? version->name : "unknown driver",
                  count ? "" : ", which only draws and has no connectors");
    for (int i = 0; i < count; i++)
        examine_connector(findings, fd, resources->connectors[i], counts);
    if (count)
        examine_master(findings, fd, path);
    drmModeFreeResources(resources);
    drmFreeVersion(version);
    close(fd);
}

void examine_cards(struct findings *findings)
{
    AUTO_FREE char *pattern = path_system(CARD_PATTERN);
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    struct counts counts = {0};
    for (size_t i = 0; i < found.gl_pathc; i++)
        examine_card(findings, found.gl_pathv[i], &counts);
    globfree(&found);

    if (counts.unreadable || counts.screens)
        return;
    if (counts.connectors)
        findings_fault(
            findings,
            "no screen is connected; switch it on and choose this input, or force the output on "
            "with video=HDMI-A-1:1920x1080@60D in cmdline.txt");
    else
        findings_fault(findings, "no card in /dev/dri has a connector; %s",
                       findings->is_pi ? "put dtoverlay=vc4-kms-v3d in config.txt and reboot"
                                       : "load the machine's KMS driver, or use --headless");
}

void examine_renderer(struct findings *findings)
{
    struct egl egl = {0};
    struct error error;
    if (egl_open_headless(&egl, (struct size){1, 1}, &error)) {
        const char *renderer = (const char *)glGetString(GL_RENDERER);
        findings_fact("Renderer", "%s, %s", renderer, glGetString(GL_VERSION));
        if (findings->is_pi && (strstr(renderer, "llvmpipe") || strstr(renderer, "softpipe")))
            findings_fault(findings,
                           "that is software, far too slow on a Pi; mend any fault above, unset "
                           "LIBGL_ALWAYS_SOFTWARE, and run 'sudo apt install libgl1-mesa-dri'");
    } else {
        findings_fault(findings, "%s", error.text);
    }
    egl_close(&egl);
}
