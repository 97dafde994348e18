/* All the threads of VC4's QPUs are busy at once, so the groups of pixels that they hold take turns
 * at the caches. Assumed: they take one read each in turn, and groups go to the slices in turn.
 * What a lane that is not active would read is fetched too, because VC4 has no way to hold it back.
 *
 * Of a large or heavy draw, only an even scattering of tiles is played, and the result is scaled up
 * by the pixels covered. */
#include "replay.h"

#include "base/memory.h"
#include "raster.h"
#include "texture_cache.h"

enum { MOST_THREADS = 4 };
/* Tiles are picked in runs. The one before a run is played first, to fill the caches. */
enum { RUN_OF_TILES = 4, FEWEST_TILES_TO_THIN = 160, FEWEST_TILES_WITH_LOOPS = 5 };

static const double SHARE_OF_LARGE_DRAW = 0.2, SHARE_WITH_LOOPS = 1.0 / 8;
static const double GOLDEN_SHARE = 0.6180339887;

/* The reads of one group. Each is a sampler's number, a count, and then that many lines. */
struct read_log {
    int *entries;
    int length, capacity, next;
};

struct player {
    const struct draw *draw;
    const struct bound_texture *textures;
    struct routine *routine;
    enum pi_gpu gpu;
    struct sampler samplers[SAMPLER_LIMIT];
    struct texture_caches caches;
    struct stalls stalls;
    struct read_log logs[QPUS * MOST_THREADS];
    int groups_in_flight, groups_played;
    int group_pixels;
    bool never_ends;
    struct sums {
        double instructions, reads[SAMPLER_LIMIT], bytes[SAMPLER_LIMIT];
        double groups, group_reads, memory_reads;
    } sums;
};

static void player_init(struct player *player, const struct draw *draw, struct routine *routine,
                        const struct bound_texture *textures, enum pi_gpu gpu)
{
    *player = (struct player){.draw = draw, .textures = textures, .routine = routine, .gpu = gpu};
    int lines = 0;
    for (int i = 0; i < SAMPLER_LIMIT; i++) {
        if (!textures[i].name)
            continue;
        int same = 0;
        while (!textures[same].name || textures[same].id != textures[i].id)
            same++;
        sampler_init(&player->samplers[i], textures[i].state,
                     same < i ? player->samplers[same].levels[0].first_line : lines);
        lines = MAX(lines, player->samplers[i].end_line);
    }
    texture_caches_init(&player->caches, lines);
    stalls_init(&player->stalls, &routine->listing);
}

/* Returns false if a loop did not end. */
static bool player_finish(struct player *player)
{
    for (int i = 0; i < COUNT(player->logs); i++)
        free(player->logs[i].entries);
    texture_caches_finish(&player->caches);
    stalls_finish(&player->stalls);
    return !player->never_ends;
}

static void on_read(void *context, const struct step *step, union lanes *slots)
{
    struct player *player = context;
    struct sampler *sampler = &player->samplers[step->sampler];
    union lanes *colour = step->result == NO_SLOT ? NULL : &slots[step->result];
    for (int i = 0; colour && i < sampler->level_count && !sampler->levels[i].texels; i++)
        sampler->levels[i].texels = player->draw->texels(player->textures[step->sampler].id, i);
    if (!colour && player->gpu != PI_VC4)
        return;

    struct read_log *log = &player->logs[player->groups_in_flight];
    if (log->length + 2 + MOST_LINES_A_READ > log->capacity) {
        log->capacity = 2 * (log->length + 2 + MOST_LINES_A_READ);
        log->entries = xrealloc(log->entries, log->capacity * sizeof *log->entries);
    }
    int *entry = log->entries + log->length;
    struct coordinates at = {&slots[step->operands[0]], &slots[step->operands[1]],
                             &slots[step->operands[2]], step->has_level};
    entry[0] = step->sampler;
    entry[1] = sampler_read(sampler, at, player->gpu == PI_VC4 ? entry + 2 : NULL, colour);
    log->length += player->gpu == PI_VC4 ? 2 + entry[1] : 0;
    player->sums.reads[step->sampler] += player->group_pixels;
    /* VC4 keeps a single channel in alpha, from which its shader copies it. */
    if (colour && player->gpu == PI_VC4 && sampler->state.texel_bytes == 1)
        colour[3] = colour[0];
}

static bool fetch_next_read(struct player *player, struct read_log *log, int slice)
{
    if (log->next == log->length)
        return false;
    const int *entry = log->entries + log->next;
    double before = player->caches.bytes_fetched;
    for (int i = 0; i < entry[1]; i++)
        texture_caches_read(&player->caches, slice, entry[2 + i]);
    player->sums.bytes[entry[0]] += player->caches.bytes_fetched - before;
    player->sums.group_reads++;
    player->sums.memory_reads += player->caches.bytes_fetched > before;
    log->next += 2 + entry[1];
    return true;
}

static void fetch_reads(struct player *player)
{
    for (bool more = true; more;) {
        more = false;
        for (int i = 0; i < player->groups_in_flight; i++)
            more |= fetch_next_read(player, &player->logs[i], (player->groups_played + i) % SLICES);
    }
    for (int i = 0; i < player->groups_in_flight; i++)
        player->logs[i].length = player->logs[i].next = 0;
    player->groups_played += player->groups_in_flight;
    player->groups_in_flight = 0;
}

static void run_group(struct player *player, int lanes_used)
{
    if (player->never_ends)
        return;
    player->group_pixels = lanes_used;
    int instructions =
        routine_run(player->routine, (struct reader){on_read, player}, &player->stalls);
    player->never_ends = instructions < 0;
    player->sums.instructions += (double)instructions * lanes_used;
    player->sums.groups++;
    if (++player->groups_in_flight == QPUS * player->routine->listing.threads)
        fetch_reads(player);
}

static void shade(void *context, const struct group *group)
{
    struct player *player = context;
    group_feed(group, player->routine);
    run_group(player, group->pixels);
}

/* The two linkers pack the varyings differently, so each GPU's shader is run. The positions are
 * VC4's, which comes first. The shader for binning is taken to go round its loops as often as the
 * whole one, for its length. In the count of instructions, each index counts as a vertex.
 * `batch` gets the steps for 16 vertices, whose texture reads are all taken to go to memory. */
static bool shade_vertices(const struct draw *draw, enum pi_gpu gpu, struct vertex *vertices,
                           struct draw_cost *cost, double batch[OUTLOOKS])
{
    struct routine *routine = &draw->program->vertex[gpu];
    struct player player;
    player_init(&player, draw, routine, draw->vertex_textures[gpu], gpu);
    for (int first = 0; first < draw->vertex_count; first += LANES) {
        int count = MIN(LANES, draw->vertex_count - first);
        for (int lane = 0; lane < LANES; lane++) {
            const float *position = draw->positions + 2 * (size_t)(first + MIN(lane, count - 1));
            const float attribute[] = {position[0], position[1], 0, 1};
            for (int port = 0; port < COUNT(attribute); port++)
                if (routine->inputs[port] != NO_SLOT)
                    routine->slots[routine->inputs[port]].f[lane] = attribute[port];
        }
        run_group(&player, count);
        for (int lane = 0; lane < count; lane++)
            for (int port = gpu == PI_VC4 ? 0 : 4; port < PORTS; port++)
                vertices[first + lane].outputs[port] =
                    routine->slots[routine->outputs[port]].f[lane];
    }
    double share_run = player.sums.instructions / draw->vertex_count / routine->listing.length;
    int both_lengths = routine->listing.length + draw->program->binning_lengths[gpu];
    cost->vertex_instructions[gpu] = share_run * both_lengths * draw->index_count;
    for (int i = 0; i < OUTLOOKS; i++)
        batch[i] = steps_in_all(stalls_mean(&player.stalls, i, 1));
    return player_finish(&player);
}

/* The tiles that a draw reaches, in the order of the kernel's vc4_render_cl.c: row by row. */
struct tiling {
    struct triangle *triangles;
    int triangle_count;
    struct tile {
        struct box box;
        int pixels;
    } * tiles;
    int tile_count;
    double pixels, vertex_batches;
};

/* `last_tile` has, for each vertex, the number of the last tile that needed it. */
static int vertices_in(const struct tiling *tiling, struct box tile, const struct vertex *vertices,
                       int *last_tile)
{
    int count = 0;
    for (int i = 0; i < tiling->triangle_count; i++) {
        const struct triangle *triangle = &tiling->triangles[i];
        if (!triangle_touches(triangle, tile))
            continue;
        for (int j = 0; j < COUNT(triangle->corners); j++) {
            int *last = &last_tile[triangle->corners[j] - vertices];
            count += *last != tiling->tile_count;
            *last = tiling->tile_count;
        }
    }
    return count;
}

static void tiling_init(struct tiling *tiling, const struct draw *draw,
                        const struct vertex *vertices)
{
    *tiling = (struct tiling){.triangles = xcalloc(draw->index_count / 3, sizeof(struct triangle))};
    for (int i = 0; i + 2 < draw->index_count; i += 3) {
        const struct vertex *corners[] = {&vertices[draw->indices[i]],
                                          &vertices[draw->indices[i + 1]],
                                          &vertices[draw->indices[i + 2]]};
        tiling->triangle_count += triangle_init(&tiling->triangles[tiling->triangle_count], corners,
                                                draw->viewport, draw->clip);
    }
    AUTO_FREE int *last_tile = xcalloc(draw->vertex_count, sizeof *last_tile);
    struct box all = box_aligned(draw->clip, TILE_SIDE);
    for (int y = all.bottom; y < all.top; y += TILE_SIDE) {
        for (int x = all.left; x < all.right; x += TILE_SIDE) {
            struct box box = {x, y, x + TILE_SIDE, y + TILE_SIDE};
            int pixels = raster_tile(tiling->triangles, tiling->triangle_count, box, NULL, NULL);
            if (!pixels)
                continue;
            *APPEND(tiling->tiles, tiling->tile_count) = (struct tile){box, pixels};
            tiling->vertex_batches +=
                ceil((double)vertices_in(tiling, box, vertices, last_tile) / LANES);
            tiling->pixels += pixels;
        }
    }
}

static void play_tile(struct player *player, const struct tiling *tiling, int tile)
{
    raster_tile(tiling->triangles, tiling->triangle_count, tiling->tiles[tile].box, shade, player);
    fetch_reads(player);
}

/* Returns the pixels that it played. Steps of the golden ratio never fall in with the rows of
 * tiles, and starting by the draw's height gives each strip of a slow pass different columns. */
static double play_tiles(struct player *player, const struct tiling *tiling)
{
    bool has_loops = player->routine->has_loops;
    int run = has_loops ? 1 : RUN_OF_TILES;
    int runs = (tiling->tile_count + run - 1) / run;
    double share = tiling->tile_count < FEWEST_TILES_TO_THIN ? 1 : SHARE_OF_LARGE_DRAW;
    if (has_loops)
        share = fmax(SHARE_WITH_LOOPS, (double)FEWEST_TILES_WITH_LOOPS / runs);
    double pixels = 0;
    int next = 0;
    for (int i = 0; i < runs; i++) {
        if (wrap((i + player->draw->clip.bottom * (double)runs) * GOLDEN_SHARE, 1) >= share)
            continue;
        if (i * run > next && !has_loops) { /* a loop's reads dwarf what one tile leaves the next */
            struct sums before = player->sums;
            play_tile(player, tiling, i * run - 1);
            player->sums = before;
        }
        for (next = i * run; next < MIN((i + 1) * run, tiling->tile_count); next++) {
            play_tile(player, tiling, next);
            pixels += tiling->tiles[next].pixels;
        }
    }
    return pixels;
}

static void time_pixels(const struct stalls *stalls, enum pi_gpu gpu, struct draw_cost *cost)
{
    for (int i = 0; i < OUTLOOKS; i++) {
        struct steps each = stalls_mean(stalls, i, cost->memory_share);
        cost->shading[gpu][i].pixels = (struct steps){
            cost->groups * each.running, cost->groups * each.reading, cost->groups * each.fetching};
    }
}

/* V3D takes its groups and its share of reads from memory from VC4, which comes first. */
static bool shade_pixels(const struct draw *draw, const struct tiling *tiling, enum pi_gpu gpu,
                         struct draw_cost *cost)
{
    struct routine *routine = &draw->program->fragment[gpu];
    cost->instructions[gpu] = cost->vertex_instructions[gpu];
    bool is_worth_playing = routine->listing.branch_count || (gpu == PI_VC4 && routine->has_reads);
    if (!is_worth_playing || !tiling->tile_count) {
        cost->instructions[gpu] += tiling->pixels * routine->listing.length;
        struct stalls stalls;
        stalls_init(&stalls, &routine->listing);
        stalls_run(&stalls, 0, routine->listing.length);
        time_pixels(&stalls, gpu, cost);
        stalls_finish(&stalls);
        return true;
    }
    struct player player;
    player_init(&player, draw, routine, draw->textures[gpu], gpu);
    double scale = tiling->pixels / play_tiles(&player, tiling);
    cost->instructions[gpu] += scale * player.sums.instructions;
    if (gpu == PI_VC4) {
        for (int i = 0; i < SAMPLER_LIMIT; i++) {
            cost->reads[i] = scale * player.sums.reads[i];
            cost->bytes[i] = scale * player.sums.bytes[i];
        }
        cost->groups = scale * player.sums.groups;
        cost->memory_share = player.sums.memory_reads / fmax(player.sums.group_reads, 1);
    }
    time_pixels(&player.stalls, gpu, cost);
    return player_finish(&player);
}

/* The shader for binning runs for the whole mesh, whatever the scissor: by assumption twice for a
 * vertex, as it is in two rows of cells. The whole shader runs again in each tile, for the
 * triangles that touch it there. No source says whether that overlaps with the tile before, so in
 * the pessimistic case it does not, and a tile's pixels wait for one batch. */
static void time_vertices(const struct draw *draw, const struct tiling *tiling, enum pi_gpu gpu,
                          const double batch[OUTLOOKS], struct draw_cost *cost)
{
    double binning = ceil(2.0 * draw->vertex_count / LANES) * draw->program->binning_lengths[gpu] /
                     draw->program->vertex[gpu].listing.length;
    for (int i = 0; i < OUTLOOKS; i++)
        cost->shading[gpu][i].vertices = (binning + tiling->vertex_batches) * batch[i];
    cost->shading[gpu][PESSIMISTIC].idle = tiling->tile_count * batch[PESSIMISTIC];
}

bool replay(const struct draw *draw, struct draw_cost *cost)
{
    *cost = (struct draw_cost){0};
    AUTO_FREE struct vertex *vertices = xcalloc(draw->vertex_count, sizeof *vertices);
    double batches[PI_GPUS][OUTLOOKS];
    if (!shade_vertices(draw, PI_VC4, vertices, cost, batches[PI_VC4]))
        return false;
    struct tiling tiling;
    tiling_init(&tiling, draw, vertices);
    cost->pixels = tiling.pixels;
    cost->groups = tiling.pixels / LANES;
    cost->vertex_batches = tiling.vertex_batches;
    bool ok = shade_pixels(draw, &tiling, PI_VC4, cost) &&
              shade_vertices(draw, PI_V3D, vertices, cost, batches[PI_V3D]) &&
              shade_pixels(draw, &tiling, PI_V3D, cost);
    for (int gpu = 0; ok && gpu < PI_GPUS; gpu++)
        time_vertices(draw, &tiling, gpu, batches[gpu], cost);
    free(tiling.triangles);
    free(tiling.tiles);
    return ok;
}
