#include "daemon/config_requests.h"

#include "base/inivalue.h"
#include "base/memory.h"
#include "daemon/config_checks.h"

enum verb { VERB_GET, VERB_SET, VERB_RESET, VERB_TRY, VERB_KEEP, VERB_UNDO };

static const struct {
    const char *name, *arguments;
    int fewest, most;
} verbs[] = {
    [VERB_GET] = {"get", " [SECTION.KEY]", 0, 1},
    [VERB_SET] = {"set", " SECTION.KEY VALUE", 2, ANY_NUMBER},
    [VERB_RESET] = {"reset", " SECTION.KEY", 1, 1},
    [VERB_TRY] = {"try", " SECTION.KEY VALUE", 2, ANY_NUMBER},
    [VERB_KEEP] = {"keep", "", 0, 0},
    [VERB_UNDO] = {"undo", "", 0, 0},
};

/* Returns -1 if the words do not suit it. */
static int identify_verb(const struct request *request, struct error *error)
{
    if (!request->count)
        return VERB_GET;
    int verb = names_find(TABLE(verbs), request->arguments[0], "config command", error);
    int given = request->count - 1;
    if (verb < 0 || (given >= verbs[verb].fewest && given <= verbs[verb].most))
        return verb;
    error_set(error, "usage: config %s%s", verbs[verb].name, verbs[verb].arguments);
    return -1;
}

/* In a list of scenes, each word is a name, or several with commas between. */
static char *join_value(const struct request *request, const struct config_setting *setting,
                        const struct catalogue *catalogue)
{
    bool is_list = setting->key->type == CONFIG_SCENES && request->count > 3;
    struct strings items = {0};
    for (int i = 2; i < request->count; i++) {
        struct strings word = {0};
        if (is_list)
            catalogue_split_names(catalogue, request->arguments[i], &word);
        else
            strings_add(&word, request->arguments[i]);
        for (int j = 0; j < word.count; j++)
            strings_add(&items, word.items[j]);
        strings_finish(&word);
    }
    struct buffer text = {0};
    buffer_add(&text, "", 0);
    for (int i = 0; i < items.count; i++) {
        AUTO_FREE char *item =
            is_list ? inivalue_write(items.items[i], true) : xstrdup(items.items[i]);
        buffer_printf(&text, "%s%s%s", i && is_list ? "," : "", i ? " " : "", item);
    }
    strings_finish(&items);
    return text.data;
}

/* Returns the printed value of the setting's whole, or NULL if the request's is refused. */
static char *judge_value(const struct live_config *live, struct backend *backend,
                         const struct request *request, const struct config_setting *setting,
                         struct error *error)
{
    AUTO_FREE char *typed = join_value(request, setting, &live->player->catalogue);
    struct config draft;
    bool ok = live_config_draft(live, setting, typed, &draft, error) &&
              config_check_draft(setting, &draft, backend, error);
    char *value = ok ? config_setting_value(setting->whole, &draft) : NULL;
    config_finish(&draft);
    if (!ok)
        error_set(error, "%s: %s", setting->name, error->text);
    else if (*error->text)
        server_warn(live->events->server, request->client, error->text);
    return value;
}

static void reply_with(const struct live_config *live, const struct request *request,
                       const struct config_setting *setting)
{
    server_reply(live->events->server, request->client,
                 report_setting(live_config_view(live), setting));
}

static bool end_trial(struct live_config *live, const struct request *request, bool keeps,
                      struct error *error)
{
    const struct config_setting *setting = live->trial.setting;
    if (!setting)
        return fail(error, "no setting is being tried; each is undone by itself after %d seconds",
                    CONFIG_TRIAL_SECONDS);
    if (keeps) {
        live_config_change(live, setting, live->trial.value, request->client);
    } else {
        live_config_end_trial(live);
        reply_with(live, request, setting);
    }
    return true;
}

static bool act_on_setting(struct live_config *live, struct backend *backend,
                           const struct request *request, enum verb verb, struct error *error)
{
    const struct config_setting *setting = config_setting_find(request->arguments[1], error);
    if (!setting)
        return false;
    if (verb == VERB_TRY && !setting->key->needs_confirmation)
        return fail(error, "%s needs no trial; use 'config set'", setting->name);
    bool has_value = verb == VERB_SET || verb == VERB_TRY;
    AUTO_FREE char *value = has_value ? judge_value(live, backend, request, setting, error) : NULL;
    if (has_value && !value)
        return false;
    if (verb == VERB_TRY)
        live_config_try(live, setting, value);
    if (verb == VERB_GET || verb == VERB_TRY)
        reply_with(live, request, setting);
    else
        live_config_change(live, setting, value, request->client);
    return true;
}

/* NULL unless it has settings. */
static const struct config_section *section_named(const char *name)
{
    int count;
    const struct config_setting *settings = config_settings(&count);
    for (int i = 0; i < count; i++)
        if (name_equal(settings[i].section->name, name))
            return settings[i].section;
    return NULL;
}

static bool act(struct live_config *live, struct backend *backend, const struct request *request,
                struct error *error)
{
    int verb = identify_verb(request, error);
    if (verb < 0)
        return false;
    if (verb == VERB_KEEP || verb == VERB_UNDO)
        return end_trial(live, request, verb == VERB_KEEP, error);
    bool has_key = request->count > 1;
    const struct config_section *section = has_key ? section_named(request->arguments[1]) : NULL;
    if (verb != VERB_GET || (has_key && !section))
        return act_on_setting(live, backend, request, verb, error);
    server_reply(live->events->server, request->client,
                 report_settings(live_config_view(live), section));
    return true;
}

void config_request_handle(struct live_config *live, struct backend *backend,
                           const struct request *request)
{
    struct error error;
    if (!act(live, backend, request, &error))
        server_refuse(live->events->server, request->client, error.text);
}

bool config_request_must_wait(const struct live_config *live, const struct request *request)
{
    struct error error;
    bool changes_key = identify_verb(request, &error) > VERB_GET && request->count > 1;
    const struct config_setting *setting =
        changes_key ? config_setting_find(request->arguments[1], &error) : NULL;
    /* Even a question waits, as it may come from one who has seen the new file. */
    return live_config_is_changing(live) ||
           (setting && setting->section == &playlist_section && player_is_busy(live->player));
}
