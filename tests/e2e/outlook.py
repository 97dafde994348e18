"""A small scene that takes landscapes, and pictures to give it."""
import io

import numpy as np
from PIL import Image

SKY, LAND = [110, 160, 230], [60, 110, 40]
ORIENTATION, MAKE, GPS = 0x0112, 0x010F, 0x8825


def encoded(pixels, kind, **options):
    file = io.BytesIO()
    Image.fromarray(np.uint8(pixels)).save(file, kind, **options)
    return file.getvalue()


def view(width=240, height=160):
    """Grainy land under a clear sky. The land is higher on the left."""
    rows, columns = np.mgrid[:height, :width]
    is_land = rows > height * (0.4 + 0.2 * columns / width)
    grain = np.random.default_rng(1).integers(-20, 20, (height, width, 1))
    return np.where(is_land[..., None], LAND + grain, SKY), is_land


def photograph(*size):
    """As a phone stores it: on its side, with the place where it was taken."""
    exif = Image.Exif()
    exif[ORIENTATION], exif[MAKE] = 6, "SecretCamera"
    exif[GPS] = {1: "N", 2: (51.0, 30.0, 12.0), 3: "W", 4: (0.0, 7.0, 39.0)}
    return encoded(np.rot90(view(*size)[0]), "JPEG", quality=100, subsampling=0, exif=exif)


def cut_by_hand():
    """Plain land, whose top row is half transparent."""
    pixels = np.zeros((32, 48, 4))
    pixels[16:] = [200, 100, 0, 255]
    pixels[16, :, 3] = 128
    return encoded(pixels, "PNG")


def without_sky():
    return encoded(np.random.default_rng(2).integers(0, 160, (160, 240, 3)), "JPEG")


# It is yellow with no landscape, and otherwise shows the land.
OUTLOOK = {
    "outlook/scene.ini": """
        [parameter landscape]
        choices = none, lake
        default = none
        [parameter facing]
        choices = auto
        choice-as = uniform
        type = angle
        default = auto
        [texture land]
        file = yellow.png
        landscape = landscape
        [pass screen]
        shader = screen.frag
        """,
    "outlook/yellow.png": encoded([[[255, 255, 0]]], "PNG"),
    "outlook/screen.frag": """uniform sampler2D land;
        void main() {
            gl_FragColor = vec4(texture2D(land, vec2(0.5)).rgb, 1.0);
        #ifdef LANDSCAPE_LAKE
            gl_FragColor = vec4(0.0, 0.0, 1.0, 1.0);
        #endif
        }
        """,
}
