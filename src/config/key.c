#include "config/key.h"

#include <string.h>

#include "base/inivalue.h"
#include "base/memory.h"
#include "base/parse.h"

const char *config_type_name(enum config_type type)
{
    static const char *const names[] = {
        [CONFIG_SWITCH] = "switch",     [CONFIG_NUMBER] = "number",
        [CONFIG_DURATION] = "duration", [CONFIG_PERCENTAGE] = "percentage",
        [CONFIG_CHOICE] = "choice",     [CONFIG_HOURS] = "hours",
        [CONFIG_SCENES] = "scenes",     [CONFIG_PLACE] = "place",
        [CONFIG_TEXT] = "text"};
    return names[type];
}

char *config_key_whole_name(const struct config_key *key, const char *section)
{
    return xasprintf("%s.%s", section, key->part_of ? key->part_of : key->name);
}

static bool set_percentage(double *field, const char *value, struct error *error)
{
    double share;
    if (!parse_percentage(value, &share, error))
        return false;
    if (share > 0 && share < 0.01 && !strchr(value, '%'))
        return fail(error, "'%s' could be a share or a percentage; write %g%% or %g%%", value,
                    share * 1e4, share * 100);
    *field = share;
    return true;
}

static bool set_quantity(const struct config_key *key, double *field, const char *value,
                         struct error *error)
{
    if (key->choices && name_equal(value, key->choices)) {
        *field = key->word_value;
        return true;
    }
    bool ok = key->type == CONFIG_DURATION ? parse_duration(value, key->min, key->max, field, error)
                                           : parse_number(value, key->min, key->max, field, error);
    if (!ok && key->choices)
        error_append(error, ", or %s", key->choices);
    return ok;
}

bool config_key_set(const struct config_key *key, void *part, const struct config_line *line,
                    struct error *error)
{
    void *field = (char *)part + key->field;
    if (key->set)
        return key->set(field, line, error);
    if (key->type == CONFIG_SWITCH)
        return parse_switch(line->value, field, error);
    if (key->type == CONFIG_PERCENTAGE)
        return set_percentage(field, line->value, error);
    return set_quantity(key, field, line->value, error);
}

static void print_field(const struct config_key *key, const void *field, FILE *out)
{
    const double *number = field;
    if (key->print)
        key->print(field, out);
    else if (key->type == CONFIG_SWITCH)
        fputs(*(const bool *)field ? "yes" : "no", out);
    else if (key->type == CONFIG_PERCENTAGE)
        fprintf(out, "%g%%", *number * 100);
    else if (key->choices && *number == key->word_value)
        fputs(key->choices, out);
    else
        fprintf(out, key->type == CONFIG_DURATION ? "%.9gs" : "%g", *number);
}

char *config_key_value(const struct config_key *key, const void *part)
{
    char *text = NULL;
    size_t length;
    FILE *memory = open_memstream(&text, &length);
    if (!memory)
        abort();
    print_field(key, (const char *)part + key->field, memory);
    fclose(memory);
    return text;
}

void config_key_print(const struct config_key *key, const void *part, const void *usual, FILE *out)
{
    AUTO_FREE char *value = config_key_value(key, part);
    AUTO_FREE char *usual_value =
        usual ? config_key_value(key, usual) : xstrdup(config_key_default(key));
    AUTO_FREE char *written = inivalue_write(value, false);
    if (!key->is_rare || strcmp(value, usual_value) != 0)
        fprintf(out, "%s = %s\n", key->name, written);
}

void config_print_list(const struct strings *items, FILE *out)
{
    for (int i = 0; i < items->count; i++) {
        AUTO_FREE char *item = inivalue_write(items->items[i], true);
        fprintf(out, "%s%s", i ? ", " : "", item);
    }
}
