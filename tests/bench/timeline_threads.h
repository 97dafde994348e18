/* moonpane's threads in virtual time (--wrap). Each really runs to its end as soon as it is
 * started, so that this machine's speed has no effect. It costs the loop nothing, but the loop sees
 * it end only when its time has passed. Every thread is taken to have a core of its own. */
#pragma once

/* The program defines this. A thread has worked for these processor_seconds; it returns how long
 * the thread is to last. */
double thread_lasts(double worked);
