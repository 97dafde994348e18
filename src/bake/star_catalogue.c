#include "bake/star_catalogue.h"

#include <string.h>
#include <unistd.h>

#include "bake/table.h"
#include "base/log.h"
#include "base/memory.h"

#define USUAL_CATALOGUE "/usr/share/xplanet/stars/BSC"
#define COLOURS "data/stars/colours.csv"

enum { LAST_NUMBER = 9110 };
/* Mira, R Hydrae, T Coronae Borealis and Chi Cygni are listed at their brightest, but are usually
 * too faint to see. */
static const int FLEETING_STARS[] = {681, 5080, 5958, 7564};

static const double DOUBLE_DEGREES = 0.05;
static const char SPECTRAL_CLASSES[] = "OBAFGKM";
static const double CLASS_WARMTHS[] = {0, 0.08, 0.25, 0.42, 0.58, 0.78, 1};
static const double WHITE = 0.4;

static int read_number(struct table *table)
{
    double number = table_number(table);
    if (!(number >= 1 && number <= LAST_NUMBER))
        table_reject(table, "the catalogue has no star of that number");
    return (int)number;
}

static void read_warmths(double warmths[LAST_NUMBER + 1])
{
    for (int i = 0; i <= LAST_NUMBER; i++)
        warmths[i] = WHITE;
    struct table table = table_open(COLOURS, ",");
    while (table_next(&table)) {
        const char *class = strchr(SPECTRAL_CLASSES, *table_word(&table));
        if (!class || !*class)
            table_reject(&table, "a spectral class is expected");
        while (table_has_field(&table))
            warmths[read_number(&table)] = CLASS_WARMTHS[class - SPECTRAL_CLASSES];
    }
}

static struct table open_catalogue(void)
{
    const char *chosen = getenv("STAR_CATALOGUE");
    const char *path = chosen ? chosen : USUAL_CATALOGUE;
    if (access(path, R_OK) != 0) {
        log_error(
            "cannot read the star catalogue %s. It comes with the package xplanet, which "
            "'make deps' installs. If your copy is elsewhere, set STAR_CATALOGUE to its path.",
            path);
        exit(EXIT_FAILURE);
    }
    return table_open(path, " ");
}

/* The catalogue's columns are padded with spaces. */
static struct table *at_column(struct table *table)
{
    if (table->fields)
        table->fields += strspn(table->fields, " ");
    return table;
}

/* A line holds the declination, the right ascension, the magnitude, a quoted name and a number. */
static struct star read_star(struct table *table, int *number)
{
    double declination = radians(table_number(at_column(table)));
    double ascension = radians(15 * table_number(at_column(table)));
    double magnitude = table_number(at_column(table));
    char *name_end = table->fields ? strrchr(table->fields, '"') : NULL;
    if (!name_end)
        table_reject(table, "a name in quotes is expected");
    table->fields = name_end + 1;
    *number = read_number(at_column(table));
    return (struct star){
        .direction = {cos(declination) * cos(ascension), cos(declination) * sin(ascension),
                      sin(declination)},
        .magnitude = magnitude,
    };
}

static struct star *find_companion(struct star *stars, int count, const struct star *star)
{
    double least_cosine = cos(radians(DOUBLE_DEGREES));
    for (int i = 0; i < count; i++) {
        const double *a = stars[i].direction;
        const double *b = star->direction;
        if (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] > least_cosine)
            return &stars[i];
    }
    return NULL;
}

static bool is_fleeting(int number)
{
    for (int i = 0; i < COUNT(FLEETING_STARS); i++)
        if (FLEETING_STARS[i] == number)
            return true;
    return false;
}

static double combined_magnitude(double one, double other)
{
    return -2.5 * log10(pow(10, -0.4 * one) + pow(10, -0.4 * other));
}

struct star *star_catalogue_read(double faintest, int *count)
{
    AUTO_FREE double *warmths = xcalloc(LAST_NUMBER + 1, sizeof(double));
    read_warmths(warmths);
    struct star *stars = NULL;
    *count = 0;
    struct table table = open_catalogue();
    while (table_next(&table)) {
        int number;
        struct star star = read_star(&table, &number);
        if (star.magnitude > faintest || is_fleeting(number))
            continue;
        star.warmth = warmths[number];
        struct star *companion = find_companion(stars, *count, &star);
        if (companion)
            companion->magnitude = combined_magnitude(companion->magnitude, star.magnitude);
        else
            *APPEND(stars, *count) = star;
    }
    if (!*count)
        table_reject(&table, "there are no stars in the catalogue");
    return stars;
}
