/* The configuration as text. */
#include "config/config.h"

#include "base/inivalue.h"
#include "base/memory.h"

static void print_value(FILE *out, const char *before, const char *value, bool is_item)
{
    AUTO_FREE char *written = inivalue_write(value, is_item);
    fprintf(out, "%s%s", before, written);
}

static void print_settings(const struct settings *settings, FILE *out)
{
    for (int i = 0; i < settings->count; i++) {
        const struct setting *setting = &settings->items[i];
        if (i == 0 || !name_equal(setting->scene, setting[-1].scene)) {
            print_value(out, "[scene ", setting->scene, false);
            fprintf(out, "]\n");
        }
        fprintf(out, "%s", setting->key);
        print_value(out, " = ", setting->value, false);
        fprintf(out, "\n");
    }
}

static void print_or_auto(FILE *out, const char *key, double value, bool is_auto)
{
    if (is_auto)
        fprintf(out, "%s = auto\n", key);
    else
        fprintf(out, "%s = %g\n", key, value);
}

static void print_display(const struct display_config *display, FILE *out)
{
    const struct mode_request *mode = &display->mode;
    fprintf(out, "mode = ");
    if (mode->size.width)
        fprintf(out, "%dx%d", mode->size.width, mode->size.height);
    if (mode->refresh != 0)
        fprintf(out, "@%g", mode->refresh);
    fprintf(out, "%s\n", mode->size.width ? "" : "auto");
    print_or_auto(out, "rotate", display->rotation, display->rotation == ROTATE_AUTO);
    fprintf(out, "fps = %g\n", display->fps);
    print_or_auto(out, "scale", display->scale, display->scale == SCALE_AUTO);
}

void config_print(const struct config *config, FILE *out)
{
    fprintf(out, "[display]\n");
    print_display(&config->display, out);
    if (!config->display.enabled)
        fprintf(out, "enabled = no\n");
    for (int i = 0; i < config->output_count; i++) {
        struct display_config display = config_for_output(config, config->outputs[i].name);
        fprintf(out, "[output %s]\nenabled = %s\n", config->outputs[i].name,
                display.enabled ? "yes" : "no");
        print_display(&display, out);
    }
    fprintf(out, "[playlist]\nscenes =");
    for (int i = 0; i < config->playlist.count; i++)
        print_value(out, i ? ", " : " ", config->playlist.items[i], true);
    fprintf(out, "\nduration = %.9gs\nfade = %gs\n", config->duration, config->fade);
    if (isfinite(config->restart_after))
        fprintf(out, "restart-after = %.9gs\n", config->restart_after);
    else
        fprintf(out, "restart-after = never\n");
    if (config->place.source == PLACE_CONFIGURED)
        fprintf(out, "[location]\nlatitude = %.6f\nlongitude = %.6f\n",
                config->place.location.latitude, config->place.location.longitude);
    AUTO_FREE char *schedule = config_schedule_summary(config);
    fprintf(out, "[schedule]\n%s", schedule);
    print_settings(&config->settings, out);
}

char *config_playlist_summary(const struct config *config)
{
    struct buffer text = {0};
    buffer_printf(&text, "scenes =");
    for (int i = 0; i < config->playlist_as_written.count; i++)
        buffer_printf(&text, "%s %s", i ? "," : "", config->playlist_as_written.items[i]);
    buffer_printf(&text, "\nduration = %.9gs\n", config->duration);
    return text.data;
}

char *config_schedule_summary(const struct config *config)
{
    const struct schedule *schedule = &config->schedule;
    struct buffer text = {0};
    buffer_printf(&text, "off = ");
    hours_format(&schedule->off, &text);
    buffer_printf(&text, "\ndim = ");
    hours_format(&schedule->dim, &text);
    buffer_printf(&text, "\ndim-brightness = %g%%\ncec = %s\n", schedule->dim_brightness * 100,
                  schedule->cec ? "yes" : "no");
    return text.data;
}
