#include "client/connection.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"
#include "control/protocol.h"
#include "system/paths.h"

enum { TIMEOUT_SECONDS = 60 };

static void set_timeout(int fd, int seconds)
{
    const struct timeval timeout = {.tv_sec = seconds};
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
}

static FILE *connect_to(const char *path, struct error *error)
{
    struct sockaddr_un address;
    if (!socket_address(path, &address, error))
        return NULL;
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    set_timeout(fd, TIMEOUT_SECONDS);
    FILE *connection =
        connect(fd, (struct sockaddr *)&address, sizeof address) == 0 ? fdopen(fd, "r") : NULL;
    if (connection)
        return connection;

    if (errno == EACCES)
        error_set(error, "you may not use %s; run 'sudo usermod -aG video $USER' and log in again",
                  path);
    else if (errno == ENOENT || errno == ECONNREFUSED)
        error_set(error,
                  "moonpane is not running on %s; start it with 'sudo systemctl start "
                  "moonpane' or 'make run', or name its --socket",
                  path);
    else
        error_set(error, "cannot reach moonpane on %s: %s", path, strerror(errno));
    close(fd);
    return NULL;
}

FILE *connection_open(const char *path, struct error *error)
{
    if (!path)
        path = path_socket_from_environment();
    if (path)
        return connect_to(path, error);
    AUTO_FREE char *folder = path_user_runtime_folder();
    AUTO_FREE char *own = path_user_socket();
    FILE *connection = path_is_private_folder(folder) ? connect_to(own, error) : NULL;
    return connection ? connection : connect_to(SERVICE_SOCKET_PATH, error);
}

static bool add_word(struct buffer *line, const char *word, struct error *error)
{
    if (strpbrk(word, "\r\n"))
        return fail(error, "a request cannot hold a line break");
    bool is_bare = *word && !text_opening_quote(word);
    for (const char *at = word; *at; at++)
        is_bare &= !text_blank_span(at);
    AUTO_FREE char *written = is_bare ? xstrdup(word) : strings_quote(word);
    if (!written)
        return fail(error, "%s has every kind of quote in it; take one out", word);
    buffer_printf(line, "%s%s", line->length ? " " : "", written);
    return true;
}

bool connection_send_bytes(FILE *connection, const struct buffer *bytes, struct error *error)
{
    for (size_t sent = 0; sent < bytes->length;) {
        ssize_t length =
            send(fileno(connection), bytes->data + sent, bytes->length - sent, MSG_NOSIGNAL);
        if (length < 0)
            return fail(error, "cannot send the request: %s", strerror(errno));
        sent += length;
    }
    return true;
}

bool connection_write_line(struct buffer *line, const struct strings *words, struct error *error)
{
    for (int i = 0; i < words->count; i++)
        if (!add_word(line, words->items[i], error))
            return false;
    buffer_printf(line, "\n");
    return true;
}

bool connection_send(FILE *connection, const struct strings *words, const struct buffer *body,
                     struct error *error)
{
    struct buffer line = {0};
    bool ok = connection_write_line(&line, words, error) &&
              connection_send_bytes(connection, &line, error) &&
              connection_send_bytes(connection, body, error);
    buffer_finish(&line);
    return ok;
}

static char *read_line(FILE *connection, struct error *error)
{
    char *line = NULL;
    size_t capacity = 0;
    ssize_t length = getline(&line, &capacity, connection);
    if (length > 0 && line[length - 1] == '\n') {
        line[length - 1] = '\0';
        return line;
    }
    if (ferror(connection) && errno == EAGAIN)
        error_set(error, "moonpane gave no answer in %d seconds", TIMEOUT_SECONDS);
    else
        error_set(error, "moonpane closed the connection");
    error_append(error, "; 'journalctl -u moonpane' may say why");
    free(line);
    return NULL;
}

cJSON *connection_receive(FILE *connection, bool prints, struct error *error)
{
    AUTO_FREE char *line = read_line(connection, error);
    cJSON *json = line ? cJSON_Parse(line) : NULL;
    if (line && !json)
        error_set(error, "the reply is not JSON; is that moonpane's socket?");
    if (json && prints)
        puts(line);
    return json;
}

cJSON *connection_ask(FILE *connection, const struct strings *words, bool prints,
                      struct error *error)
{
    if (!connection_send(connection, words, &(struct buffer){0}, error))
        return NULL;
    return connection_receive(connection, prints, error);
}

bool reply_is_ok(const cJSON *reply, struct error *error)
{
    const char *cause = cJSON_GetStringValue(json_member(reply, "error"));
    AUTO_FREE char *lines = text_keep_lines(cause ? cause : "the request was refused");
    return cJSON_IsTrue(json_member(reply, "ok")) || fail(error, "%s", lines);
}

cJSON *connection_request(FILE *connection, const char *line, struct error *error)
{
    struct strings words = {0};
    strings_split(&words, line, " ");
    cJSON *reply = connection_ask(connection, &words, false, error);
    if (reply && !reply_is_ok(reply, error)) {
        error_set(error, "moonpane refused '%s': %s; if you have just upgraded it, restart it",
                  words.items[0], error->text);
        cJSON_Delete(reply);
        reply = NULL;
    }
    strings_finish(&words);
    return reply;
}

char *connection_path(FILE *connection)
{
    struct sockaddr_un address = {0};
    getpeername(fileno(connection), (struct sockaddr *)&address, &(socklen_t){sizeof address});
    return xasprintf("%.*s", (int)sizeof address.sun_path, address.sun_path);
}

void connection_wait_forever(FILE *connection)
{
    set_timeout(fileno(connection), 0);
}
