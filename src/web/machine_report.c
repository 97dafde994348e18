#include "web/machine_report.h"

#include <sys/utsname.h>

#include "base/memory.h"
#include "base/text.h"
#include "doctor/findings.h"

void machine_report_serve(struct exchange *exchange)
{
    struct buffer text = {0};
    findings_collect(&text);
    examine_board(&(struct findings){0});
    examine_kernel();
    examine_clock();
    findings_collect(NULL);

    struct utsname machine;
    uname(&machine);
    AUTO_FREE char *report = text_keep_lines(text.data);
    buffer_finish(&text);
    cJSON *reply = reply_create();
    cJSON_AddStringToObject(reply, "name", machine.nodename);
    cJSON_AddStringToObject(reply, "report", report);
    exchange_send_json(exchange, MHD_HTTP_OK, reply);
}
