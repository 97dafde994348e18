#include "mqtt/identity.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <systemd/sd-id128.h>
#include <unistd.h>

#include "base/hash.h"
#include "base/memory.h"
#include "system/paths.h"

/* The machine's id is a secret, so systemd derives one from it for each application. */
#define APPLICATION_ID SD_ID128_MAKE(6f, 1c, a2, 53, 9e, 07, 4b, d8, 8a, 31, c5, 74, e0, 2d, b9, 46)

static uint64_t hash_system(uint64_t hash)
{
    sd_id128_t id;
    if (sd_id128_get_machine_app_specific(APPLICATION_ID, &id) >= 0)
        return hash_bytes(hash, id.bytes, sizeof id.bytes);
    char host[HOST_NAME_MAX + 1] = "";
    gethostname(host, sizeof host - 1);
    return hash_bytes(hash, host, strlen(host));
}

/* Copies of one SD card have the same machine id, but each Pi has its own serial number. */
static uint64_t hash_board(uint64_t hash)
{
    AUTO_FREE char *path = path_system("/sys/firmware/devicetree/base/serial-number");
    FILE *file = fopen(path, "re");
    if (!file)
        return hash;
    char serial[64];
    size_t length = fread(serial, 1, sizeof serial, file);
    fclose(file);
    return hash_bytes(hash, serial, length);
}

/* Twelve digits, because a broker need not take a client id of more than 23 characters. */
static char *derive_id(void)
{
    return xasprintf("%012" PRIx64, hash_system(hash_board(HASH_START)) >> 16);
}

void identity_init(struct identity *identity, const struct mqtt_config *config)
{
    AUTO_FREE char *id = config->id ? xstrdup(config->id) : derive_id();
    identity->name = xstrdup(config->name);
    identity->id = xasprintf("moonpane_%s", id);
    identity->topic = config->topic ? xstrdup(config->topic) : xasprintf("moonpane/%s", id);
    identity->availability = xasprintf("%s/availability", identity->topic);
    identity->discovery = xasprintf("%s/device/%s/config", config->discovery_prefix, identity->id);
    identity->birth = xasprintf("%s/status", config->discovery_prefix);
}

void identity_finish(struct identity *identity)
{
    free(identity->name);
    free(identity->id);
    free(identity->topic);
    free(identity->availability);
    free(identity->discovery);
    free(identity->birth);
}
