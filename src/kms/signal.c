#include "kms/signal.h"

#include "kms/property.h"

#define RANGE_PROPERTY "Broadcast RGB"

static const char *const margin_names[EDGE_COUNT] = {[EDGE_LEFT] = "left margin",
                                                     [EDGE_RIGHT] = "right margin",
                                                     [EDGE_TOP] = "top margin",
                                                     [EDGE_BOTTOM] = "bottom margin"};

struct signal_settings signal_read(int fd, uint32_t connector)
{
    struct signal_settings signal = {.connector = connector};
    signal.has_range = property_find(fd, connector, RANGE_PROPERTY, &signal.range);
    for (int i = 0; i < EDGE_COUNT; i++) {
        uint64_t value = 0;
        uint64_t low = 0;
        uint64_t high = 0;
        uint32_t property = property_find(fd, connector, margin_names[i], &value);
        if (!property || !property_range(fd, property, &low, &high))
            break;
        signal.margins.edges[i] = (int)value;
        signal.largest_margin = (int)high;
    }
    return signal;
}

bool signal_set_margins(struct signal_settings *signal, struct margins margins)
{
    bool fits = true;
    for (int i = 0; i < EDGE_COUNT; i++)
        fits &= margins.edges[i] <= signal->largest_margin;
    signal->margins = fits ? margins : (struct margins){0};
    return fits;
}

bool signal_set_range(struct signal_settings *signal, int fd, enum colour_range range)
{
    static const char *const choices[] = {
        [RANGE_AUTO] = "Automatic", [RANGE_FULL] = "Full", [RANGE_LIMITED] = "Limited 16:235"};
    uint64_t present;
    uint32_t property = property_find(fd, signal->connector, RANGE_PROPERTY, &present);
    return property && property_choice(fd, property, choices[range], &signal->range);
}

void signal_add(const struct signal_settings *signal, drmModeAtomicReq *request, int fd)
{
    struct signal_settings present = signal_read(fd, signal->connector);
    if (signal->has_range && signal->range != present.range)
        property_add(request, fd, signal->connector, RANGE_PROPERTY, signal->range);
    for (int i = 0; i < EDGE_COUNT; i++)
        if (signal->margins.edges[i] != present.margins.edges[i])
            property_add(request, fd, signal->connector, margin_names[i], signal->margins.edges[i]);
}
