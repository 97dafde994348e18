/* What a trial's process does: it loads a user's scene as a screen would, but very small. */
#pragma once

/* Its standard input is the file that trial/shared.h describes. */
_Noreturn void trial_child_run(void);
