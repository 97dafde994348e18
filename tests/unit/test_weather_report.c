/* Reports of the weather, as people type them and as stations send them. */
#include "base/memory.h"
#include "weather/report.h"

#include "unit.h"

/* `left_out` is a part of what should be said about the rest, or NULL if nothing should. */
static void assert_read(const char *text, const char *expected, const char *left_out)
{
    struct weather_report report;
    struct error error;
    if (!weather_report_read(&report, text, &error))
        fail_msg("%s: %s", text, error.text);
    AUTO_FREE char *words = weather_format(&report.weather);
    assert_string_equal(words, expected);
    if (left_out)
        assert_contains(report.left_out.text, left_out);
    else
        assert_string_equal(report.left_out.text, "");
}

static void each_point_of_the_compass_is_a_bearing(void **state)
{
    static const char *const points[] = {
        "N",   "NNE", "ne",  "ENE", "east",           "ESE", "South-East", "SSE", "s",
        "SSW", "SW",  "wsw", "W",   "west northwest", "NW",  "Nnw"};
    for (int i = 0; i < COUNT(points); i++) {
        AUTO_FREE char *text = xasprintf("wind=5 wind-from=%s rain=2", points[i]);
        AUTO_FREE char *expected = xasprintf("wind=5 wind-from=%g rain=2", i * 22.5);
        assert_read(text, expected, NULL);
    }
}

static void words_are_read_in_the_units_that_they_name(void **state)
{
    static const char *const rows[][2] = {
        {"temperature=71F", "temperature=21.667"},
        {"temperature=-40 °F wind=36 km/h", "wind=10 temperature=-40"},
        {"temperature=21,5\u00a0°C, rain=0,5; low=70 %", "low=0.7 rain=0.5 temperature=21.5"},
        {"temperature=273.15K wind=10mph", "wind=4.47 temperature=0"},
        {"temperature=\u22123 \u2103 wind=10 KN", "wind=5.144 temperature=-3"},
        {"wind=4 Beaufort wind-from=250°", "wind=6.688 wind-from=250"},
        {"wind = 5 m/s,rain=0.1 in/h", "wind=5 rain=2.54"},
        {"snow=1in/h rain=3mm/h", "rain=3 snow=2.54"},
        {"snow_depth=4 inches snow=1", "snow=1 snow-depth=10.16"},
        {"snow-depth=0.3m", "snow-depth=30"},
        {"snow_depth_mm=25", "snow-depth=2.5"},
        {"visibility=0,25 km high=4 oktas", "high=0.5 visibility=250"},
        {"visibility=10mi", "visibility=16093.44"},
        {"visibility=1000 ft", "visibility=304.8"},
        {"wind=calm wind-from=VRB", "wind=0"},
        {"wind=unavailable km/h\nwind-from=N/A rain= snow=-- low=0", "low=0"},
        {"wind_speed_kmh=18 cloud_cover=0.7", "low=0.7 wind=5"},
        {"cloud_cover=1 source=forecast", "low=0.01 source=forecast"},
        {" ", ""},
    };
    for (int i = 0; i < COUNT(rows); i++)
        assert_read(rows[i][0], rows[i][1], NULL);
}

#define JSON(...) #__VA_ARGS__

static void a_station_is_read_as_it_sends_and_no_total_is_taken_for_a_rate(void **state)
{
    /* clang-format off */
    static const char *const rows[][2] = {
        {JSON({"rain": 1.5, "wind": "6", "humidity": 80, "source": "roof", "lon": 8.5, "ok": true}),
         "wind=6 rain=1.5"},
        /* rtl_433 */
        {JSON({"model": "Roof-5in1", "battery_ok": 1, "temperature_F": 50, "wind_max_km_h": 50,
               "wind_avg_km_h": 7.2, "wind_dir_deg": 337.5, "rain_mm": 446.7, "rain_in": 17.6}),
         "wind=2 wind-from=337.5 temperature=10"},
        {JSON({"wind_avg_m_s": 3, "rain_rate_in_h": 1, "temperature_2_C": 55}), "wind=3 rain=25.4"},
        /* Ecowitt, and ecowitt2mqtt */
        {"PASSKEY=1F&dateutc=2026-05-01+10:00:00&tempinf=77&tempf=41&winddir=159&windspeedmph=10&"
         "windgustmph=30&rainratein=0.1&dailyrainin=2",
         "wind=4.47 wind-from=159 rain=2.54 temperature=5"},
        {JSON({"tempf": "32", "drain_piezo": "3", "rrain_piezo": "0.5"}), "rain=12.7 temperature=0"},
        {JSON({"tempin": 20, "temp": 14, "baromrel": 1002, "windspeed": 18, "rainrate": 2}),
         "wind=5 rain=2 temperature=14"},
        {JSON({"temp": 50, "baromrel": 29.9, "windspeed": 10}), "wind=4.47 temperature=10"},
        {JSON({"indoor": {"temperature": {"value": "70", "unit": "ºF"}},
               "outdoor": {"temperature": {"value": "41", "unit": "ºF"}},
               "rainfall": {"daily": {"value": "2", "unit": "in"},
                            "rain_rate": {"value": "0.1", "unit": "in/hr"}}}),
         "rain=2.54 temperature=5"},
        /* WeeWX, with and without the units in its keys */
        {JSON({"usUnits": "16.0", "inTemp_C": "26", "outTemp_C": "3.5", "windSpeed_kph": "9",
               "windDir": "283", "rain_cm": "0.02", "rainRate_cm_per_hour": "0.3"}),
         "wind=2.5 wind-from=283 rain=3 temperature=3.5"},
        {JSON({"usUnits": 1, "outTemp": 50, "windSpeed": 10, "windDir": null, "rain": 0.01}),
         "wind=4.47 temperature=10"},
        /* The attributes of a weather entity in Home Assistant */
        {JSON({"temperature": 50, "temperature_unit": "°F", "cloud_coverage": 85, "dew_point": 4,
               "wind_bearing": "SW", "wind_gust_speed": 70, "wind_speed": 36,
               "wind_speed_unit": "km/h", "visibility": 8, "visibility_unit": "km",
               "precipitation_unit": "mm", "forecast": [{"temperature": 9}]}),
         "low=0.85 wind=10 wind-from=225 visibility=8000 temperature=10"},
        {JSON({"imperial": {"temp": 41, "precipRate": 1, "precipTotal": 3}}),
         "rain=25.4 temperature=5"},
        {JSON({"main": {"temp": 7}, "wind": {"speed": 4, "deg": 90, "gust": 9},
               "clouds": {"all": 40}, "rain": {"1h": 0.5}}),
         "low=0.4 wind=4 wind-from=90 rain=0.5 temperature=7"},
        {JSON({"today": {"rain": 12}, "rain": {"daily": 12}, "battery": {"low": 0},
               "clouds": {"high": 0.5}, "probe": {"temperature": 30}, "temperature": 5}),
         "high=0.5 temperature=5"},
        {JSON({"rain": 12, "rain_rate": 1}), "rain=1"},
        /* Only WeeWX means a total by `rain`. */
        {JSON({"tempf": 50, "rain": 2}), "rain=2 temperature=10"},
        {JSON({"baromrel": 1002, "rain": 2, "wind": 5}), "wind=5 rain=2"},
        /* Units that are named apart from their readings */
        {JSON({"temperature": 50, "wind": 5, "unit": "F"}), "wind=5 temperature=10"},
        {JSON({"unit_of_measurement": "km/h", "wind_speed": 18}), "wind=5"},
        {JSON({"temperature": 50, "wind_speed": 10, "units": "imperial"}),
         "wind=4.47 temperature=10"},
        {JSON({"temperature": 10, "wind_speed": 5, "units": "metric"}), "wind=5 temperature=10"},
        {JSON({"wind_speed": 10, "wind_speed_units": "mph"}), "wind=4.47"},
        {JSON({"units": {"wind_speed": "mph", "temp": "F", "pressure": "hPa"}, "wind_speed": 10,
               "temp": 50}),
         "wind=4.47 temperature=10"},
        {JSON({"wind_speed": 5, "imperial": false}), "wind=5"},
    };
    /* clang-format on */
    for (int i = 0; i < COUNT(rows); i++)
        assert_read(rows[i][0], rows[i][1], NULL);
}

static void what_is_left_out_is_named_and_the_rest_is_kept(void **state)
{
    static const char *const rows[][2] = {
        {"rain=2 temperature=71", "as in 71F"},
        {"rain=2 humidity=80", "'humidity=80'"},
        {"rain=2 wind-form=90", "did you mean 'wind-from'"},
        {"{\"rain\": 2, \"tempratur\": 9}", "did you mean 'temperature'"},
        {"{\"rain\": 2, \"wind\": [1]}", "wind: '[1]'"},
        {"{\"rain\": 2, \"wind_speed\": 9, \"wind_speed_unit\": \"furlongs\"}", "'9 furlongs'"},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        assert_read(rows[i][0], "rain=2", rows[i][1]);
        assert_false(weather_parse(&(struct weather){0}, rows[i][0], &(struct error){0}));
    }
}

static void a_report_with_no_good_reading_is_refused_with_the_fix(void **state)
{
    static const char *const rows[][2] = {
        {"temperature=71", "-100 to 60 degrees Celsius; another unit must be named, as in 71F"},
        {"temperature=170F", "-100 to 60"},
        {"temperature=20mph", "71F"},
        {"wind=160", "20km/h"},
        {"wind=-1Bft", "0 to 150"},
        {"wind=5 км/ч", "20km/h"},
        {"wind-from=NWN", "such as NW"},
        {"wind-from=northern", "such as NW"},
        {"rain=12mm", "not a total"},
        {"rain=12 mm/d", "not a total"},
        {"snow=10cm", "use snow-depth"},
        {"snow-depth=2cm/h", "10cm or 4in"},
        {"visibility=8,000 m", "no comma"},
        {"rain=unknown", "no reading"},
        {"{\"rain_mm\": 12}", "no reading"},
        {"{}", "no reading"},
        {"{rain: 1}", "not JSON"},
        {"rain 2", "KEY=VALUE"},
        {"=2", "KEY=VALUE"},
    };
    for (int i = 0; i < COUNT(rows); i++) {
        struct error error = {""};
        assert_false(weather_report_read(&(struct weather_report){0}, rows[i][0], &error));
        assert_contains(error.text, rows[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_point_of_the_compass_is_a_bearing),
        cmocka_unit_test(words_are_read_in_the_units_that_they_name),
        cmocka_unit_test(a_station_is_read_as_it_sends_and_no_total_is_taken_for_a_rate),
        cmocka_unit_test(what_is_left_out_is_named_and_the_rest_is_kept),
        cmocka_unit_test(a_report_with_no_good_reading_is_refused_with_the_fix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
