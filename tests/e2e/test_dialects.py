"""twigl, Bonzomatic, KodeLife and glslViewer, each by what its home gives to a shader."""
import colorsys

import numpy as np
import pytest
from PIL import Image

from e2e.batch import render
from e2e.pasting import BLUE, LIKE_VC4, attempt, centre, levels, plain, saved


pytestmark = pytest.mark.xdist_group("pasted")
BONZOMATIC = """#version 410 core
uniform float fGlobalTime, fFrameTime;
uniform vec2 v2Resolution;
uniform sampler1D texFFT, texFFTIntegrated;
uniform sampler2D texPreviousFrame;
in vec2 out_texcoord;
layout(location = 0) out vec4 out_color;
"""
KODELIFE = """#version 150
uniform float time;
uniform vec3 spectrum;
uniform sampler2D prevFrame, prevPass;
in VertexData
{
    vec4 v_position;
    vec3 v_normal;
    vec2 v_texcoord;
} inData;
out vec4 fragColor;
"""
GEEK = "uniform vec2 r;uniform vec2 m;uniform float t;uniform float f;uniform float s;"
GEEK_COLOUR = "vec4(t*.1+s+m.x,r.y/160.,f/150.,1)"

ANY_GPU = {
    "twigl classic": plain("frame / 600.0, resolution.x / 160.0, 0.8 + sound",
                           "uniform vec2 resolution; uniform float frame, sound;"),
    "twigl geek": f"{GEEK}void main(){{gl_FragColor={GEEK_COLOUR};}}",
    "twigl geek 300": f"{GEEK}out vec4 o;void main(){{o={GEEK_COLOUR};}}",
    "twigl geeker": f"void main(){{gl_FragColor={GEEK_COLOUR};}}",
    "twigl geeker 300": f"void main(){{o={GEEK_COLOUR};}}",
    "twigl geeker with its own hsv": "vec3 hsv(float x){return vec3(x,.4,.8);}"
                                     "void main(){o.rgb=hsv(t*.1);}",
    "twigl geekest": f"gl_FragColor={GEEK_COLOUR};",
    "twigl geekest adds": "for(float i;i++<2.;)o+=vec4(.1,FC.x/r.x*.394,.4,0);// no newline",
    "twigl geekest with a macro": "#define A .2\no=vec4(A,PI2/PI*.2,.8,1);",
    "twigl geekest hides names": "float b=.2,s=.4,time=.8;o=vec4(b,s,time,1);",
    "twigl two outputs": "o0=vec4(t*.1,.4,.8,1);o1=o0*9.;",
    "twigl turns": "o.rg=rotate2D(PI/2.)*vec2(.4,-.2);"
                   "o.b=(rotate3D(PI/2.,vec3(5,0,0))*vec3(0,.8,0)).z;",
    "an FC of its own": "#define FC vec2(0.2, 0.4)\nvoid main(){gl_FragColor=vec4(FC,.8,1);}",
    "plain names by chance": "void main(){float r=.2,t=.4;gl_FragData[0]=vec4(r,t,.8,1);}",
    "a value makes a parameter": "uniform vec2 r;uniform float t=.2;"
                                 "void main(){gl_FragColor=vec4(t,r.x/160.,.8,1);}",
    "r is not always the size": plain("r * vec2(0.2, 0.4), 0.8", "uniform vec2 r, resolution;"),
    "bonzomatic": BONZOMATIC + """void main() { out_color = vec4(fGlobalTime * 0.1,
        v2Resolution.x * fFrameTime * 0.375, out_texcoord.x * 1.575
        + texture(texFFT, 0.3).r + texture(texFFTIntegrated, 0.1).r, 1); }""",
    "bonzomatic at a party": BONZOMATIC + """layout(r32ui) uniform coherent uimage2D[3] computeTex;
        void main() { out_color = vec4(0.2, 0.4, 0.8, 1); }""",
    "kodelife": KODELIFE + """void main() { fragColor = texture(prevPass, vec2(0.5)) + vec4(spectrum
        + vec3(inData.v_position.x + 0.185, inData . v_texcoord.y * 0.812,
               inData.v_normal.z * 0.8), 1); }""",
    "glslviewer's buffers": """uniform sampler2D u_buffer0; // 4x2
        uniform sampler2D u_buffer1; // 0.5
        uniform vec2 u_resolution;
        void main() {
        #if defined(BUFFER_0)
            gl_FragColor = vec4(u_resolution * vec2(0.05, 0.2), 0, 1);
        #elif defined(BUFFER_1)
            gl_FragColor = vec4(texture2D(u_buffer0, vec2(0.5)).rg, u_resolution.x / 40.0, 1);
        #else
            gl_FragColor = texture2D(u_buffer1, vec2(0.5));
        #endif
        }""",
    "a macro that only looks like a buffer": plain("0.2, 0.4, 0.8", "#ifdef BUFFER_0\nno\n#endif"),
    "a whole number for a float": plain("0.2, 0.4, 0.8 * one()", "float one() { return 1; }"),
}


@pytest.mark.parametrize("kind", ANY_GPU)
def test_it_gets_what_its_home_gives(folder, kind):
    path = saved(folder, ANY_GPU[kind])
    assert BLUE == centre(path)
    assert BLUE == centre(path, env=LIKE_VC4)


def test_bonzomatic_has_the_conversions_of_a_desktop(folder):
    assert BLUE == centre(saved(folder, BONZOMATIC + "void main() { out_color = vec4(0.2, 0.4, 0.8,"
                                " 1) * 1 + texelFetch(texFFT, 3, 0).r + texture(texFFT, 1).r; }"))


FEEDBACK = {
    "twigl": "o=texture(b,FC.xy/r)+.2;",
    "twigl classic": plain("texture2D(backbuffer0, vec2(0.5)).rgb + 0.2",
                           "uniform vec2 resolution; uniform sampler2D backbuffer0;"),
    "bonzomatic": BONZOMATIC + "void main() { out_color = texture(texPreviousFrame, v_uv) + 0.2; }",
    "kodelife": KODELIFE + "void main() { fragColor = texture(prevFrame, vec2(0.5)) + 0.2; }",
    "glslviewer": """uniform sampler2D u_doubleBuffer0;
        void main() {
            gl_FragColor = texture2D(u_doubleBuffer0, vec2(0.5));
        #ifdef DOUBLE_BUFFER_0
            gl_FragColor += 2.0;
        #else
            gl_FragColor /= 10.0;
        #endif
        }""",
}


@pytest.mark.parametrize("kind", FEEDBACK)
def test_it_reads_its_last_frame(folder, kind):
    assert levels(saved(folder, FEEDBACK[kind]), 3) == [0.2, 0.4, 0.6]


def test_twigls_last_frame_holds_more_than_1(folder):
    text = "float a=texture(b,FC.xy/r).a+2.;o=vec4(vec3(a*.1),a);"
    assert levels(saved(folder, text), 3) == [0.2, 0.4, 0.6]


def test_skipped_frames_are_drawn(folder):
    assert [153] * 3 == centre(saved(folder, FEEDBACK["twigl"]), "--skip", 2)


@pytest.mark.parametrize("text, place", [
    ("o=vec4(0);\no.r=missing;", "a.glsl:2:"), (KODELIFE + "\nmistake", "a.glsl:13:"),
    (BONZOMATIC + "uniform\nuimage2D unread;\nmistake here;", "a.glsl:10:"),
    ("void mian() { gl_FragColor = vec4(1); }", "lacks `main'"),
    (plain("smoothstep(0.0, vec2(1), 0.5), 0, 0"), "call to `smoothstep("),
    (plain("0, 0, 0", "".join(f"uniform sampler2D u_buffer{n};\n#ifdef BUFFER_{n}\n#endif\n"
                              for n in range(15))), "limit of 14 buffers"),
], ids=range(6))
def test_a_mistake_is_placed_in_the_file_as_it_was_written(folder, text, place):
    assert place in attempt(saved(folder, text), status=1).stderr.decode()


@pytest.mark.parametrize("declared", ["uniform sampler2D u_tex0;", ""])
def test_a_pictures_size_is_named_after_its_sampler(folder, declared):
    Image.new("RGB", (20, 40)).save(folder / "a.u_tex0.png")
    text = plain("u_tex0Resolution / 100.0, 0.8", declared + "uniform vec2 u_tex0Resolution;")
    assert BLUE == centre(saved(folder, text))


def test_twigls_hsv_is_the_usual_one(folder):
    picture = render(saved(folder, "o.rgb=hsv(FC.x/r.x,.7,.9);"), size="24x1")[0]
    expected = [colorsys.hsv_to_rgb((x + 0.5) / 24, 0.7, 0.9) for x in range(24)]
    assert np.abs(picture - 255 * np.array(expected)).max() <= 1


# What twigl's own functions give along a line, as levels of 0.5 + 0.5 * noise.
NOISES = {
    "snoise2D(p.xy)": [115, 135, 84, 216, 220, 83, 59, 124, 183, 69, 147, 49],
    "snoise3D(p.xyz)": [166, 58, 199, 154, 50, 187, 65, 82, 30, 10, 87, 169],
    "snoise4D(p)": [170, 96, 156, 142, 191, 236, 129, 142, 122, 140, 148, 106],
}


@pytest.mark.parametrize("call", NOISES)
def test_twigls_noise_has_the_same_features_as_there(folder, call):
    text = f"vec4 p=FC.x*vec4(.37,-.53,.71,.29)+vec4(.1,.2,.3,.4);o+=.5+.5*{call};"
    line = render(saved(folder, text), size="12x1")[0, :, 0]
    assert list(line) == pytest.approx(NOISES[call], abs=1)
