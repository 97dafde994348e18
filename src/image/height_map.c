#include "image/height_map.h"

#include "base/memory.h"

static const double HALF_SCALE_TANGENT = 0.25;

static uint8_t encoded(double tangent)
{
    return (uint8_t)(128 + 127.5 * tangent / (fabs(tangent) + HALF_SCALE_TANGENT));
}

/* The ground curves away, so what is far off stands lower. */
static double elevation(const struct height_map_row *row, int from, int to)
{
    double distance = abs(to - from) * row->east_step;
    return (row->heights[to] - row->heights[from]) / distance - distance / 2;
}

/* Walks away from one end, keeping a stack of the passed summits that can still be a later texel's
 * horizon. A texel lies between its own height and the next to the east. */
static void encode_horizons(const struct height_map_row *row, enum height_map_channel channel,
                            uint8_t *texels)
{
    bool eastern = channel == HEIGHT_MAP_EAST_HORIZON;
    AUTO_FREE int *summits = xcalloc(row->width, sizeof *summits);
    int count = 1;
    summits[0] = eastern ? row->width - 1 : 0;
    texels[(row->width - 1) * HEIGHT_MAP_CHANNELS + channel] = encoded(0);
    for (int i = 1; i < row->width; i++) {
        int x = eastern ? row->width - 1 - i : i;
        double highest = elevation(row, x, summits[count - 1]);
        for (; count > 1; count--) {
            double behind = elevation(row, x, summits[count - 2]);
            if (behind < highest)
                break;
            highest = behind;
        }
        texels[(eastern ? x : x - 1) * HEIGHT_MAP_CHANNELS + channel] = encoded(highest);
        summits[count++] = x;
    }
}

void height_map_encode(const struct height_map_row *row, uint8_t *texels)
{
    for (int x = 0; x < row->width; x++) {
        uint8_t *texel = texels + x * HEIGHT_MAP_CHANNELS;
        double here = row->heights[x];
        texel[HEIGHT_MAP_EAST_SLOPE] =
            encoded((row->heights[(x + 1) % row->width] - here) / row->east_step);
        texel[HEIGHT_MAP_NORTH_SLOPE] =
            encoded((row->heights_to_north[x] - here) / row->north_step);
    }
    encode_horizons(row, HEIGHT_MAP_EAST_HORIZON, texels);
    encode_horizons(row, HEIGHT_MAP_WEST_HORIZON, texels);
}
