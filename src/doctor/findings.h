/* What moonpane doctor prints: facts, and faults with their fixes. */
#pragma once

#include "base/buffer.h"

struct findings {
    int faults;
    bool is_pi, has_hdmi_screen, firmware_wakes_tv;
    const char *boot_folder; /* that has config.txt, or NULL */
};

/* From now on the lines are added to this, or with NULL are printed again. */
void findings_collect(struct buffer *text);
/* The label may be "", to go on under the last. */
void findings_fact(const char *label, const char *format, ...) PRINTF(2, 3);
/* Something that may go wrong later, which is not counted as a fault. */
void findings_warning(const char *format, ...) PRINTF(1, 2);
void findings_fault(struct findings *findings, const char *format, ...) PRINTF(2, 3);

/* The examinations, in the order they are made. */
void examine_board(struct findings *findings);
void examine_firmware(struct findings *findings);
void examine_kernel(void);
void examine_groups(struct findings *findings);
void examine_cards(struct findings *findings);
void examine_renderer(struct findings *findings);
void examine_tv_at_boot(const struct findings *findings, bool uses_cec, bool has_bedtime);
void examine_page(struct findings *findings);
void examine_library(struct findings *findings, const char *program, const char *library,
                     const char *package);
void examine_clock(void);
