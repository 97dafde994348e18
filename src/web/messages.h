/* The daemon's messages name files by their whole paths, which a phone has no use for. */
#pragma once

/* Takes the folders out of the paths in each `error`, `last_error` and `warnings` of the JSON, in
 * place. Other text stays as it is. It is pure. */
void messages_hide_folders(char *json);
