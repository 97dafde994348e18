"""A modelled Raspberry Pi, for what no emulator has: its display hardware.

moonpane-fakepi is the real program with the real libdrm. The C here takes the place of the
kernel's KMS ioctls and announcements, of GBM, and of VC4's limits; llvmpipe draws the pixels.
A card is a JSON file in $MOONPANE_SYSROOT/dev/dri, which boards.py describes; machine.py plugs
screens into it, and reads back what was done to it; picture.py composes its planes.
"""
