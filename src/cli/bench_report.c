#include "cli/bench_report.h"

#include <stdio.h>
#include <sys/utsname.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "output/thermometer.h"
#include "system/board.h"

static const char *text_of(const struct bench_report *report, const char *key)
{
    char *text = cJSON_GetStringValue(cJSON_GetObjectItem(report->json, key));
    if (text)
        text_make_message(text);
    return text ? text : "unknown";
}

void bench_report_start(struct bench_report *report, bool as_json, const char *data_folder,
                        struct size size, const char *screen)
{
    *report = (struct bench_report){.as_json = as_json, .json = cJSON_CreateObject()};
    AUTO_FREE char *board = board_name();
    AUTO_FREE char *size_text = xasprintf("%dx%d", size.width, size.height);
    struct utsname system = {0};
    uname(&system);
    estimates_load(&report->estimates, data_folder, board);

    cJSON *json = report->json;
    const cJSON *model = report->estimates.board;
    cJSON_AddStringToObject(json, "renderer", (const char *)glGetString(GL_RENDERER));
    cJSON_AddStringToObject(json, "size", size_text);
    cJSON_AddStringToObject(json, "version", VERSION);
    json_add_text_or_null(json, "machine", board);
    cJSON_AddStringToObject(json, "kernel", system.release);
    cJSON_AddStringToObject(json, "driver", (const char *)glGetString(GL_VERSION));
    cJSON_AddStringToObject(json, "screen", screen);
    json_add_text_or_null(json, "estimates_for", model ? model->string : NULL);
    cJSON_AddObjectToObject(json, "scenes");
    if (!as_json)
        printf("Measured on %s at %s\n%-18s %8s %8s %8s %8s %8s %7s\n", text_of(report, "renderer"),
               size_text, "scene", "mean ms", "median", "worst", "fps", "load ms", "frames");
}

static char *range(double likely, double pessimistic)
{
    return xasprintf("%.1f to %.1f", likely, pessimistic);
}

static void print_row(struct bench_report *report, const char *name, const struct timing *timing,
                      const struct estimate *estimate)
{
    AUTO_FREE char *plain = xstrdup(name);
    text_make_message(plain);
    printf("%-18s %8.2f %8.2f %8.2f %8.1f %8.0f %7d\n", plain, timing->mean, timing->median,
           timing->worst, 1000 / timing->mean, timing->load, timing->frames);
    fflush(stdout);

    struct buffer *row = &report->comparison;
    buffer_printf(row, "  %-16s %-6s %7d", plain, timing->on_planes ? "planes" : "gl",
                  timing->redraws);
    AUTO_FREE char *mean = estimate ? range(estimate->mean, estimate->pessimistic_mean) : NULL;
    AUTO_FREE char *worst = estimate ? range(estimate->worst, estimate->pessimistic_worst) : NULL;
    buffer_printf(row, " %8.1f %13s %9.1f %13s\n", timing->mean, mean ? mean : "-", timing->worst,
                  worst ? worst : "-");
}

void bench_report_add(struct bench_report *report, const struct scene *scene,
                      const struct timing *timing)
{
    struct estimate estimate;
    bool is_known = estimates_find(&report->estimates, scene, timing->on_planes, &estimate);
    if (!report->as_json)
        print_row(report, scene->name, timing, is_known ? &estimate : NULL);
    cJSON *result =
        cJSON_AddObjectToObject(cJSON_GetObjectItem(report->json, "scenes"), scene->name);
    cJSON_AddNumberToObject(result, "mean_ms", timing->mean);
    cJSON_AddNumberToObject(result, "median_ms", timing->median);
    cJSON_AddNumberToObject(result, "worst_ms", timing->worst);
    cJSON_AddNumberToObject(result, "fps", 1000 / timing->mean);
    cJSON_AddNumberToObject(result, "load_ms", timing->load);
    cJSON_AddNumberToObject(result, "frames", timing->frames);
    cJSON_AddBoolToObject(result, "planes", timing->on_planes);
    cJSON_AddNumberToObject(result, "redraws", timing->redraws);
    cJSON_AddNumberToObject(result, "estimated_mean_ms", is_known ? estimate.mean : NAN);
    cJSON_AddNumberToObject(result, "estimated_worst_ms", is_known ? estimate.worst : NAN);
    cJSON_AddNumberToObject(result, "pessimistic_mean_ms",
                            is_known ? estimate.pessimistic_mean : NAN);
    cJSON_AddNumberToObject(result, "pessimistic_worst_ms",
                            is_known ? estimate.pessimistic_worst : NAN);
}

static void print_ending(const struct bench_report *report, double celsius)
{
    if (report->comparison.length && report->estimates.board)
        printf("\nBeside the model's estimates for a %s at 1920x1080%s:\n"
               "  %-16s %-6s %7s %8s %13s %9s %13s\n%s",
               text_of(report, "estimates_for"),
               report->estimates.is_this_board ? "" : ", which this machine is not", "scene",
               "path", "redraws", "mean ms", "estimate", "worst ms", "estimate",
               report->comparison.data);
    printf("\nmoonpane: %s\nMachine:  %s", VERSION, text_of(report, "machine"));
    if (!isnan(celsius))
        printf(", now at %.0f C", celsius);
    printf("\nKernel:   %s\nDriver:   %s\nScreen:   %s\n", text_of(report, "kernel"),
           text_of(report, "driver"), text_of(report, "screen"));
}

void bench_report_finish(struct bench_report *report)
{
    struct thermometer thermometer;
    thermometer_open(&thermometer);
    double celsius = thermometer_read(&thermometer);
    thermometer_close(&thermometer);
    cJSON_AddNumberToObject(report->json, "temperature", celsius);
    if (report->as_json)
        json_print(report->json);
    else
        print_ending(report, celsius);
    cJSON_Delete(report->json);
    estimates_finish(&report->estimates);
    buffer_finish(&report->comparison);
}
