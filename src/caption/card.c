#include "caption/card.h"

#include <pthread.h>
#include <qrencode.h>

#include "base/memory.h"
#include "caption/line.h"

/* Lengths are in sides of the tile, which is the light square that holds the QR code. */
static const double PADDING = 0.13, TEXT_WIDTH = 1.25, TEXT_HEIGHT = 0.86;
static const double CARD_RADIUS = 0.14, TILE_RADIUS = 0.05, RIM = 0.004;

static const struct {
    double em, baseline, grey;
} styles[CARD_LINE_COUNT] = {[CARD_TITLE] = {0.105, 0.14, 0.80},
                             [CARD_CODE] = {0.33, 0.50, 1},
                             [CARD_HINT] = {0.085, 0.68, 0.66},
                             [CARD_ADDRESS] = {0.085, 0.80, 0.86}};

static const double CARD_GREY = 0.05, RIM_GREY = 0.2, TILE_GREY = 0.93, OPACITY = 0.95;

/* The tile's share of the picture's shorter side. A small screen gives it more, as far as the card
 * fits, so that the words and the QR code keep enough pixels. */
static const double TILE_SHARE = 0.38, SMALL_TILE_PIXELS = 240, LARGEST_CARD = 0.95;
static const double WIDE_ASPECT = 1.2; /* from which the text is beside the tile, and not below */

enum { LEAST_QUIET_MODULES = 5 }; /* round the QR code, on both sides together */

struct box {
    double x, y, width, height;
};

struct layout {
    struct box card, tile, text;
    bool is_text_centred;
    struct em unit; /* the tile's side, in pixels of the canvas */
};

static struct layout lay_out(struct size canvas, struct size picture)
{
    struct layout layout = {
        .card = {0, 0, 1 + TEXT_WIDTH + 3 * PADDING, 1 + 2 * PADDING},
        .tile = {PADDING, PADDING, 1, 1},
        .text = {1 + 2 * PADDING, PADDING + (1 - TEXT_HEIGHT) / 2, TEXT_WIDTH, TEXT_HEIGHT}};
    if (picture.width < WIDE_ASPECT * picture.height) {
        double width = TEXT_WIDTH + 2 * PADDING;
        double margin = (width - 1) / 2;
        layout =
            (struct layout){.card = {0, 0, width, margin + 1 + TEXT_HEIGHT + 2 * PADDING},
                            .tile = {margin, margin, 1, 1},
                            .text = {PADDING, margin + 1 + PADDING / 2, TEXT_WIDTH, TEXT_HEIGHT},
                            .is_text_centred = true};
    }
    double fitting = fmin(picture.width / layout.card.width, picture.height / layout.card.height);
    double wanted = fmax(TILE_SHARE * MIN(picture.width, picture.height), SMALL_TILE_PIXELS);
    double side = fmin(wanted, LARGEST_CARD * fitting);
    layout.unit =
        (struct em){side * canvas.width / picture.width, side * canvas.height / picture.height};
    return layout;
}

/* How much of a pixel lies inside a box with round corners, less `inset` all round. */
static double cover(const struct layout *layout, struct box box, double radius, double inset, int x,
                    int y)
{
    struct em unit = layout->unit;
    double across = fabs((x + 0.5) / unit.width - box.x - box.width / 2) - box.width / 2 + radius;
    double down = fabs((y + 0.5) / unit.height - box.y - box.height / 2) - box.height / 2 + radius;
    double outside = (across > 0 && down > 0 ? hypot(across, down) : MAX(across, down)) - radius;
    double share = 0.5 - (outside + inset) * unit.height;
    return MAX(0, MIN(1, share));
}

/* Every module is the same whole number of pixels. Returns -1 for a pixel beside the code. */
static int module_at(int pixel, double tile_start, double tile_side, int modules)
{
    int side = MAX(1, (int)(tile_side / (modules + LEAST_QUIET_MODULES)));
    int offset = pixel - (int)(tile_start * tile_side + (tile_side - side * modules) / 2 + 0.5);
    return offset >= 0 && offset < side * modules ? offset / side : -1;
}

static bool is_dark(const QRcode *code, const struct layout *layout, int x, int y)
{
    int column = module_at(x, layout->tile.x, layout->unit.width, code->width);
    int row = module_at(y, layout->tile.y, layout->unit.height, code->width);
    return column >= 0 && row >= 0 && (code->data[row * code->width + column] & 1);
}

static uint8_t *pixel_at(const struct lettering *lettering, int x, int y)
{
    struct size size = lettering->box.size;
    return lettering->pixels + 2 * ((size_t)(size.height - 1 - y) * size.width + x);
}

/* Lays grey over a pixel. */
static void paint(uint8_t *pixel, double grey, double share)
{
    pixel[0] = (uint8_t)(mix(pixel[0], UINT8_MAX * grey, share) + 0.5);
    pixel[1] = (uint8_t)(mix(pixel[1], UINT8_MAX, share) + 0.5);
}

static void draw_shapes(const struct lettering *lettering, const struct layout *layout,
                        const QRcode *code)
{
    for (int y = 0; y < lettering->box.size.height; y++) {
        for (int x = 0; x < lettering->box.size.width; x++) {
            uint8_t *pixel = pixel_at(lettering, x, y);
            paint(pixel,
                  mix(RIM_GREY, CARD_GREY, cover(layout, layout->card, CARD_RADIUS, RIM, x, y)),
                  OPACITY * cover(layout, layout->card, CARD_RADIUS, 0, x, y));
            double tile = cover(layout, layout->tile, TILE_RADIUS, 0, x, y);
            if (tile > 0 && code)
                paint(pixel, is_dark(code, layout, x, y) ? 0 : TILE_GREY, tile);
        }
    }
}

static void draw_line(const struct lettering *lettering, const struct layout *layout,
                      struct font *font, const char *text, enum card_line line)
{
    struct em unit = layout->unit;
    struct em em = {styles[line].em * unit.width, styles[line].em * unit.height};
    double room = layout->text.width * unit.width;
    double width = line_width(font, text, em);
    double fit = width > room ? room / width : 1;
    double indent = layout->is_text_centred ? (room - fit * width) / 2 : 0;
    struct size size = lettering->box.size;
    AUTO_FREE uint8_t *ink = xcalloc(size.width, size.height);
    line_draw(font, text, (struct em){fit * em.width, fit * em.height},
              (int)lround(layout->text.x * unit.width + indent),
              (int)lround((layout->text.y + styles[line].baseline) * unit.height),
              &(struct coverage){size, ink});
    for (int y = 0; y < size.height; y++)
        for (int x = 0; x < size.width; x++)
            if (ink[y * size.width + x])
                paint(pixel_at(lettering, x, y), styles[line].grey,
                      (double)ink[y * size.width + x] / UINT8_MAX);
}

struct lettering card_draw(const struct card *card, struct size canvas, struct size picture)
{
    struct layout layout = lay_out(canvas, picture);
    struct size size = {(int)ceil(layout.card.width * layout.unit.width),
                        (int)ceil(layout.card.height * layout.unit.height)};
    struct lettering lettering = {
        {(canvas.width - size.width) / 2, (canvas.height - size.height) / 2, size},
        xcalloc((size_t)size.width * size.height, 2)};
    QRcode *code = QRcode_encodeString8bit(card->link, 0, QR_ECLEVEL_M);
    draw_shapes(&lettering, &layout, code);
    QRcode_free(code);
    struct font *font = font_open(DEFAULT_FONT, &(struct error){""});
    for (int i = 0; font && i < CARD_LINE_COUNT; i++)
        draw_line(&lettering, &layout, font, card->lines[i], i);
    font_close(font);
    return lettering;
}

struct card_job {
    struct card card;
    struct size canvas, picture;
    struct lettering result; /* empty if no thread could be started */
    pthread_t thread;
    bool has_thread; /* that has not been joined */
};

static void *run(void *context)
{
    struct card_job *job = context;
    job->result = card_draw(&job->card, job->canvas, job->picture);
    return NULL;
}

struct card_job *card_job_start(const struct card *card, struct size canvas, struct size picture)
{
    struct card_job *job = xcalloc(1, sizeof *job);
    *job = (struct card_job){.card = *card, .canvas = canvas, .picture = picture};
    job->has_thread = pthread_create(&job->thread, NULL, run, job) == 0;
    return job;
}

bool card_job_is_done(struct card_job *job)
{
    job->has_thread = job->has_thread && pthread_tryjoin_np(job->thread, NULL) != 0;
    return !job->has_thread;
}

struct lettering card_job_finish(struct card_job *job)
{
    if (job->has_thread)
        pthread_join(job->thread, NULL);
    struct lettering result = job->result;
    free(job);
    return result;
}
