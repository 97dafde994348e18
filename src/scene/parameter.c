#include "scene/parameter.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/parse.h"

static const char *const type_names[] = {
    [PARAMETER_NUMBER] = "number", [PARAMETER_INTEGER] = "integer", [PARAMETER_ANGLE] = "angle",
    [PARAMETER_COLOUR] = "colour", [PARAMETER_SWITCH] = "switch",   [PARAMETER_CHOICE] = "choice",
    [PARAMETER_VEC2] = "vec2",     [PARAMETER_VEC3] = "vec3",       [PARAMETER_VEC4] = "vec4",
};

const char *parameter_type_name(enum parameter_type type)
{
    return type_names[type];
}

bool parameter_type_parse(const char *text, enum parameter_type *type, struct error *error)
{
    int index = name_equal(text, "color") ? PARAMETER_COLOUR
                                          : names_find(TABLE(type_names), text, "type", error);
    if (index >= 0)
        *type = index;
    return index >= 0;
}

const char *parameter_landscape(const struct parameter *parameter, int choice)
{
    int index = choice - (parameter->choices.count - parameter->landscapes.count);
    return index >= 0 && index < parameter->landscapes.count ? parameter->landscapes.items[index]
                                                             : NULL;
}

bool parameter_compiles_apart(const struct parameter *parameter, int choice, int other)
{
    return choice != other && !parameter->is_choice_uniform;
}

bool parameter_has_range(const struct parameter *parameter)
{
    return parameter->type == PARAMETER_NUMBER || parameter->type == PARAMETER_INTEGER ||
           parameter->type == PARAMETER_ANGLE;
}

int parameter_size(const struct parameter *parameter)
{
    if (parameter->type >= PARAMETER_VEC2)
        return 2 + (int)parameter->type - PARAMETER_VEC2;
    return parameter->type == PARAMETER_COLOUR ? 3 : 1;
}

static bool parse_vector(const char *text, int size, double numbers[VALUE_NUMBERS],
                         struct error *error)
{
    if (*text == '#' && size >= 3) {
        numbers[3] = size == 4;
        return parse_colour(text, numbers, error);
    }
    return parse_numbers(text, size, -NUMBER_LIMIT, NUMBER_LIMIT, numbers, error);
}

static bool parse_by_type(const struct parameter *parameter, const char *text,
                          double numbers[VALUE_NUMBERS], struct error *error)
{
    int whole = 0;
    bool on = false;
    bool ok = false;
    switch (parameter->type) {
    case PARAMETER_NUMBER:
        return parse_number(text, parameter->low, parameter->high, numbers, error);
    case PARAMETER_ANGLE:
        return parse_angle(text, parameter->low, parameter->high, numbers, error);
    case PARAMETER_COLOUR:
        return parse_colour(text, numbers, error);
    case PARAMETER_INTEGER:
        ok = parse_integer(text, (int)parameter->low, (int)parameter->high, &whole, error);
        numbers[0] = whole;
        break;
    case PARAMETER_SWITCH:
        ok = parse_switch(text, &on, error);
        numbers[0] = on;
        break;
    case PARAMETER_VEC2:
    case PARAMETER_VEC3:
    case PARAMETER_VEC4:
        return parse_vector(text, parameter_size(parameter), numbers, error);
    case PARAMETER_CHOICE:
        break;
    }
    return ok;
}

bool parameter_parse(const struct parameter *parameter, const char *text, struct value *value,
                     struct error *error)
{
    const struct strings *choices = &parameter->choices;
    struct value parsed = {
        .choice = names_find(NAMES(choices->items, choices->count), text, parameter->name, error)};
    if (parsed.choice == NO_CHOICE) {
        if (parameter->type == PARAMETER_CHOICE)
            return false;
        if (!parse_by_type(parameter, text, parsed.numbers, error)) {
            for (int i = 0; i < choices->count; i++)
                error_append(error, ", or '%s'", choices->items[i]);
            return fail(error, "%s: %s", parameter->name, error->text);
        }
    }
    *value = parsed;
    return true;
}

void parameter_format(const struct parameter *parameter, const struct value *value,
                      char text[VALUE_TEXT_SIZE])
{
    const double *numbers = value->numbers;
    if (value->choice != NO_CHOICE)
        snprintf(text, VALUE_TEXT_SIZE, "%s", parameter->choices.items[value->choice]);
    else if (parameter->type == PARAMETER_COLOUR)
        snprintf(text, VALUE_TEXT_SIZE, "#%02lx%02lx%02lx", lround(numbers[0] * 255),
                 lround(numbers[1] * 255), lround(numbers[2] * 255));
    else if (parameter->type == PARAMETER_SWITCH)
        snprintf(text, VALUE_TEXT_SIZE, "%s", numbers[0] != 0 ? "yes" : "no");
    else
        for (int i = 0, length = 0; i < parameter_size(parameter); i++)
            length += snprintf(text + length, VALUE_TEXT_SIZE - length, "%s%.10g", i ? "," : "",
                               numbers[i]);
}

void parameter_finish(struct parameter *parameter)
{
    free(parameter->name);
    free(parameter->help);
    strings_finish(&parameter->choices);
    strings_finish(&parameter->landscapes);
}
