#include "caption/card.h"

#include <pthread.h>
#include <qrencode.h>

#include "base/memory.h"

/* Lengths are in sides of the tile. */
static const double RIM = 0.004, CARD_GREY = 0.05, RIM_GREY = 0.2;

/* A card in the corner may stay for hours, so it is fainter. Its QR code has less error correction,
 * which a screen does not need, and so larger modules. */
static const struct style {
    double card_radius, tile_radius, tile_grey, opacity;
    QRecLevel correction;
} styles[CARD_KIND_COUNT] = {[CORNER_CARD] = {0.11, 0.04, 0.80, 0.80, QR_ECLEVEL_L},
                             [CENTRE_CARD] = {0.14, 0.05, 0.93, 0.95, QR_ECLEVEL_M}};

enum { LEAST_QUIET_MODULES = 5 }; /* round the QR code, on both sides together */

struct drawing {
    const struct style *style;
    struct card_layout layout;
    struct em unit; /* the tile's side, in pixels of the canvas */
    struct lettering lettering;
};

/* How much of a pixel lies inside a box with round corners, less `inset` all round. */
static double cover(struct em unit, struct card_box box, double radius, double inset, int x, int y)
{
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

static bool is_dark(const QRcode *code, const struct drawing *drawing, int x, int y)
{
    int column = module_at(x, drawing->layout.tile.x, drawing->unit.width, code->width);
    int row = module_at(y, drawing->layout.tile.y, drawing->unit.height, code->width);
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

static void draw_shapes(const struct drawing *drawing, const QRcode *code)
{
    const struct card_layout *layout = &drawing->layout;
    const struct style *style = drawing->style;
    struct em unit = drawing->unit;
    for (int y = 0; y < drawing->lettering.box.size.height; y++) {
        for (int x = 0; x < drawing->lettering.box.size.width; x++) {
            uint8_t *pixel = pixel_at(&drawing->lettering, x, y);
            double inside_rim = cover(unit, layout->card, style->card_radius, RIM, x, y);
            paint(pixel, mix(RIM_GREY, CARD_GREY, inside_rim),
                  style->opacity * cover(unit, layout->card, style->card_radius, 0, x, y));
            double tile = cover(unit, layout->tile, style->tile_radius, 0, x, y);
            if (tile > 0 && code)
                paint(pixel, is_dark(code, drawing, x, y) ? 0 : style->tile_grey, tile);
        }
    }
}

static void draw_row(const struct drawing *drawing, const struct card_row *row)
{
    struct em unit = drawing->unit;
    struct size size = drawing->lettering.box.size;
    AUTO_FREE uint8_t *ink = xcalloc(size.width, size.height);
    line_draw(row->font, row->text, (struct em){row->em * unit.width, row->em * unit.height},
              (int)lround(row->x * unit.width), (int)lround(row->baseline * unit.height),
              &(struct coverage){size, ink});
    for (int y = 0; y < size.height; y++)
        for (int x = 0; x < size.width; x++)
            if (ink[y * size.width + x])
                paint(pixel_at(&drawing->lettering, x, y), row->grey,
                      (double)ink[y * size.width + x] / UINT8_MAX);
}

struct rect card_place(struct size size, enum card_kind kind, const double drift[2],
                       struct size canvas, struct size picture)
{
    /* The bottom left, since the moon of the default scene keeps to the upper right. */
    if (kind == CORNER_CARD)
        return lettering_place(size, (struct position){0, 2}, drift, canvas, picture);
    return (struct rect){(canvas.width - size.width) / 2, (canvas.height - size.height) / 2, size};
}

struct lettering card_draw(const struct card *card, enum card_kind kind, struct size canvas,
                           struct size picture)
{
    struct error ignored; /* with no font, the QR code is still of use */
    struct font *font = font_open(DEFAULT_FONT, &ignored);
    struct font *fixed = kind == CORNER_CARD ? font_open("monospace", &ignored) : NULL;
    struct drawing drawing = {.style = &styles[kind],
                              .layout = kind == CORNER_CARD
                                            ? card_layout_corner(card, font, fixed, picture)
                                            : card_layout_centre(card, font, picture)};
    const struct card_layout *layout = &drawing.layout;
    drawing.unit = (struct em){layout->side * canvas.width / picture.width,
                               layout->side * canvas.height / picture.height};
    struct size size = {(int)ceil(layout->card.width * drawing.unit.width),
                        (int)ceil(layout->card.height * drawing.unit.height)};
    drawing.lettering =
        (struct lettering){{.size = size}, xcalloc((size_t)size.width * size.height, 2)};
    QRcode *code =
        *card->link ? QRcode_encodeString8bit(card->link, 0, drawing.style->correction) : NULL;
    draw_shapes(&drawing, code);
    QRcode_free(code);
    for (int i = 0; i < layout->row_count; i++)
        draw_row(&drawing, &layout->rows[i]);
    font_close(fixed);
    font_close(font);
    return drawing.lettering;
}

struct card_job {
    struct card card;
    enum card_kind kind;
    struct size canvas, picture;
    struct lettering result; /* empty if no thread could be started */
    pthread_t thread;
    bool has_thread; /* that has not been joined */
};

static void *run(void *context)
{
    struct card_job *job = context;
    job->result = card_draw(&job->card, job->kind, job->canvas, job->picture);
    return NULL;
}

struct card_job *card_job_start(const struct card *card, enum card_kind kind, struct size canvas,
                                struct size picture)
{
    struct card_job *job = xcalloc(1, sizeof *job);
    *job = (struct card_job){.card = *card, .kind = kind, .canvas = canvas, .picture = picture};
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
