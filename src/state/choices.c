#include "state/choices.h"

#include "base/memory.h"

void choices_copy(struct choices *to, const struct choices *from)
{
    replace_string(&to->held, from->held);
    strings_copy(&to->loop, &from->loop);
    settings_copy(&to->settings, &from->settings);
}

void choices_finish(struct choices *choices)
{
    free(choices->held);
    strings_finish(&choices->loop);
    settings_finish(&choices->settings);
    *choices = (struct choices){0};
}
