// For 8x4 pixels at a time of 2 seconds, in March 2026. It declares none of the names that
// shaders from elsewhere are given. Each column is green if some have their types and values.
bool near(float a, float b) { return abs(a - b) < 0.05; }
bool near(vec2 a, vec2 b) { return distance(a, b) < 0.05; }
bool is_read(sampler2D map) { return texture2D(map, vec2(0.5)).r >= 0.0; }

void mainImage(out vec4 colour, vec2 pixel)
{
    vec2 size = vec2(8.0, 4.0);
    bool holds[8];
    holds[0] = near(iTime, 2.0) && near(iGlobalTime, 2.0) && near(iChannelTime[0], 2.0) &&
               near(time, 2.0) && near(uTime, 2.0);
    holds[1] = near(iResolution.xy, size) && iResolution.z >= 0.0 && near(resolution, size) &&
               near(uResolution, size);
    holds[2] = near(u_mouse, size / 2.0) && near(uMouse, size / 2.0) && near(mouse, vec2(0.5)) &&
               iMouse == vec4(0.0);
    holds[3] = iTimeDelta > 0.0 && u_delta > 0.0 && iFrameRate > 0.0 && iFrame == u_frame &&
               iFrame >= 0;
    holds[4] = near(iDate.xy, vec2(2026.0, 2.0)) && iDate.w >= 0.0 && u_date == iDate;
    holds[5] = near(surfaceSize, vec2(2.0, 1.0)) &&
               near(surfacePosition, pixel / 4.0 - vec2(1.0, 0.5));
    holds[6] = is_read(iChannel0) && is_read(iChannel1) && is_read(iChannel2) &&
               is_read(iChannel3) && iChannelResolution[3].x > 0.0;
    holds[7] = is_read(u_backbuffer) && is_read(backbuffer) && is_read(ppixels) &&
               near(iSampleRate, 44100.0) && HW_PERFORMANCE == 0;
    colour = vec4(1.0, 0.0, 0.0, 1.0);
    for (int i = 0; i < 8; i++)
        if (i == int(pixel.x) && holds[i])
            colour = vec4(0.0, 1.0, 0.0, 1.0);
}
