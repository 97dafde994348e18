#include "cli/config_in_force.h"

#include <errno.h>
#include <unistd.h>

#include "base/memory.h"
#include "config/layers.h"
#include "loader/added.h"
#include "system/paths.h"

static char *state_folder_in_force(const char *path, const char *given)
{
    if (given)
        return xstrdup(given);
    return path ? NULL : path_system(SERVICE_STATE_PATH);
}

void config_in_force_add_scenes(struct folders *folders, const char *path, const char *state_folder)
{
    AUTO_FREE char *state = state_folder_in_force(path, state_folder);
    AUTO_FREE char *added = state ? xasprintf("%s/" ADDED_FOLDER, state) : NULL;
    if (added && access(added, R_OK) == 0)
        folders_set_added(folders, added);
}

bool config_in_force_load(struct config *config, const char *path, const char *state_folder,
                          const struct catalogue *catalogue, struct strings *problems)
{
    AUTO_FREE char *folder = state_folder_in_force(path, state_folder);
    bool ok = config_load(config, path, catalogue, NULL, overrides_read(folder), problems);
    if (folder && access(folder, X_OK) < 0 && errno == EACCES)
        strings_add(&config->remarks,
                    "settings from a phone or 'config set' may overrule the file, and are left out "
                    "here; use sudo, or run 'moonpanectl config get'");
    return ok;
}
