// The weather's uniforms, for a scene with `weather-variant = yes`. While no weather is known they
// are constants, so the compiler leaves out all the work that depends on them.
#ifdef WEATHER_UNKNOWN
const float u_weather_low = 0.0, u_weather_middle = 0.0, u_weather_high = 0.0;
const float u_weather_wind = 0.0, u_weather_wind_from = 0.0;
const float u_weather_rain = 0.0, u_weather_snow = 0.0, u_weather_snow_depth = 0.0;
const float u_weather_visibility = 50000.0, u_weather_temperature = 15.0;
const float u_weather_low_known = 0.0, u_weather_middle_known = 0.0, u_weather_high_known = 0.0;
const float u_weather_wind_known = 0.0, u_weather_wind_from_known = 0.0;
const float u_weather_rain_known = 0.0, u_weather_snow_known = 0.0,
            u_weather_snow_depth_known = 0.0;
const float u_weather_visibility_known = 0.0, u_weather_temperature_known = 0.0;
#else
uniform float u_weather_low, u_weather_middle, u_weather_high;
uniform float u_weather_wind, u_weather_wind_from;
uniform float u_weather_rain, u_weather_snow, u_weather_snow_depth;
uniform float u_weather_visibility, u_weather_temperature;
uniform float u_weather_low_known, u_weather_middle_known, u_weather_high_known;
uniform float u_weather_wind_known, u_weather_wind_from_known;
uniform float u_weather_rain_known, u_weather_snow_known, u_weather_snow_depth_known;
uniform float u_weather_visibility_known, u_weather_temperature_known;
#endif
