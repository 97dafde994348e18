/* moonpanectl: sends one command to the daemon, and prints the reply. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/options.h"
#include "ctl/connection.h"
#include "ctl/help.h"
#include "ctl/print.h"
#include "ctl/shader_file.h"

enum { SCREENSHOT_LIMIT = 1 << 30 };

struct job {
    const char *socket_path;
    bool json;
    struct strings words;
    int command; /* a command_id, or COMMAND_HELP */
    char *file;  /* for a screenshot, or to play */
    struct buffer body;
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

static const struct option_spec options[] = {
    {"socket", 0, "PATH", "instead of $MOONPANE_SOCKET, your daemon's or the service's",
     set_socket},
    {"json", 0, NULL, "print the daemon's reply as it is", set_json},
};

static const struct usage usage = {
    "moonpanectl", "COMMAND [ARGUMENT]...", "Control a running moonpane.",
    options,       COUNT(options),          help_print_commands};

static bool writes_to_stdout(const struct job *job)
{
    return job->file && job->command == COMMAND_SCREENSHOT && !strcmp(job->file, "-");
}

/* The whole picture arrives before the file is touched, so a failure leaves an old one whole. */
static bool save_screenshot(const struct job *job, FILE *connection, const cJSON *reply,
                            struct error *error)
{
    double promised = cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(reply, "bytes"));
    size_t length = promised > 0 && promised < SCREENSHOT_LIMIT ? (size_t)promised : 0;
    AUTO_FREE char *png = xcalloc(length, 1);
    if (!length || fread(png, 1, length, connection) != length)
        return fail(error, "the picture was cut short; try again");
    FILE *file = writes_to_stdout(job) ? stdout : fopen(job->file, "wbe");
    bool ok = file && fwrite(png, 1, length, file) == length;
    ok = file && (file == stdout ? fflush(file) : fclose(file)) == 0 && ok;
    return ok || fail(error, "cannot write %s: %s", job->file, strerror(errno));
}

/* Returns the next line as JSON, or NULL. With --json it is also printed. */
static cJSON *receive(const struct job *job, FILE *connection, struct error *error)
{
    AUTO_FREE char *line = connection_read_line(connection, error);
    cJSON *json = line ? cJSON_Parse(line) : NULL;
    if (line && !json)
        error_set(error, "the reply is not JSON; is that moonpane's socket?");
    if (json && job->json && !writes_to_stdout(job))
        puts(line);
    return json;
}

static bool watch(const struct job *job, FILE *connection, struct error *error)
{
    connection_wait_forever(connection);
    for (cJSON *event; fflush(stdout) == 0 && (event = receive(job, connection, error));) {
        if (!job->json)
            print_event(event);
        cJSON_Delete(event);
    }
    return ferror(stdout); /* our reader left, which is no fault */
}

static bool act_on_reply(const struct job *job, FILE *connection, const cJSON *reply,
                         struct error *error)
{
    if (!cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(reply, "ok"))) {
        const char *cause = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(reply, "error"));
        return fail(error, "%s", cause ? cause : "the request was refused");
    }
    if (job->command == COMMAND_SCREENSHOT)
        return save_screenshot(job, connection, reply, error);
    if (job->command == COMMAND_WATCH)
        return watch(job, connection, error);
    if (!job->json)
        print_reply(job->command, reply);
    return true;
}

static bool converse(const struct job *job, struct error *error)
{
    FILE *connection = connection_open(job->socket_path, error);
    if (!connection)
        return false;
    cJSON *reply = connection_send(connection, &job->words, &job->body, error)
                       ? receive(job, connection, error)
                       : NULL;
    bool ok = reply && act_on_reply(job, connection, reply, error);
    cJSON_Delete(reply);
    fclose(connection);
    return ok;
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
    if (job->command == COMMAND_SCREENSHOT) {
        if (words->count != 2)
            return usage_error(&usage, "usage: screenshot FILE, or - for standard output");
        job->file = words->items[--words->count]; /* the daemon never sees the name */
        if (writes_to_stdout(job) && isatty(STDOUT_FILENO))
            return usage_error(&usage,
                               "standard output is a terminal; redirect it, or name a file");
    }
    if (job->command == COMMAND_PLAY) {
        if (words->count != 2)
            return usage_error(&usage, "usage: play FILE, or - for standard input");
        job->file = words->items[--words->count];
        if (!shader_file_attach(job->file, words, &job->body, &error))
            return exit_status(false, &error);
    }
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
    buffer_finish(&job.body);
    return status;
}
