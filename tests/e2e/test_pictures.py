"""Pictures as cameras and phones save them, beside a shader that shows them."""
import io
import zlib

import numpy as np
import pytest
from PIL import Image, ImageOps

from e2e import heavy
from e2e.batch import refusal, render, run_render
from e2e.product import difference, write_files

SHOW = ("void mainImage(out vec4 o, vec2 p) {\n"
        "    bool fits = iChannelResolution[0].xy == iResolution.xy;\n"
        "    o = fits ? texture(iChannel0, p / iResolution.xy) : vec4(0); }")
ORIENTATION = 0x0112


def gradient(width, height):
    rows, columns = np.indices((height, width))
    planes = [255 * columns // width, 255 * rows // height, np.full_like(rows, 90)]
    return Image.fromarray(np.dstack(planes).astype(np.uint8))


def encoded(picture, kind, **options):
    stream = io.BytesIO()
    picture.save(stream, kind, **options)
    return stream.getvalue()


def beside(folder, name, data, shader=SHOW):
    return write_files(folder, {"a.glsl": shader, name: data}) / "a.glsl"


def assert_shows(shader, expected, levels):
    shown = render(shader, size="{}x{}".format(*expected.size))
    assert difference(shown, np.asarray(expected.convert("RGB"))) < levels


@pytest.mark.parametrize("kind, number", [("JPEG", number) for number in range(1, 9)] +
                         [("WEBP", 6), ("PNG", 7), ("JPEG", 9)])
def test_it_stands_upright(folder, kind, number):
    """It is large enough to be loaded in several bands, and Pillow turns it for comparison."""
    exif = Image.Exif()
    exif[ORIENTATION] = number
    data = encoded(gradient(333, 250), kind, exif=exif.tobytes(), quality=95)
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    assert upright.size == ((250, 333) if 5 <= number <= 8 else (333, 250))
    assert_shows(beside(folder, f"a.iChannel0.{kind.lower()}", data), upright, 0.3)


@pytest.mark.parametrize("name, kind, options", [
    ("a.iChannel0.JPG", "JPEG", {}),
    ("A.ichannel0.Png", "PNG", {}),
    ("a.iChannel0.webp", "WEBP", {}),
    ("a.iChannel0.WEBP", "WEBP", {"lossless": True}),
    ("a.iChannel0.webp", "WEBP", {"save_all": True, "append_images": [Image.new("RGB", (90, 60))]}),
    ("a.iChannel0.jpg", "WEBP", {}),
], ids=["capitals", "any-case", "webp", "lossless", "animated", "misnamed"])
def test_any_name_and_format(folder, name, kind, options):
    picture = gradient(90, 60)
    assert_shows(beside(folder, name, encoded(picture, kind, quality=95, **options)), picture, 2)


@pytest.mark.parametrize("progressive", [False, True])
def test_inks_become_light(folder, progressive):
    inks = Image.merge("CMYK", [*gradient(90, 60).split(), Image.new("L", (90, 60), 60)])
    data = encoded(inks, "JPEG", quality=95, progressive=progressive)
    light = (255 - np.asarray(inks)[..., :3].astype(int)) * (255 - 60) // 255
    assert_shows(beside(folder, "a.iChannel0.jpg", data),
                 Image.fromarray(light.astype(np.uint8)), 2)


def test_a_webp_keeps_its_alpha_and_is_reduced_to_fit_the_gpu(folder):
    picture = gradient(5000, 50)
    picture.putalpha(102)
    shader = ("void mainImage(out vec4 o, vec2 p) { o = texture(iChannel0, vec2(0.5)).raaa;"
              " o.b = iChannelResolution[0].x / 20480.0; }")
    path = beside(folder, "a.iChannel0.webp", encoded(picture, "WEBP"), shader)
    assert list(render(path, size="4x4")[0, 0]) == pytest.approx([127, 102, 51], abs=3)


@pytest.mark.parametrize("name, advice", [
    ("a.iChannel0.HEIC", "heif-convert 'a.iChannel0.HEIC' 'a.iChannel0.jpg'"),
    ("a.iChannel0.tif", "convert 'a.iChannel0.tif' 'a.iChannel0.png'"),
])
def test_a_format_that_is_not_read_is_named_until_it_is_converted(folder, name, advice):
    shader = beside(folder, name, b"")
    warning = run_render(shader, "--size=8x8").stderr.decode()
    assert "iChannel0 reads noise" in warning and advice in warning
    beside(folder, "a.iChannel0.JPG", encoded(gradient(8, 8), "JPEG"))
    assert b"noise" not in run_render(shader, "--size=8x8").stderr


@pytest.mark.parametrize("data, advice", [
    (b"\0\0\0\x18ftypheic" + bytes(20), "heif-convert 'a.iChannel0.jpg' 'a.iChannel0.png'"),
    (encoded(gradient(90, 60), "WEBP")[:-40], "a damaged WebP file"),
], ids=["heic", "cut-short"])
def test_a_file_that_cannot_be_read_names_the_fix(folder, data, advice):
    shader = beside(folder, "a.iChannel0.jpg", data)
    assert advice in refusal(shader)


@pytest.mark.parametrize("mode, size, number", [
    ("L", (128, 64), 1), ("LA", (128, 64), 3), ("RGBA", (128, 64), 6), ("RGBA", (81, 27), 7)])
def test_drawn_small_it_is_the_mean_of_its_pixels(folder, mode, size, number):
    """It is drawn at the size of its third mipmap."""
    generator = np.random.default_rng(1)
    exif = Image.Exif()
    exif[ORIENTATION] = number
    planes = [Image.fromarray(generator.integers(0, 256, size[::-1], np.uint8)) for _ in mode]
    data = encoded(Image.merge(mode, planes), "PNG", exif=exif.tobytes())
    expected = np.asarray(ImageOps.exif_transpose(Image.open(io.BytesIO(data))).convert("RGBA"))
    for _ in range(3):
        expected = halved(halved(expected).swapaxes(0, 1)).swapaxes(0, 1)
    shader = ("void mainImage(out vec4 o, vec2 p) {"
              " o = textureLod(iChannel0, p / iResolution.xy, 3.0).rgaa; o.a = 1.0; }")
    shown = render(beside(folder, "a.iChannel0.png", data, shader),
                   size="{1}x{0}".format(*expected.shape))
    assert np.abs(shown - expected[..., [0, 1, 3]]).max() < 1.5


def halved(rows):
    """Each row of the result is the mean of an equal share of them."""
    count = len(rows) // 2
    return np.repeat(rows, count, axis=0).reshape(count, *rows.shape).mean(axis=1)


def test_a_picture_that_no_pass_reads_gives_its_size_and_is_not_loaded(folder):
    """Each lacks its rows, and together they are beyond the limit on memory."""
    names = "a", "b", "c", "d"
    samplers = "".join(f"uniform sampler2D {name};\n" for name in names)
    write_files(folder, {
        "scene.ini": "".join(f"[texture {name}]\nfile = {name}.png\n" for name in names) +
                     "[texture iChannel0]\nfile = small.png\n[pass screen]\nshader = a.glsl\n",
        "a.glsl": samplers + "void mainImage(out vec4 o, vec2 p) {"
                             " o = vec4(iChannelResolution[0].xy / 255.0, 0, 1); }",
        "small.png": encoded(gradient(90, 60), "PNG")[:100],
        **{f"{name}.png": heavy.png(4096, has_rows=False) for name in names}})
    assert list(render(folder, size="4x4")[0, 0]) == [90, 60, 0]
    write_files(folder, {"c.png": b"\x89PNG, but no more"})
    assert "c.png: a damaged PNG file" in refusal(folder)


@pytest.mark.daemon(built_in="own")
def test_a_damaged_picture_is_read_from_its_start_at_each_try(folder, play):
    """The scene on the screen keeps the picture, of which it reads only the size."""
    whole = encoded(Image.new("L", (1, 3)), "PNG")
    rows = b"IDAT" + zlib.compress(bytes([0, 0, 9, 0, 0, 0]))  # there is no filter 9
    data = (whole[:33] + (len(rows) - 4).to_bytes(4, "big") + rows
            + zlib.crc32(rows).to_bytes(4, "big") + whole[-12:])
    manifest = (f"[texture iChannel0]\nfile = {folder}/scenes/damaged.png\n"
                "[pass screen]\nshader = a.glsl\n")
    image = "void mainImage(out vec4 o, vec2 p) { o = %s; }"
    write_files(folder / "scenes", {
        "damaged.png": data, "size/scene.ini": manifest, "pixels/scene.ini": manifest,
        "size/a.glsl": image % "iChannelResolution[0].xyzz",
        "pixels/a.glsl": image % "texture(iChannel0, p)"})
    daemon = play(scenes="size")
    first = daemon.refusal("scene pixels")
    assert "damaged.png" in first
    assert [daemon.refusal("scene pixels") for _ in range(2)] == [first] * 2
