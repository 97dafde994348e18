/* A scene's parameters: what values they take, and reading and writing those as text. */
#pragma once

#include "base/names.h"
#include "weather/weather.h"

enum parameter_type {
    PARAMETER_NUMBER,
    PARAMETER_INTEGER,
    PARAMETER_ANGLE, /* degrees; eased the short way round */
    PARAMETER_COLOUR,
    PARAMETER_SWITCH,
    PARAMETER_CHOICE,
    PARAMETER_VEC2,
    PARAMETER_VEC3,
    PARAMETER_VEC4,
};

enum { NO_CHOICE = -1, NO_PARAMETER = -1, VALUE_NUMBERS = 4, NUMBER_LIMIT = 1000000000 };

struct value {
    int choice;                    /* an index into the parameter's choices, or NO_CHOICE */
    double numbers[VALUE_NUMBERS]; /* as many as parameter_size says, then zeros */
    bool is_set;                   /* by the user, even if to the default */
};

/* How a parameter follows the weather, until the user sets it. */
struct weather_link {
    bool is_linked;
    enum weather_quantity quantity;
    double low, high; /* of the quantity, at the two ends of the parameter's range */
    /* For wind-from, which way the picture faces: a parameter's index, or else NO_PARAMETER and the
     * index of a word in scene/weather.h. */
    int facing_parameter, facing_word;
};

struct parameter {
    char *name, *help;
    enum parameter_type type;
    double low, high;
    struct strings choices; /* words that it takes, beside or instead of numbers */
    bool takes_landscapes;
    bool is_choice_uniform;    /* shaders read the word's place in that list, and get no macro */
    struct strings landscapes; /* the paths of those that its last choices stand for */
    struct value initial;
    struct weather_link weather;
    unsigned overrides; /* a bit for each weather_quantity that its shaders ignore once it is set */
};

enum { VALUE_TEXT_SIZE = 256 }; /* a choice may be a file's name */

const char *parameter_type_name(enum parameter_type type);
bool parameter_type_parse(const char *text, enum parameter_type *type, struct error *error);

bool parameter_parse(const struct parameter *parameter, const char *text, struct value *value,
                     struct error *error);
void parameter_format(const struct parameter *parameter, const struct value *value,
                      char text[VALUE_TEXT_SIZE]);
/* The path of the landscape that a choice stands for, or NULL. */
const char *parameter_landscape(const struct parameter *parameter, int choice);
/* Whether the two values need different shaders. */
bool parameter_compiles_apart(const struct parameter *parameter, int choice, int other);
static inline bool parameter_can_follow_weather(const struct parameter *parameter)
{
    return parameter->weather.is_linked || parameter->overrides;
}

bool parameter_has_range(const struct parameter *parameter);
int parameter_size(const struct parameter *parameter);
void parameter_finish(struct parameter *parameter);
