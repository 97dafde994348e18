"""Small scenes whose pictures are known exactly."""


def flat(red, green, blue):
    return f"void main() {{ gl_FragColor = vec4({red}, {green}, {blue}, 1); }}\n"


RED, GREEN, BLUE, YELLOW = [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0]

TYPO = "void main()\n{\n    gl_FragColor = vec4(nope);\n}\n"

# Red grows to the right and green grows upward.
CORNERS = "varying vec2 v_uv; void main() { gl_FragColor = vec4(v_uv, 0.25, 1.0); }\n"

# Red is `level`, green is the phase, blue is set by the choice.
DIAL = {
    "dial/scene.ini": """
        [scene]
        description = A test card
        [parameter level]
        default = 0.2
        help = How red
        [parameter speed]
        range = 0 to 10
        default = 1
        [parameter style]
        choices = plain, blue, broken
        default = plain
        [phase turn]
        rate = 0.37
        speed = speed
        [pass screen]
        shader = screen.frag
        """,
    "dial/screen.frag": """uniform float level, turn;
        void main() {
            gl_FragColor = vec4(level, turn, 0.0, 1.0);
        #ifdef STYLE_BLUE
            gl_FragColor.b = 1.0;
        #elif defined STYLE_BROKEN
            nonsense;
        #endif
        }
        """,
}

CLOCK = "uniform float u_time; void main() { gl_FragColor = vec4(fract(u_time)); }\n"

# Noise, so that a screenshot is far too large for a socket's own buffer.
SNOW = ("void main() { gl_FragColor = fract(sin(dot(gl_FragCoord.xy, vec2(12.3, 78.1)))"
        " * vec4(4375.8, 2311.7, 9137.3, 0)); }")

ALL = {"red.frag": flat(1, 0, 0), "green.frag": flat(0, 1, 0), "blue.frag": flat(0, 0, 1),
       "typo.frag": TYPO, "corners.frag": CORNERS, **DIAL}

ODD_NAMES = ["Sea, at night", "Bob's \"best\" sky", "\"quoted\"", "'a' \"b\" \u201cc\u201d",
             "sky #2", "sky ; old", "-dark", "back\\slash $HOME!", " padded ",
             "7\u202fPM\u3000sky", "un\u200bse\ufeffen\u200e", "e\u0301te\u0301", "no\u00a0break"]
