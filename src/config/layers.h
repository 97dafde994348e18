/* Lays the saved values over the file. Of the two, the one that changed later wins. */
#pragma once

#include "config/overrides.h"
#include "config/setting.h"

/* As config_parse, with a NULL text if the file cannot be read. Each override whose key has
 * been edited is removed, and the others are applied. One that cannot be is a minor problem. With a
 * section, only its part is built. */
void config_build(struct config *config, const char *text, const char *path,
                  const struct catalogue *catalogue, const struct config_section *only,
                  struct overrides *overrides, struct strings *problems);
/* Reads the file and does the same, and finishes `saved`. Fails if the file cannot be read. */
bool config_load(struct config *config, const char *path, const struct catalogue *catalogue,
                 const struct config_section *only, struct overrides saved,
                 struct strings *problems);
/* Builds one section's part again, from a text that config_build has judged. It ends no override,
 * since one may be later than the text. */
void config_build_section(struct config *config, const struct config_section *section,
                          const char *text, const struct catalogue *catalogue,
                          const struct overrides *overrides);
/* Saves a value for a setting that is its own whole, with what the file at `path` says of it now.
 * An edit that has yet to be reloaded is then the earlier of the two. */
void config_record_override(struct overrides *overrides, const struct config_setting *setting,
                            const char *value, const char *path, const struct catalogue *catalogue);
/* Whether the file has a line that it keeps from taking effect. */
bool override_overrules_file(const struct override *override);
