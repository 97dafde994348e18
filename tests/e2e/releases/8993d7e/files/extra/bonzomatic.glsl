#version 410 core
uniform float fGlobalTime;
uniform vec2 v2Resolution;
layout(location = 0) out vec4 out_color;
void main(void) { out_color = vec4(0.0, fGlobalTime * v2Resolution.x / 16.0, 0.0, 1.0); }
