"""Where PyEphem, an independent ephemeris, puts things, and how to find them in a picture.

A date is text such as "2026-12-20T03:00Z", and a location such as "51.5,-0.13". A direction is a
unit vector of east, north and up, without refraction.
"""
from datetime import datetime, timezone

import ephem
import numpy as np

PLANETS = ["Mercury", "Venus", "Mars", "Jupiter", "Saturn"]
ZENITH = np.array([0.0, 0.0, 1.0])


def observer_at(date, location):
    observer = ephem.Observer()
    observer.lat, observer.lon = location.split(",")
    moment = datetime.fromisoformat(date).astimezone(timezone.utc)
    observer.date = moment.replace(tzinfo=None)
    observer.pressure = 0
    return observer


def body_named(name, date, location):
    """The sun, the moon, a planet or a star, such as "Sun", "Mars" or "Vega"."""
    body = getattr(ephem, name)() if name in ("Sun", "Moon", *PLANETS) else ephem.star(name)
    body.compute(observer_at(date, location))
    return body


def direction_from(altitude, azimuth):
    """The angles are in degrees."""
    altitude, azimuth = np.radians([altitude, azimuth])
    return np.array([np.cos(altitude) * np.sin(azimuth), np.cos(altitude) * np.cos(azimuth),
                     np.sin(altitude)])


def bearing_of(name, date, location):
    """The altitude and the azimuth, in degrees."""
    body = body_named(name, date, location)
    return np.degrees(body.alt), np.degrees(body.az)


def direction_of(name, date, location):
    return direction_from(*bearing_of(name, date, location))


def direction_of_place(ascension, declination, date, location):
    """Of a place among the stars, in degrees of J2000."""
    body = ephem.FixedBody()
    body._ra, body._dec = np.radians([ascension, declination])
    body.compute(observer_at(date, location))
    return direction_from(np.degrees(body.alt), np.degrees(body.az))


def degrees_between(one, other):
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(one, other)), np.dot(one, other)))


class Camera:
    """A rectilinear view toward `forward`, which spans `field` degrees across its width."""

    def __init__(self, forward, field, width, height, up=ZENITH):
        right = np.cross(forward, up)
        right /= np.linalg.norm(right)
        self.axes = np.array([right, np.cross(forward, right), forward])  # right, down, forward
        self.focus = width / 2 / np.tan(np.radians(field / 2))
        self.centre = np.array([width - 1, height - 1]) / 2
        self.size = f"{width}x{height}"

    def pixel_of(self, direction):
        """The column and the row, with fractions."""
        seen = self.axes @ direction
        assert seen[2] > 0, "it is behind the camera"
        return self.centre + self.focus * seen[:2] / seen[2]

    def direction_at(self, pixel):
        ray = np.append(pixel - self.centre, self.focus) @ self.axes
        return ray / np.linalg.norm(ray)

    def error_of(self, picture, direction, reach=6):
        """The degrees between a direction and the light that is within `reach` pixels of it."""
        found = light_near(picture, self.pixel_of(direction), reach)
        return degrees_between(self.direction_at(found), direction)


def patch_around(picture, pixel, reach):
    column, row = np.rint(pixel).astype(int)
    assert reach <= row < picture.shape[0] - reach and reach <= column < picture.shape[1] - reach
    return picture[row - reach:row + reach + 1, column - reach:column + reach + 1]


def light_near(picture, pixel, reach=6):
    """The column and the row of the centre of the bright spot there, which must exist."""
    patch = patch_around(picture, pixel, reach).mean(axis=2)
    patch -= np.median(patch)
    assert patch.max() > 10, f"nothing shines near {pixel}"
    weights = np.maximum(patch - patch.max() / 4, 0)
    steps = np.arange(-reach, reach + 1)
    moments = np.array([weights.sum(axis=0) @ steps, weights.sum(axis=1) @ steps])
    return np.rint(pixel) + moments / weights.sum()
