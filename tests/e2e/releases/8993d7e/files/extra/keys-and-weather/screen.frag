// For 16x16 pixels at a time of 2 seconds, in the weather that scenes.txt gives.
#include "lib/weather.glsl"
uniform sampler2D key_before, key_after;
uniform float pace, pace_set, window_set, heading, sea_choice, limited, daily;
uniform float u_key_mix, u_time_before, u_time_after;

bool near(float a, float b) { return abs(a - b) < 0.05; }

void main()
{
    bool holds[16];
    holds[0] = near(pace, 4.0) && near(pace_set, 0.0) && near(window_set, 1.0);
    holds[1] = near(cos(radians(heading)), 1.0);
    holds[2] = near(sea_choice, 1.0);
    holds[3] = near(limited, 0.5);
    holds[4] = daily > 0.01;
    holds[5] = near(texture2D(key_before, v_uv).r, 0.25) && near(texture2D(key_after, v_uv).r, 0.25);
    holds[6] = near(mix(u_time_before, u_time_after, u_key_mix), 2.0) && u_key_mix <= 1.0;
#ifdef WEATHER_KNOWN
    holds[7] = true;
#else
    holds[7] = false;
#endif
    holds[8] = near(u_weather_low, 0.7) && near(u_weather_low_known, 1.0);
    holds[9] = near(u_weather_middle, 0.2) && near(u_weather_high, 0.4);
    holds[10] = near(u_weather_wind, 20.0) && near(u_weather_wind_from, 270.0);
    holds[11] = near(u_weather_rain, 2.0) && near(u_weather_snow, 3.0);
    holds[12] = near(u_weather_visibility, 900.0);
    holds[13] = near(u_weather_temperature, 15.0) && near(u_weather_temperature_known, 0.0);
    holds[14] = near(length(u_mercury.xyz), 1.0) && u_venus.w < -3.0 &&
                u_mars.w > u_jupiter.w && u_saturn.w > u_jupiter.w && u_gaze.y > 0.0;
    holds[15] = near(length(u_star_axes[0]), 1.0) && near(length(u_moon_view[0]), 1.0) &&
                near(length(u_moon_north_view[2]), 1.0);
    gl_FragColor = vec4(1.0, 0.0, 0.0, 1.0);
    for (int i = 0; i < 16; i++)
        if (i == int(gl_FragCoord.x) && holds[i])
            gl_FragColor = vec4(0.0);
}
