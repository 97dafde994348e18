#include "bake/moon_globe.h"

/* A parallel lies at sin(latitude) / (1 + POLAR_FAVOUR cos(latitude)), from -1 to 1. */
static const double POLAR_FAVOUR = 0.14;

static double dot(struct place a, struct place b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

struct place place_at(double latitude, double longitude)
{
    double girth = cos(radians(latitude));
    return (struct place){girth * cos(radians(longitude)), girth * sin(radians(longitude)),
                          sin(radians(latitude))};
}

/* Where a row crosses longitude 0. */
static struct place place_of_row(int row)
{
    static struct place meridian[MOON_MAP_ROWS];
    if (meridian[row].x == 0) {
        double level = 1 - (2.0 * row + 1) / MOON_MAP_ROWS;
        double lean = atan(level * POLAR_FAVOUR);
        meridian[row] = place_at(degrees(lean + asin(level * cos(lean))), 0);
    }
    return meridian[row];
}

struct place place_of_texel(int column, int row)
{
    static struct place equator[MOON_MAP_COLUMNS];
    if (equator[column].x == 0)
        equator[column] = place_at(0, ((column + 0.5) / MOON_MAP_COLUMNS - 0.5) * MOON_MAP_DEGREES);
    struct place middle = place_of_row(row);
    return (struct place){middle.x * equator[column].x, middle.x * equator[column].y, middle.z};
}

double place_distance(struct place a, struct place b)
{
    struct place gap = {a.x - b.x, a.y - b.y, a.z - b.z};
    return MOON_RADIUS * sqrt(dot(gap, gap));
}

static struct place east_of(struct place place)
{
    double girth = sqrt(place.x * place.x + place.y * place.y);
    return (struct place){-place.y / girth, place.x / girth, 0};
}

static struct place north_of(struct place place)
{
    struct place east = east_of(place);
    return (struct place){-place.z * east.y, place.z * east.x, place.x * east.y - place.y * east.x};
}

struct point place_offset(struct place origin, struct place place)
{
    return (struct point){MOON_RADIUS * dot(place, east_of(origin)),
                          MOON_RADIUS * dot(place, north_of(origin))};
}

struct point chart_point(struct place place)
{
    double scale = MOON_RADIUS * sqrt(2 / (1 + place.x));
    return (struct point){scale * place.y, scale * place.z};
}

struct place chart_place(struct point point)
{
    double x = point.x / MOON_RADIUS;
    double y = point.y / MOON_RADIUS;
    double stretch = sqrt(1 - (x * x + y * y) / 4);
    return (struct place){1 - (x * x + y * y) / 2, x * stretch, y * stretch};
}

static int row_of(double latitude)
{
    latitude = clamp(latitude, -M_PI / 2, M_PI / 2);
    double row = (1 - sin(latitude) / (1 + POLAR_FAVOUR * cos(latitude))) / 2 * MOON_MAP.height;
    return MIN((int)row, MOON_MAP.height - 1);
}

static int column_of(double longitude)
{
    double column = (degrees(longitude) / MOON_MAP_DEGREES + 0.5) * MOON_MAP.width;
    return (int)clamp(column, 0, MOON_MAP.width - 1);
}

struct cap cap_around(struct place centre, double reach)
{
    return (struct cap){
        .centre = centre,
        .east = east_of(centre),
        .north = north_of(centre),
        .reach = reach,
        .longitude = atan2(centre.y, centre.x),
        .row = row_of(asin(centre.z) + reach / MOON_RADIUS) - 1,
        .last_row = row_of(asin(centre.z) - reach / MOON_RADIUS),
    };
}

static void start_row(struct cap *cap)
{
    double z = place_of_row(++cap->row).z;
    double girths = sqrt((1 - z * z) * (1 - cap->centre.z * cap->centre.z));
    double cosine = (cos(cap->reach / MOON_RADIUS) - z * cap->centre.z) / girths;
    double half_width = cosine > -1 ? acos(fmin(cosine, 1)) : 2 * M_PI;
    cap->column = column_of(cap->longitude - half_width);
    cap->last_column = column_of(cap->longitude + half_width);
}

bool cap_next(struct cap *cap)
{
    do {
        if (cap->column++ == cap->last_column) {
            if (cap->row == cap->last_row)
                return false;
            start_row(cap);
        }
        cap->place = place_of_texel(cap->column, cap->row);
        cap->distance = place_distance(cap->place, cap->centre);
    } while (cap->distance >= cap->reach);
    cap->index = cap->row * MOON_MAP.width + cap->column;
    cap->offset = (struct point){MOON_RADIUS * dot(cap->place, cap->east),
                                 MOON_RADIUS * dot(cap->place, cap->north)};
    return true;
}
