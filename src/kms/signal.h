/* A connector's properties that shape its signal: its margins, and its range of levels. They
 * outlast the program that sets them, so what was found is put back. */
#pragma once

#include "display/geometry.h"

struct signal_settings {
    uint32_t connector;
    int largest_margin; /* 0 if it has no margins */
    struct margins margins;
    bool has_range;
    uint64_t range; /* the property's value */
};

struct signal_settings signal_read(int fd, uint32_t connector);
/* Each returns whether the connector can do it. If it cannot keep the margins, it is given none. */
bool signal_set_margins(struct signal_settings *signal, struct margins margins);
bool signal_set_range(struct signal_settings *signal, int fd, enum colour_range range);
/* Adds those that differ from what the connector has now. */
void signal_add(const struct signal_settings *signal, drmModeAtomicReq *request, int fd);
