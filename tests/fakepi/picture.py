"""Composes the planes that capture.c has saved, as the Pi's hardware video scaler (HVS) does."""
import io
import json
from types import SimpleNamespace

import numpy as np

PREMULTIPLIED, COVERAGE, NO_BLENDING = range(3)  # the kernel's numbers


def mitchell_netravali(distance):
    """The cubic of Mitchell and Netravali (1988) with B = C = 1/3, which vc4_hvs.c tabulates."""
    x = np.abs(distance)
    near = 7 * x**3 - 12 * x**2 + 16 / 3
    far = -7 / 3 * x**3 + 12 * x**2 - 20 * x + 32 / 3
    return np.where(x < 1, near, np.where(x < 2, far, 0)) / 6


def enlarge(pixels, axis, length, nearest, lags):
    """An axis that is not scaled is not filtered. Beyond its edge the source is taken to repeat its
    last pixel: the kernel gives the HVS only the source's rectangle, and does not say."""
    count = pixels.shape[axis]
    if count == length:
        return pixels
    places = (np.arange(length) + (0 if lags else 0.5)) * count / length - 0.5
    if nearest:
        return pixels.take(np.floor(places + 0.5).astype(int), axis)
    shape = [length if each == axis else 1 for each in range(3)]
    total = 0
    for tap in range(-1, 3):
        index = np.floor(places).astype(int) + tap
        weights = mitchell_netravali(places - index).astype(np.float32).reshape(shape)
        total += weights * pixels.take(index, axis, mode="clip")
    return total.clip(0, 255)


class Frame:
    """What one screen showed between two flips. Its planes are in order from the bottom up."""

    def __init__(self, path):
        stream = io.BytesIO(path.read_bytes())
        self.screen = SimpleNamespace(**json.loads(stream.readline()))
        self.planes = []
        while line := stream.readline():
            plane = SimpleNamespace(**json.loads(line))
            data = np.frombuffer(stream.read(4 * plane.width * plane.height), np.uint8)
            x, y, width, height = plane.source
            rows = data.reshape(plane.height, plane.width, 4)[::-1]
            plane.pixels = rows[y:y + height, x:x + width]
            self.planes.append(plane)
        self.planes.sort(key=lambda plane: plane.zpos)

    def stretched(self, plane, lags):
        pixels = np.rot90(plane.pixels, 2 * plane.upside_down).astype(np.float32)
        for axis, length in ((1, plane.target[2]), (0, plane.target[3])):
            pixels = enlarge(pixels, axis, length, plane.nearest, lags)
        return pixels

    def picture(self, lags=False):
        """An array of ints indexed by row (from the top), column and channel. With `lags`, an
        enlarged plane lies half a pixel of the screen to the right and down, where vc4_write_ppf
        puts it in kernels that lack raspberrypi/linux #7630."""
        whole = np.zeros((self.screen.height, self.screen.width, 3), np.float32)
        for plane in self.planes:
            x, y, width, height = plane.target
            below = whole[y:y + height, x:x + width]
            pixels = self.stretched(plane, lags)
            colour, opacity = pixels[..., :3], np.float32(plane.alpha / 0xffff)
            blends = plane.has_alpha and plane.blend != NO_BLENDING
            if opacity == 1 and not blends:
                below[:] = colour
                continue
            cover = pixels[..., 3:] / 255 if blends else np.float32(1)
            if plane.blend == COVERAGE:
                colour = colour * cover
            below[:] = np.minimum(opacity * colour + (1 - opacity * cover) * below, 255)
        return np.rint(whole).astype(int)
