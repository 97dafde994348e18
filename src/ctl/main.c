/* moonpanectl: sends one command to the daemon, and prints the reply. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/json.h"
#include "base/log.h"
#include "base/memory.h"
#include "base/options.h"
#include "base/text.h"
#include "client/connection.h"
#include "ctl/add.h"
#include "ctl/help.h"
#include "ctl/print.h"
#include "ctl/replay.h"

enum { SCREENSHOT_LIMIT = 1 << 30 };

struct job {
    const char *socket_path;
    bool json, watches;
    struct strings words;
    int command; /* a command_id, or COMMAND_HELP */
    char *file;  /* for a screenshot or a preview */
};

static bool set_socket(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->socket_path = value;
    return true;
}

static bool set_json(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->json = true;
    return true;
}

static bool set_watch(void *job, const char *value, struct error *error)
{
    ((struct job *)job)->watches = true;
    return true;
}

static const struct option_spec options[] = {
    {"socket", 0, "PATH", "instead of $MOONPANE_SOCKET, your daemon's or the service's",
     set_socket},
    {"json", 0, NULL, "print the daemon's reply as it is", set_json},
    {"watch", 0, NULL, "with 'play', play it again at each save", set_watch},
};

static const struct usage usage = {
    "moonpanectl", "COMMAND [ARGUMENT]...", "Control a running moonpane.",
    options,       COUNT(options),          help_print_commands};

static bool saves_picture(const struct job *job)
{
    return job->command == COMMAND_SCREENSHOT || job->command == COMMAND_PREVIEW;
}

static bool writes_to_stdout(const struct job *job)
{
    return job->file && !strcmp(job->file, "-");
}

/* The whole picture arrives before the file is touched, so a failure leaves an old one whole. */
static bool save_picture(const struct job *job, FILE *connection, const cJSON *reply,
                         struct error *error)
{
    double promised = json_number(reply, "bytes");
    size_t length = promised > 0 && promised < SCREENSHOT_LIMIT ? (size_t)promised : 0;
    AUTO_FREE char *bytes = xcalloc(length, 1);
    if (!length || fread(bytes, 1, length, connection) != length)
        return fail(error, "the picture was cut short; try again");
    FILE *file = writes_to_stdout(job) ? stdout : fopen(job->file, "wbe");
    bool ok = file && fwrite(bytes, 1, length, file) == length;
    ok = file && (file == stdout ? fflush(file) : fclose(file)) == 0 && ok;
    return ok || fail(error, "cannot write %s: %s", job->file, strerror(errno));
}

static bool watch(const struct job *job, FILE *connection, struct error *error)
{
    connection_wait_forever(connection);
    for (cJSON *event;
         fflush(stdout) == 0 && (event = connection_receive(connection, job->json, error));) {
        if (!job->json)
            print_event(event);
        cJSON_Delete(event);
    }
    return ferror(stdout); /* our reader left, which is no fault */
}

static bool act_on_reply(const struct job *job, FILE *connection, const cJSON *reply,
                         struct error *error)
{
    const char *warning = cJSON_GetStringValue(json_first_item(reply, "warnings"));
    if (warning && job->command != COMMAND_STATUS && !job->json) {
        AUTO_FREE char *lines = text_keep_lines(warning);
        log_warning("%s", lines);
    }
    if (!reply_is_ok(reply, error))
        return false;
    if (saves_picture(job))
        return save_picture(job, connection, reply, error);
    if (job->command == COMMAND_WATCH)
        return watch(job, connection, error);
    if (job->command == COMMAND_CARD && job->words.count > 2) {
        if (!job->json)
            puts("The card stays until you press Ctrl+C.");
        return watch(job, connection, error); /* no event comes */
    }
    if (!job->json && json_member(reply, "left_out"))
        log_warning("left out of the report: %s", json_text(reply, "left_out"));
    bool only_tells = job->command == COMMAND_WEATHER && job->words.count > 1;
    if (!job->json && job->command == COMMAND_CONFIG)
        print_config_reply(job->words.count > 1 ? job->words.items[1] : "get", reply);
    else if (!job->json && !only_tells)
        print_reply(job->command, reply);
    return true;
}

static bool converse(const struct job *job, struct error *error)
{
    FILE *connection = connection_open(job->socket_path, error);
    if (!connection)
        return false;
    cJSON *reply =
        connection_ask(connection, &job->words, job->json && !writes_to_stdout(job), error);
    bool ok = reply && act_on_reply(job, connection, reply, error);
    cJSON_Delete(reply);
    fclose(connection);
    return ok;
}

static bool find_and_play(const struct job *job, struct play *play, struct error *error)
{
    if (!play_find_files(play, error))
        return false;
    if (job->watches && !play->files.count)
        return fail(error, "--watch needs a file or a folder; save the shader in one");
    if (job->watches)
        return replay_forever(play, job->socket_path, error);
    FILE *connection = connection_open(job->socket_path, error);
    if (!connection)
        return false;
    bool ok = play_send(play, connection, error);
    fclose(connection);
    return ok;
}

static int run_play(const struct job *job)
{
    if (job->words.count != 2)
        return usage_error(&usage, "usage: play FILE, or a folder, or - for standard input");
    struct play play = {.path = job->words.items[1], .prints_json = job->json};
    struct error error;
    bool ok = find_and_play(job, &play, &error);
    play_finish(&play);
    return exit_status(ok, &error);
}

static int run_add(const struct job *job)
{
    const struct strings *words = &job->words;
    if (words->count < 2 || words->count > 3 ||
        (words->count == 2 && !strcmp(words->items[1], "-")))
        return usage_error(&usage, "usage: add FILE [NAME], or add - NAME for standard input");
    const char *name = words->count == 3 ? words->items[2] : NULL;
    struct error error;
    return exit_status(add_send(job->socket_path, words->items[1], name, job->json, &error),
                       &error);
}

static int show_help(struct job *job)
{
    const struct strings *words = &job->words;
    if (words->count == 1) {
        char *arguments[] = {"moonpanectl", "--help"};
        return options_parse(&usage, COUNT(arguments), arguments, job, &job->words);
    }
    if (words->count > 2)
        return usage_error(&usage, "usage: help [COMMAND]");
    struct error error;
    int command = help_find_command(words->items[1], &error);
    if (command < 0)
        return usage_error(&usage, "%s", error.text);
    help_describe_command(command);
    return EXIT_SUCCESS;
}

/* A station's report may have line breaks, and quotes that must reach the daemon. */
static void join_report(struct strings *words)
{
    struct buffer report = {0};
    for (int i = 1; i < words->count; i++) {
        buffer_printf(&report, "%s%s", i > 1 ? " " : "", words->items[i]);
        free(words->items[i]);
    }
    for (char *at = report.data; (at = strpbrk(at, "\r\n"));)
        *at = ' ';
    words->items[1] = report.data;
    words->count = 2;
}

static int check_and_send(struct job *job)
{
    struct strings *words = &job->words;
    if (!words->count)
        return usage_error(&usage, "give a command, such as 'status' or 'scene moon'");
    struct error error;
    job->command = help_find_command(words->items[0], &error);
    if (job->command < 0)
        return usage_error(&usage, "%s", error.text);
    if (job->command == COMMAND_HELP)
        return show_help(job);
    if (job->command == COMMAND_PLAY)
        return run_play(job);
    if (job->watches)
        return usage_error(&usage, "--watch goes only with 'play'; for events, run 'watch'");
    if (saves_picture(job)) {
        if (words->count != 2)
            return usage_error(&usage, "usage: %s FILE, or - for standard output",
                               commands[job->command].name);
        job->file = words->items[--words->count]; /* the daemon never sees the name */
        if (writes_to_stdout(job) && isatty(STDOUT_FILENO))
            return usage_error(&usage,
                               "standard output is a terminal; redirect it, or name a file");
    }
    if (job->command == COMMAND_ADD)
        return run_add(job);
    if (job->command == COMMAND_WEATHER && words->count > 1)
        join_report(words);
    if (command_identify(words, &error) < 0)
        return usage_error(&usage, "%s", error.text);
    return exit_status(converse(job, &error), &error);
}

int main(int argc, char **argv)
{
    struct job job = {0};
    int status = options_parse(&usage, argc, argv, &job, &job.words);
    if (status == OPTIONS_GO_ON)
        status = check_and_send(&job);
    strings_finish(&job.words);
    free(job.file);
    return status;
}
