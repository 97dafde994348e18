#include "daemon/config_checks.h"

#include "output/head_choice.h"

static bool is_key(const struct config_setting *setting, const char *name)
{
    return name_equal(setting->key->name, name);
}

static bool has_mode(struct backend *backend, const struct head *head,
                     const struct mode_request *request, struct error *error)
{
    int count;
    const drmModeModeInfo *modes = backend_modes(backend, head, &count);
    for (int i = 0; i < count; i++)
        if (mode_matches(&modes[i], request))
            return true;
    if (!count || !request->size.width)
        return true;
    error_set(error,
              "the screen on %s does not have that mode; choose auto, or one of: ", head->name);
    modes_describe(modes, count, error);
    return false;
}

static bool takes_effect_on(const struct head *head, const struct config_setting *setting,
                            const struct display_configs *displays, struct backend *backend,
                            struct error *error)
{
    if (display_configs_overrule(displays, head->name, setting->key))
        return fail(error,
                    "the screen on %s keeps its own value, from [output %s] in moonpane.conf; "
                    "change or remove it there",
                    head->name, head->name);
    return !is_key(setting, "mode") || has_mode(backend, head, &displays->all.output.mode, error);
}

/* With no screen plugged in, there is nothing to judge a value by. */
static bool check_display(const struct config_setting *setting,
                          const struct display_configs *displays, struct backend *backend,
                          struct error *message)
{
    int wanted = 0;
    int reached = 0;
    for (int i = 0; i < backend->head_count; i++) {
        if (!head_is_wanted(&backend->heads[i], backend, displays))
            continue;
        wanted++;
        reached += takes_effect_on(&backend->heads[i], setting, displays, backend, message);
    }
    if (!is_key(setting, "enabled"))
        return reached || !wanted;
    *message->text = '\0'; /* the key is about the screens that have no section */
    return wanted || displays->all.enabled ||
           fail(message, "that would leave no screen in use; to darken the screen, switch the "
                         "power off instead");
}

/* The file's font may be missing, which is no fault of a new text. Its path must not be told. */
static bool check_caption(const struct config_setting *setting, struct caption_config caption,
                          struct error *error)
{
    if (is_key(setting, "font")) {
        caption.template = "0";
        caption.phase_names = (struct strings){0};
        return !caption.font || caption_config_check(&caption, error);
    }
    if (is_key(setting, "phase-names") && caption.phase_names.count)
        caption.template = "0";
    else if (!is_key(setting, "text"))
        return true;
    struct error private;
    if (caption.font && caption_config_check(&caption, &private))
        return true;
    caption.font = NULL;
    return caption_config_check(&caption, error);
}

bool config_check_draft(const struct config_setting *setting, const struct config *draft,
                        struct backend *backend, struct error *message)
{
    *message->text = '\0';
    if (setting->section == &display_section)
        return check_display(setting, &draft->displays, backend, message);
    return setting->section != &caption_section || check_caption(setting, draft->caption, message);
}
