/* What a trial's process does: it loads a user's scene as a screen would, but very small. */
#pragma once

/* The sheet is the standard input. */
_Noreturn void trial_child_run(void);
