/* No figures were found for V3D, so it is given VC4's, which is a guess. */
#include "stalls.h"

#include "base/memory.h"

/* From the vc4asm addendum: four QPUs share an instruction cache of 4 KiB, in lines of 64 bytes. */
enum { LINE_INSTRUCTIONS = 8, FIRST_CACHE_LINES = 4096 / 64 };

/* The likely delays are those of the emulator in VC4C, an OpenCL compiler for VC4: a read takes 9
 * steps from the texture cache, 3 more from the second cache, and 8 more again from memory. Code
 * has the same 3 and 8. The second cache's size is the vc4asm addendum's, which doubts it.
 *
 * In the pessimistic case, a read from memory takes the 100 steps that Mesa's schedulers allow for
 * one, and the second cache has the size that texture_cache.h gives it. The other delays are
 * doubled, as a guess at filtering, and at 12 QPUs queueing for one cache. */
static const struct delays {
    double cached_read, memory_read;
    double first_miss, second_miss; /* of a line of code; one from memory has both */
    int second_cache_lines;
} DELAYS[OUTLOOKS] = {
    [LIKELY] = {12, 20, 3, 8, 32768 / 64}, [PESSIMISTIC] = {24, 100, 6, 16, 16384 / 64}};

static struct code_cache code_cache(int capacity, const struct listing *listing)
{
    int lines = listing->length / LINE_INSTRUCTIONS + 1;
    return (struct code_cache){capacity, .loaded_at = xcalloc(lines, sizeof(int64_t))};
}

/* Assumed: the line that has been there longest makes way, and nothing is fetched ahead. */
static bool misses(struct code_cache *cache, int line)
{
    if (cache->loaded_at[line] && cache->loads - cache->loaded_at[line] < cache->capacity)
        return false;
    cache->loaded_at[line] = ++cache->loads;
    cache->misses++;
    return true;
}

static void fetch(struct stalls *stalls, int from, int to)
{
    for (int line = from / LINE_INSTRUCTIONS; line * LINE_INSTRUCTIONS < to; line++)
        if (misses(&stalls->first, line))
            for (int i = 0; i < OUTLOOKS; i++)
                misses(&stalls->second[i], line);
}

void stalls_init(struct stalls *stalls, const struct listing *listing)
{
    *stalls = (struct stalls){listing, .entries = xcalloc(listing->length + 1, sizeof(double)),
                              .first = code_cache(FIRST_CACHE_LINES, listing)};
    for (int i = 0; i < OUTLOOKS; i++)
        stalls->second[i] = code_cache(DELAYS[i].second_cache_lines, listing);
    fetch(stalls, 0, listing->length);
    stalls->first.misses = stalls->second[LIKELY].misses = stalls->second[PESSIMISTIC].misses = 0;
}

void stalls_finish(struct stalls *stalls)
{
    free(stalls->entries);
    free(stalls->first.loaded_at);
    for (int i = 0; i < OUTLOOKS; i++)
        free(stalls->second[i].loaded_at);
}

void stalls_run(struct stalls *stalls, int from, int to)
{
    stalls->groups += to == stalls->listing->length;
    stalls->instructions += to - from;
    stalls->entries[from]++;
    stalls->entries[to]--;
    fetch(stalls, from, to);
}

/* A thread gives way only when it waits, so a QPU's threads fall into step. While one waits, each
 * of the others runs the same stretch of code, and then they share what is left of the delay. */
static double stall_at(const struct listing *listing, int index, double delay)
{
    const struct wait *wait = &listing->waits[index];
    int previous = index ? wait[-1].address
                         : listing->waits[listing->wait_count - 1].address - listing->length;
    int hidden =
        wait->address - wait->request + (listing->threads - 1) * (wait->address - previous);
    return fmax(delay - hidden, 0) / listing->threads;
}

struct steps stalls_mean(const struct stalls *stalls, enum outlook outlook, double memory_share)
{
    const struct listing *listing = stalls->listing;
    const struct delays *delays = &DELAYS[outlook];
    double reading = 0;
    double times_run = 0;
    for (int i = 0, address = 0; i < listing->wait_count; i++) {
        while (address <= listing->waits[i].address)
            times_run += stalls->entries[address++];
        reading += times_run * (memory_share * stall_at(listing, i, delays->memory_read) +
                                (1 - memory_share) * stall_at(listing, i, delays->cached_read));
    }
    double fetching = stalls->first.misses * delays->first_miss +
                      stalls->second[outlook].misses * delays->second_miss;
    double groups = fmax(stalls->groups, 1);
    return (struct steps){stalls->instructions / groups, reading / groups, fetching / groups};
}
