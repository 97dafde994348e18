"""What GLSL leaves undefined, and browsers or desktops define, so that shaders rely on it."""
import json

import pytest

from e2e.batch import render
from e2e.pasting import BLUE, LIKE_VC4, attempt, centre, levels, plain, saved, toy


pytestmark = pytest.mark.xdist_group("pasted")


@pytest.mark.parametrize("env", [None, LIKE_VC4], ids=["pi4", "pi3"])
@pytest.mark.parametrize("text", [
    "void mainImage(out vec4 sum, vec2 p) { sum += vec4(0.2, 0.4, 0.8, 1.0); }",
    "void mainImage(out vec4 c, in vec2 p)\n{\n"
    "    for (int i = 0; i < 9; i++) if (c.a++ < 4.0) c.rgb += vec3(0.05, 0.1, 0.2);\n}",
    "void add(out highp vec2 a, float by, out float b);\n"
    "void add(out highp vec2 a, float by, out float b) { a += vec2(by, 0.4); b += 0.8; }\n"
    "void main() { vec2 a = vec2(9); float b = 9.0; add(a, 0.2, b);"
    "gl_FragColor = vec4(a, b, 1); }",
    "#define WIDE (1 + 1 == 2)\nvoid get(\n#if WIDE\nout vec3 a,\n#else\nout float b,\n#endif\n"
    "float c) { a = vec3(0.2, 0.4, c); }\nvoid main() { get(gl_FragColor.rgb, 0.8); }",
], ids=["added-to", "counted-on", "any-function", "conditional"])
def test_an_out_parameter_starts_at_zero_as_in_a_browser(folder, text, env):
    assert centre(saved(folder, text), env=env) == BLUE


# Each leaves 0.2 in `sum`, if what has no value starts at zero every time. ZERO hides a constant.
UNSET = {
    "set on one branch": ("float f(float x) { float a; if (x > 0.0) a = 1.0; return a; }",
                          "sum = 0.2 + f(ZERO);"),
    "an inner loop": ("", "for (int i; i++ < 2;) for (float j, k = 0.05; j++ < 2.0;) sum += k;"),
    "in a loop's body": ("", "for (int i = 0; i < 2; i++) { highp vec2 a = vec2(1), b; b += 0.1;"
                             "sum += a.x * b.x; }"),
    "a function called twice": ("float f() { mat2 m; m[1].y += 0.1; return m[1].y; }",
                                "for (int i = 0; i < 2; i++) sum += f();"),
    "an array": ("#define N 3", "for (int i = 0; i < 2; i++) { float a[N - 1], b;"
                                "a[1] += 0.1 + b; sum += a[1]; }"),
    "outer ones": ("float a, all[2];", "if (ZERO > 0.0) a = all[1] = 1.0; sum = 0.2 + a + all[1];"),
    "structs": ("struct In { float a[2], b; };\nstruct Out { In one; bool on; };\nOut kept;\n"
                "void add(out Out it) { it.one.b += 0.05; }",
                "for (int i = 0; i < 2; i++) { Out it; it.one.a[1] += 0.05; sum += it.one.a[1];"
                "add(kept); sum += kept.one.b; }"),
    "filled by a neighbour": ("float fill(out float a[1]) { a[0] = 0.2; return 0.0; }",
                              "float a[1], b = fill(a); sum = a[0] + b;"),
    "in macros": ("#define F float\n#define TWICE(i) for (F i; i++ < 2.0;)\n"
                  "#define BOTH float a, float b\nfloat f(BOTH) { return a * b; }",
                  "TWICE(i) TWICE(j) { F a; a += 0.05; sum += f(a, 1.0); }"),
    "a macro that misleads": ("#define BEGIN struct It {\nBEGIN float a; };", "sum = It(0.2).a;"),
    "signs in a macro": ("#define LESS(a) -a", "float x = 0.2; sum = LESS(-x);"),
}


@pytest.mark.parametrize("kind", UNSET)
def test_it_means_what_it_means_in_a_browser(folder, kind):
    before, statements = UNSET[kind]
    path = saved(folder, f"#define ZERO iMouse.x\n{before}\nvoid main() {{ float sum = 0.0;\n"
                         f"{statements}\ngl_FragColor = vec4(sum, 0.4, 0.8, 1.0); }}")
    assert BLUE == centre(path)
    assert BLUE == centre(path, env=LIKE_VC4)


@pytest.mark.parametrize("env", [None, LIKE_VC4], ids=["pi4", "pi3"])
@pytest.mark.parametrize("name", ["packed", "dmat2", "dmat4x3"])
def test_a_name_may_be_one_that_only_mesa_reserves(folder, name, env):
    text = toy(f"RED, it({name}).{name}, 0.8",
               f"uniform float {name} = 0.4;\nstruct it {{ float {name}; }};\n"
               f"#define RED {name} / 2.0")
    assert BLUE == centre(saved(folder, text), env=env)


@pytest.mark.parametrize("layout", ["packed", "shared", "row_major, packed"])
def test_a_layout_keeps_its_words(folder, layout):
    before = f"layout({layout}) uniform;\nconst float packed = 0.2, shared = 0.4;"
    assert BLUE == centre(saved(folder, toy("packed, shared, 0.8", before)))


MACROS = "#define STYLE 2\n#define COLOUR(r, g, b) vec3(r, g, b)\n#define SAME(a) (a)"


@pytest.mark.parametrize("env", [None, LIKE_VC4], ids=["pi4", "pi3"])
@pytest.mark.parametrize("colour", [
    "SAME(\n#if STYLE == 1\nvec3(1)\n#elif STYLE == 2\nvec3(0.2, 0.4,\n0.8)\n#endif\n)",
    "COLOUR(0.2,\n  #if STYLE > 2\n1.0, 1.0\n  #else\n4e-1, SAME(\n0.8)\n  #endif\n)",
    "COLOUR\n(0.1\n#ifdef STYLE\n#if 0\n+ 9.0)\n#endif\n+ 0.1\n#endif\n, 0.4, 0.8)",
    "SAME(vec3(\n#if STYLE \\\n> 1\n0.2\n#endif\n, 0.4, 0.0)) + COLOUR(0, 0,\n#define B 0.8\nB)",
], ids=["a choice", "commas", "nested", "two calls"])
def test_a_macros_arguments_may_hold_directives(folder, colour, env):
    assert BLUE == centre(saved(folder, toy(colour, MACROS)), env=env)


def test_lines_keep_their_numbers_after_such_a_macro(folder):
    text = toy("SAME(\n#if STYLE > 1\n1.0\n#endif\n),\nmissing, 0.0", MACROS)
    assert b"a.glsl:9: error: `missing'" in attempt(saved(folder, text), status=1).stderr


LINES = ("#define NUMBER(x) float(x)\n#define HERE NUMBER(__LINE__)\n#define PLUS(a) (a + HERE)\n"
         "#define SAME(a) (a)")


@pytest.mark.parametrize("env", [None, LIKE_VC4], ids=["pi4", "pi3"])
@pytest.mark.parametrize("one", [
    "-HERE +\nHERE", "-PLUS(0.0) +\nPLUS(0.0)", "dot(vec2(-HERE,\nHERE), vec2(1))",
    "-HERE + PLUS(0.0\n)", "-float(__LINE__) +\nSAME(HERE)",
    "-HERE - 4.0\n#if 1 > 2\n+ HERE\n+ HERE\n#endif\n+ float(__LINE__)",
], ids=["object", "function", "in a call", "where a call ends", "beside its own", "after a skip"])
def test_a_macros_line_is_the_one_where_it_is_used(folder, one, env):
    assert BLUE == centre(saved(folder, toy(f"0.2, 0.4 * ({one}), 0.8", LINES)), env=env)


def test_lines_keep_their_numbers_around_such_a_line(folder):
    text = toy("HERE,\n#if 1 > 2\n1.0,\n#endif\nSAME(\nHERE),\nmissing", LINES)
    assert b"a.glsl:11: error: `missing'" in attempt(saved(folder, text), status=1).stderr


MISTAKES = {"#elseif 1": "no such directive", "#endiff": "no such directive",
            "#elifdef A": "no such directive", "#included": "no such directive",
            "#ifdef\n#endif": "write one name", "#ifndef A B\n#else\n#endif": "write one name",
            "#if 0\n#else if 1\n#endif": "use #elif", '#include "none.inc"': "find 'none.inc'",
            "#include none": "straight quotes"}


@pytest.mark.parametrize("lines", [*MISTAKES, "#extension", "#extension all : require"])
def test_a_group_that_is_skipped_may_hold_any_mistake(folder, lines):
    before = f"#define N 2\n#if N > 3\n{lines}\n#else\n#define RED 0.2\n#endif"
    assert BLUE == centre(saved(folder, toy("RED, 0.4, 0.8", before)))
    assert b"a.glsl:%d: error: `missing'" % (7 + lines.count("\n")) in attempt(
        saved(folder, toy("missing, 0, 0", before)), status=1).stderr


@pytest.mark.parametrize("lines", MISTAKES)
def test_the_same_mistake_is_named_in_a_group_that_is_not(folder, lines):
    text = toy("0, 0, 0", f"#define N 2\n#if N < 3\n{lines}\n#endif")
    first = attempt(saved(folder, text), status=1).stderr.decode().splitlines()[0]
    assert f"a.glsl:{3 + ('else if' in lines)}: " in first and MISTAKES[lines] in first


@pytest.mark.parametrize("before", [
    "#define RED 0.1 /* and\n\n then */ + 0.1", "#if 1 /* and\n */ && 1\n#define RED 0.2\n#endif",
    "// the next line is a comment too \\\nnonsense\n#define RED 0.2",
    "#version300 es\n#define RED 0.2", "#ifndef \\\nA\n#define RED 0.2 /* ends\n here */\n#endif"])
def test_a_comment_or_a_directive_goes_on_over_several_lines(folder, before):
    assert BLUE == centre(saved(folder, toy("RED, 0.4, 0.8", before)))
    assert b"a.glsl:%d: error: `missing'" % (2 + before.count("\n")) in attempt(
        saved(folder, toy("missing, 0, 0", before)), status=1).stderr


def test_an_index_stays_within_its_array(folder):
    text = """float reds[] = float[](0.2, 0.0);
        const int[2] order = int[](0, 1);
        float second() { float v[2]; v[1] = 1.0; return v[iFrame]; }
        void main() {
            int far = iFrame;
            vec2 rest[2], v = vec2(0.4, 0.8);
            rest[far] = vec2(v[0], v[1]) * second();
            gl_FragColor = vec4(reds[order[-far] - far], rest[order[far]], 1);
        }"""
    assert BLUE == centre(saved(folder, text))


def test_lines_keep_their_numbers(folder):
    text = "struct S { float a; };\nS one;\nfloat all[2];\nvoid main() { S two;\nmissing; }"
    assert b"a.glsl:5:" in attempt(saved(folder, text), status=1).stderr


@pytest.mark.parametrize("edge", [
    "smoothstep(0.3, 0.3, X)", "smoothstep(LATE, LATE, X)", "soft(X, 0.0)",
    "smoothstep(vec2(0.3, 0), vec2(0.3, 1), vec2(X)).x"])
def test_equal_edges_make_a_step(folder, edge):
    before = ("#define X (p.x / 8.0)\n#define LATE (iMouse.x + 0.3)\n"
              "float soft(float x, float blur) { return smoothstep(0.3 - blur, 0.3 + blur, x); }")
    line = render(saved(folder, toy(f"vec3(0.2 + 0.4 * {edge})", before)), size="8x1")[0, :, 0]
    assert list(line) == [51] * 2 + [153] * 6


def test_smoothstep_still_makes_a_constant(folder):
    text = plain("0.2, 0.8 * HALF, 0.8", "const float HALF = smoothstep(0.0, 2.0, 1.0);")
    assert BLUE == centre(saved(folder, text))


def with_buffer(folder, buffer, image):
    return saved(folder, json.dumps({"renderpass": [
        {"type": "buffer", "code": buffer, "outputs": [{"id": 1}]},
        {"type": "image", "code": image, "inputs": [{"channel": 0, "id": 1, "type": "buffer"}]}]}),
        "a.json")


def test_a_buffer_keeps_every_bit_of_a_float(folder):
    path = with_buffer(folder, toy("vec3(0.2, 0.4, 0.8) * 0.001 + 1.0 + iMouse.x"),
                       toy("(texture(iChannel0, vec2(0.5)).rgb - 1.0) * 1000.0"))
    assert BLUE == centre(path)


def test_a_buffer_keeps_the_pixels_that_it_discards(folder):
    buffer = ("void mainImage(out vec4 o, vec2 p) {"
              "if (iFrame > 1) discard; o = vec4(0.2 * float(iFrame + 1)); }")
    path = with_buffer(folder, buffer, toy("texture(iChannel0, vec2(0.5)).rgb"))
    assert levels(path, 4) == [0.2, 0.4, 0.2, 0.4]


def test_a_channel_with_nothing_on_it_is_black(folder):
    path = with_buffer(folder, toy("0, 0, 0"),
                       toy("vec3(0.2, 0.4, 0.8) + texture(iChannel3, p / 99.0).rgb"))
    assert BLUE == centre(path) and not attempt(path).stderr


def test_each_pass_reads_a_buffer_in_its_own_way(folder):
    def channel(number, identity, wrap):
        return {"channel": number, "id": identity, "type": "buffer", "sampler": {"wrap": wrap}}

    beyond = "texture(iChannel0, vec2(1.25, 0.5)).r"
    path = saved(folder, json.dumps({"renderpass": [
        {"type": "buffer", "code": toy("vec3(p.x < 32.0 ? 0.2 : 0.4)"), "outputs": [{"id": 1}]},
        {"type": "buffer", "code": toy(f"vec3({beyond})"), "outputs": [{"id": 2}],
         "inputs": [channel(0, 1, "repeat")]},
        {"type": "image", "code": toy(f"texture(iChannel1, vec2(0.5)).r, {beyond}, 0.8"),
         "inputs": [channel(0, 1, "clamp"), channel(1, 2, "clamp")]}]}), "a.json")
    assert BLUE == centre(path)


@pytest.mark.parametrize("image", [
    toy("0.2, 0.4, __VERSION__ == 300 ? 0.8 : 0.0"),
    toy("0.2, 0.4, texture3D(1u)", "float texture3D(uint a) { return 0.8; }"),
    toy("texture(vec3(0.2, 0.4, 0.8))",
        "vec3 texture(vec3 a) { return a + texture(iChannel0, vec2(0.5), 0.0).rgb; }"),
    toy("0.2, 0.4, uint()", "float uint() { float a; for (int i; i++ < 2;) a += 0.4; return a; }"),
], ids=["its version", "a name that Mesa has", "an overload", "from before WebGL 2"])
def test_an_export_has_the_glsl_of_its_site(folder, image):
    assert BLUE == centre(with_buffer(folder, toy("0, 0, 0"), image))
