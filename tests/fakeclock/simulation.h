/* Simulated time, in which the program runs as if on a machine that is never slow. Work takes next
 * to no time, and the clock moves on only while the event loop waits, up to the next timer.
 *
 * $FAKE_TIME turns it on, and is the descriptor of a socket on which a test gives these orders:
 *   run SECONDS   lets that much time pass, without really waiting for the timers on the way
 *   skip SECONDS  makes the clock leap, as if the process had been suspended
 *   rate 0        lets time pass only by those two orders, as it does at first
 *   rate 1        makes the loop really wait for each timer
 * Each is answered with a byte, once the program has done everything that is then due. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <systemd/sd-event.h>

bool simulation_is_on(void);
/* The monotonic clock, in nanoseconds. */
int64_t simulation_read_clock(void);
/* Makes the work in hand take that long. */
void simulation_spend(double seconds);
/* The nanoseconds that have been spent or skipped so far. */
int64_t simulation_spent(void);
int simulation_set_timer(sd_event_source *source, uint64_t microseconds);
