/* Whether the page for phones is on and can be reached, as systemd sees its units. */
#include <limits.h>
#include <string.h>
#include <systemd/sd-bus.h>
#include <unistd.h>

#include "base/memory.h"
#include "doctor/findings.h"
#include "system/paths.h"

#define SYSTEMD "org.freedesktop.systemd1"

static char *path_of(const char *unit)
{
    char *path = NULL;
    sd_bus_path_encode("/org/freedesktop/systemd1/unit", unit, &path);
    return path;
}

static bool unit_has(sd_bus *bus, const char *unit, const char *property, const char *expected)
{
    AUTO_FREE char *path = path_of(unit);
    AUTO_FREE char *value = NULL;
    sd_bus_get_property_string(bus, SYSTEMD, path, SYSTEMD ".Unit", property, NULL, &value);
    return value && !strcmp(value, expected);
}

static bool is_active(sd_bus *bus, const char *unit)
{
    return unit_has(bus, unit, "ActiveState", "active");
}

/* The first, which a drop-in may have changed. */
static char *find_port(sd_bus *bus)
{
    AUTO_FREE char *path = path_of("moonpane-web.socket");
    sd_bus_message *reply = NULL;
    const char *kind, *address = "";
    if (sd_bus_get_property(bus, SYSTEMD, path, SYSTEMD ".Socket", "Listen", NULL, &reply,
                            "a(ss)") >= 0 &&
        sd_bus_message_enter_container(reply, 'a', "(ss)") >= 0)
        sd_bus_message_read(reply, "(ss)", &kind, &address);
    const char *colon = strrchr(address, ':');
    char *port = xstrdup(colon ? colon + 1 : address);
    sd_bus_message_unref(reply);
    return port;
}

static void examine_running_page(sd_bus *bus, const char *port)
{
    char name[HOST_NAME_MAX + 1] = "";
    gethostname(name, sizeof name);
    bool is_usual = !strcmp(port, "80");
    findings_fact("Phone page", "on, at http://%.*s.local%s%s", (int)strcspn(name, "."), name,
                  is_usual ? "" : ":", is_usual ? "" : port);
    if (!is_active(bus, "avahi-daemon.service"))
        findings_warning("phones cannot find that name, as Avahi is not running; run 'sudo apt "
                         "install avahi-daemon', or use an address from 'hostname -I'");
    if (!is_active(bus, "moonpane.service"))
        findings_warning("the page can do nothing while moonpane is stopped; run 'sudo systemctl "
                         "start moonpane'");
}

static void examine_units(struct findings *findings, sd_bus *bus)
{
    AUTO_FREE char *port = find_port(bus);
    if (is_active(bus, "moonpane-web.service")) {
        examine_running_page(bus, port);
        return;
    }
    if (!unit_has(bus, "moonpane-web.service", "UnitFileState", "enabled")) {
        findings_fact("Phone page",
                      "off; 'sudo systemctl enable --now moonpane-web' switches it on");
        return;
    }
    findings_fact("Phone page", "switched on, but not running");
    if (unit_has(bus, "moonpane-web.socket", "ActiveState", "failed"))
        findings_fault(findings,
                       "the page cannot have port %s, which another program may hold; stop that "
                       "one, or choose another port as install.md in the manual describes",
                       port);
    else
        findings_fault(findings, "run 'sudo systemctl start moonpane-web'; if it stops again, "
                                 "'journalctl -u moonpane-web' says why");
}

void examine_page(struct findings *findings)
{
    AUTO_FREE char *systemd = path_system("/run/systemd/system");
    sd_bus *bus = NULL;
    if (access(systemd, F_OK) == 0 && sd_bus_open_system(&bus) >= 0 &&
        unit_has(bus, "moonpane-web.service", "LoadState", "loaded"))
        examine_units(findings, bus);
    sd_bus_flush_close_unref(bus);
}
