/* The words of `weather`: what is taken is in range, reads back, and gives shaders finite values.
 */
#include "fuzz.h"

#include "base/memory.h"
#include "weather/ease.h"
#include "weather/report.h"

static void require_in_range(int quantity, double value)
{
    const struct weather_kind *kind = &weather_kinds[quantity];
    require(value >= kind->low - 1e-6 && value <= kind->high + 1e-6);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AUTO_FREE char *text = fuzz_string(data, size);
    struct weather weather = {0};
    struct error error;
    if (!weather_parse(&weather, text, &error)) {
        require_message(error.text);
        require(weather_is_empty(&weather));
        return 0;
    }
    AUTO_FREE char *written = weather_format(&weather);
    struct weather again;
    require(weather_parse(&again, written, &error) && again.is_forecast == weather.is_forecast);
    struct weather_ease ease = {0};
    weather_ease_to(&ease, &weather);
    weather_ease_advance(&ease, (double)size);
    for (int i = 0; i < WEATHER_COUNT; i++) {
        require(again.has[i] == weather.has[i]);
        require(fabs(again.values[i] - weather.values[i]) <= 1e-6 * (1 + fabs(weather.values[i])));
        require_in_range(i, weather.values[i]);
        require_in_range(i, ease.uniforms[i].value);
    }
    return 0;
}
