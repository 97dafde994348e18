/* Which computer this is. */
#pragma once

/* Such as "Raspberry Pi 4 Model B Rev 1.4", or NULL if it does not say. The caller frees it. */
char *board_name(void);
