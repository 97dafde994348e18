#include "forecast/download.h"

#include <curl/curl.h>
#include <strings.h>

#include "base/clock.h"
#include "calendar/date.h"

enum { REDIRECT_LIMIT = 3 };
/* OpenSSL's X509_V_ERR_CERT_NOT_YET_VALID and X509_V_ERR_CERT_HAS_EXPIRED. */
enum { CERTIFICATE_NOT_YET_VALID = 9, CERTIFICATE_EXPIRED = 10 };

/* CURLOPT_MAXFILESIZE would count the bytes before they are decompressed, and this counts after. */
static size_t receive(char *bytes, size_t size, size_t count, void *context)
{
    struct buffer *body = context;
    if (size * count > RESPONSE_LIMIT - body->length)
        return 0;
    buffer_add(body, bytes, size * count);
    return size * count;
}

static CURLcode set_up(CURL *curl, const char *url, const struct download_options *options,
                       struct buffer *body)
{
    bool is_secure = !strncasecmp(url, "https:", sizeof "https:" - 1);
    const CURLcode results[] = {
        curl_easy_setopt(curl, CURLOPT_URL, url),
        curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, is_secure ? "https" : "http,https"),
        curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L),
        curl_easy_setopt(curl, CURLOPT_MAXREDIRS, (long)REDIRECT_LIMIT),
        curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS, lround(options->timeout * 1000)),
        curl_easy_setopt(curl, CURLOPT_USERAGENT, "moonpane-weather/" VERSION),
        curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "gzip"),
        curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive),
        curl_easy_setopt(curl, CURLOPT_WRITEDATA, body),
        options->ca_file ? curl_easy_setopt(curl, CURLOPT_CAINFO, options->ca_file) : CURLE_OK,
    };
    for (int i = 0; i < COUNT(results); i++)
        if (results[i] != CURLE_OK)
            return results[i];
    return CURLE_OK;
}

/* A Pi has no battery for its clock, so after a long time off it starts in the past. */
static void explain_certificate(CURL *curl, const char *detail, struct error *error)
{
    long verdict = 0;
    curl_easy_getinfo(curl, CURLINFO_SSL_VERIFYRESULT, &verdict);
    char now[DATE_TEXT_SIZE];
    date_format(clock_wall(), now);
    if (verdict == CERTIFICATE_NOT_YET_VALID || verdict == CERTIFICATE_EXPIRED)
        error_set(error,
                  "its certificate %s by this machine's clock, which reads %s; if the clock is "
                  "wrong, run 'sudo timedatectl set-ntp true'",
                  verdict == CERTIFICATE_EXPIRED ? "has expired" : "is not yet valid", now);
    else
        error_set(error,
                  "its certificate is not trusted (%s); if this network has a page to sign in on, "
                  "sign in there, or if the server is your own, install its CA's certificate with "
                  "update-ca-certificates",
                  detail);
}

static void explain(CURL *curl, CURLcode result, const char *detail, double timeout,
                    struct error *error)
{
    switch (result) {
    case CURLE_PEER_FAILED_VERIFICATION:
        explain_certificate(curl, detail, error);
        break;
    case CURLE_SSL_CACERT_BADFILE:
        error_set(error, "%s; install the package ca-certificates, or check --ca-file", detail);
        break;
    case CURLE_SSL_CONNECT_ERROR:
        error_set(error,
                  "no secure connection could be made (%s); if the server has no TLS, begin 'url' "
                  "under [weather] with http://",
                  detail);
        break;
    case CURLE_OPERATION_TIMEDOUT:
        error_set(error, "it took more than %g seconds; if this goes on, check the network",
                  timeout);
        break;
    case CURLE_PARTIAL_FILE:
    case CURLE_GOT_NOTHING:
    case CURLE_RECV_ERROR:
    case CURLE_BAD_CONTENT_ENCODING:
        error_set(error,
                  "its reply is cut short or damaged (%s); if this goes on, check the network",
                  detail);
        break;
    case CURLE_WRITE_ERROR:
        error_set(error,
                  "its reply is over %d kB, far more than a forecast; check 'url' under [weather], "
                  "and whether this network has a page to sign in on",
                  RESPONSE_LIMIT >> 10);
        break;
    case CURLE_TOO_MANY_REDIRECTS:
        error_set(error,
                  "it redirected more than %d times; set 'url' under [weather] to where the "
                  "forecast is now",
                  REDIRECT_LIMIT);
        break;
    case CURLE_UNSUPPORTED_PROTOCOL:
        error_set(error,
                  "it redirected to a less safe kind of address, or does not speak HTTP (%s); set "
                  "'url' under [weather] to where the forecast is now",
                  detail);
        break;
    default:
        error_set(error, "%s; check the network, and 'url' under [weather] if you have set it",
                  detail);
    }
}

bool download(const char *url, const struct download_options *options, struct response *response,
              struct error *error)
{
    *response = (struct response){0};
    CURL *curl = curl_easy_init();
    if (!curl)
        return fail(error, "libcurl could not start; reinstall it");
    char detail[CURL_ERROR_SIZE] = "";
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, detail);
    CURLcode result = set_up(curl, url, options, &response->body);
    if (result == CURLE_OK)
        result = curl_easy_perform(curl);
    if (result != CURLE_OK)
        explain(curl, result, *detail ? detail : curl_easy_strerror(result), options->timeout,
                error);

    curl_off_t retry_after = 0;
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &response->status);
    curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after);
    response->retry_after = (double)retry_after;
    curl_easy_cleanup(curl);
    return result == CURLE_OK;
}
