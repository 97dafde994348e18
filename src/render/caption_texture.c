#include "render/caption_texture.h"

#include <stdlib.h>

/* A little short of white, and warm, so that it does not outshine the moon. */
static const double INK[] = {0.94, 0.93, 0.90};
/* However dim the picture, a card in the centre has to be read. */
static const double DIMMEST_CARD = 0.45;

static void drop_pixels(struct caption_texture *texture)
{
    if (texture->id)
        glDeleteTextures(1, &texture->id);
    texture->id = 0;
    texture->box = (struct rect){0};
}

void caption_texture_finish(struct caption_texture *texture)
{
    drop_pixels(texture);
    if (texture->job)
        free(card_job_finish(texture->job).pixels);
    *texture = (struct caption_texture){0};
}

static struct caption_look look_of(const struct caption *caption, struct size canvas)
{
    if (caption_card_kind(caption))
        return (struct caption_look){canvas, caption->cards.shown, caption->cards.version};
    return caption_is_shown(caption) ? (struct caption_look){canvas, NO_CARD, caption->version}
                                     : (struct caption_look){0};
}

static bool look_equal(struct caption_look a, struct caption_look b)
{
    return size_equal(a.canvas, b.canvas) && a.card == b.card && a.version == b.version;
}

static void upload(struct caption_texture *texture, struct caption_look look,
                   const struct lettering *lettering)
{
    drop_pixels(texture);
    texture->look = look;
    struct size size = lettering->box.size;
    struct error ignored; /* if memory is short, the next minute or the next card tries again */
    if (size.width)
        texture->id =
            texture_allocate(size, GL_LUMINANCE_ALPHA, DEPTH_BYTE, (struct sampling){0}, &ignored);
    if (texture->id) {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size.width, size.height, GL_LUMINANCE_ALPHA,
                        GL_UNSIGNED_BYTE, lettering->pixels);
        texture->box = lettering->box;
    }
}

/* Returns whether a card has come that is still wanted. */
static bool collect_card(struct caption_texture *texture, struct caption_look wanted)
{
    if (!texture->job || !card_job_is_done(texture->job))
        return false;
    struct lettering lettering = card_job_finish(texture->job);
    texture->job = NULL;
    bool is_wanted = look_equal(texture->job_look, wanted);
    if (is_wanted)
        upload(texture, wanted, &lettering);
    free(lettering.pixels);
    return is_wanted;
}

/* The old card stays until the new one is drawn, unless it is of another kind. */
static bool update_card(struct caption_texture *texture, const struct caption *caption,
                        struct caption_look wanted, struct size picture)
{
    if (!texture->job && !look_equal(texture->look, wanted)) {
        texture->job = card_job_start(caption->cards.of_kind[wanted.card], wanted.card,
                                      wanted.canvas, picture);
        texture->job_look = wanted;
    }
    if (texture->look.card && texture->look.card != wanted.card) {
        upload(texture, (struct caption_look){0}, &(struct lettering){0});
        return true;
    }
    if (!texture->id || !texture->look.card)
        return false;
    struct rect before = texture->box;
    texture->box =
        card_place(before.size, wanted.card, caption->drift, texture->look.canvas, picture);
    return !rect_equal(texture->box, before);
}

bool caption_texture_update(struct caption_texture *texture, const struct caption *caption,
                            struct size canvas, struct size picture)
{
    struct caption_look wanted = look_of(caption, canvas);
    bool has_new_card = collect_card(texture, wanted);
    if (wanted.card)
        return update_card(texture, caption, wanted, picture) || has_new_card;
    if (look_equal(texture->look, wanted))
        return false;
    struct lettering lettering = {0};
    if (caption_is_shown(caption))
        lettering = lettering_draw(caption, canvas, picture);
    upload(texture, wanted, &lettering);
    free(lettering.pixels);
    return true;
}

bool caption_texture_awaits_card(const struct caption_texture *texture,
                                 const struct caption *caption)
{
    return (texture->look.card || caption_card_kind(caption)) &&
           !look_equal(texture->look, look_of(caption, texture->look.canvas));
}

void caption_texture_draw(const struct caption_texture *texture, const struct gpu *gpu,
                          const struct placement *placement, double brightness)
{
    if (texture->look.card == CENTRE_CARD)
        brightness = fmax(brightness, DIMMEST_CARD);
    else if (texture->look.card == CORNER_CARD) /* nobody asked for it, so it must fade to black */
        brightness = sqrt(brightness);
    glEnable(GL_BLEND);
    glBlendFunc(GL_CONSTANT_COLOR, GL_ONE_MINUS_SRC_ALPHA);
    glBlendColor((float)(brightness * INK[0]), (float)(brightness * INK[1]),
                 (float)(brightness * INK[2]), 1);
    gpu_copy(gpu, texture->id, placement);
    glDisable(GL_BLEND);
}

void caption_texture_draw_over(const struct caption_texture *texture, const struct gpu *gpu,
                               const struct placement *picture, double brightness)
{
    if (!texture->id || !gpu->copy) /* a screen that has had no scene is plain black */
        return;
    struct size canvas = size_rotated(texture->look.canvas, picture->rotation);
    struct rect box = rect_stretched(
        rect_rotated(texture->box, texture->look.canvas, picture->rotation), canvas, picture->size);
    struct placement placement = *picture;
    placement.x += box.x;
    placement.y += picture->size.height - box.y - box.size.height;
    placement.size = box.size;
    caption_texture_draw(texture, gpu, &placement, brightness);
}
