"""What a person in front of the screen could see during a boot."""
import numpy as np

from vm.pictures import is_moonlit

# While the guest has no driver for its screen, QEMU shows a notice of its own at this size.
NO_SIGNAL = (480, 640, 3)


def is_dark(picture):
    return picture.shape == NO_SIGNAL or not picture.any()


def first_light(pi):
    """Looks at the screen many times a second, and returns the first picture that is not black."""
    return pi.screen.wait_for(lambda picture: not is_dark(picture), "anything on the screen")


def wait_for_movement(pi, picture):
    return pi.screen.wait_for(lambda new: is_moonlit(new) and not np.array_equal(new, picture),
                              "another picture of the sky")


def console_text(pi):
    """What is written on the first console, which a Pi's firmware shows before any driver has
    loaded, and on the one that is in front."""
    return pi.run(r"cat /dev/vcs1 /dev/vcs | tr -s ' \0' ' '").strip()
