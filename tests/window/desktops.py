"""Virtual desktops, each of which belongs to one test."""
import ctypes
import os
import struct
import subprocess

import numpy as np

from e2e.daemon import wait_for


class Server:
    def __init__(self, folder, command, **options):
        self.log_path = folder / f"{command[0]}.log"
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen(command, stdout=log, stderr=log, **options)

    def check_is_running(self):
        assert self.process.poll() is None, self.log_path.read_text()

    def stop(self):
        self.process.terminate()
        self.process.wait(60)


class ClientMessage(ctypes.Structure):
    """Xlib's XClientMessageEvent, padded to the size of any event."""
    _fields_ = [("type", ctypes.c_int), ("serial", ctypes.c_ulong), ("send_event", ctypes.c_int),
                ("display", ctypes.c_void_p), ("window", ctypes.c_ulong),
                ("message_type", ctypes.c_ulong), ("format", ctypes.c_int),
                ("data", ctypes.c_long * 24)]


class Xvfb(Server):
    """It has no window manager, so a window has no frame and is given any size that it asks."""

    size = (640, 480)

    def __init__(self, folder):
        reader, writer = os.pipe()
        super().__init__(folder, ["Xvfb", "-displayfd", str(writer), "-nolisten", "tcp", "-noreset",
                                  "-extension", "GLX", "-screen", "0", "%dx%dx24" % self.size],
                         pass_fds=[writer])
        os.close(writer)
        with open(reader) as pipe:
            number = pipe.readline().strip()
        assert number, self.log_path.read_text()
        self.env = {"DISPLAY": f":{number}"}

    def run(self, *command):
        return subprocess.run(list(map(str, command)), env={**os.environ, **self.env},
                              stdout=subprocess.PIPE, check=True, timeout=60).stdout

    def xdotool(self, *words):
        return self.run("xdotool", *words).decode().strip()

    def press(self, *keys):
        self.xdotool("key", *keys)

    def picture(self, window=None):
        """Of the whole screen, or of one window."""
        dump = self.run("xwd", "-silent", *(("-id", window) if window else ("-root",)))
        header = struct.unpack_from(">25I", dump)
        width, height, bits, stride = header[4], header[5], header[11], header[12]
        assert bits == 32
        rows = np.frombuffer(dump[-height * stride:], np.uint8).reshape(height, -1, 4)
        return rows[:, :width, 2::-1].astype(int)

    def ask_to_close(self, window):
        """Sends what a window manager does for the close button, which xdotool cannot."""
        xlib = ctypes.CDLL("libX11.so.6")
        xlib.XOpenDisplay.restype = ctypes.c_void_p
        display = ctypes.c_void_p(xlib.XOpenDisplay(self.env["DISPLAY"].encode()))
        message = ClientMessage(type=33, window=window, format=32,
                                message_type=xlib.XInternAtom(display, b"WM_PROTOCOLS", False))
        message.data[0] = xlib.XInternAtom(display, b"WM_DELETE_WINDOW", False)
        xlib.XSendEvent(display, ctypes.c_ulong(window), False, ctypes.c_long(0),
                        ctypes.byref(message))
        xlib.XCloseDisplay(display)


class Weston(Server):
    """A plain black Wayland desktop that fills an Xvfb, and has its keyboard. Weston's own headless
    backend has no seat, without which SDL 2.26 crashes as it starts."""

    CONFIG = ("[shell]\nbackground-color=0xff000000\npanel-position=none\nnum-workspaces=2\n"
              "startup-animation=none\nclose-animation=none\n[input-method]\npath=\n")

    def __init__(self, folder, x, scale):
        (folder / "weston.ini").write_text(self.CONFIG)
        # On Wayland, these keep a few bytes to the end. The tests on X excuse no leak.
        (folder / "leaks").write_text("leak:libSDL2\nleak:libwayland-client\n")
        self.env = {"XDG_RUNTIME_DIR": str(folder), "WAYLAND_DISPLAY": "wayland-test",
                    "SDL_VIDEO_WAYLAND_ALLOW_LIBDECOR": "0",
                    "SDL_MOUSE_DOUBLE_CLICK_TIME": "600000",  # however late the second is read
                    "LSAN_OPTIONS": f"suppressions={folder}/leaks"}
        width, height = (side // scale for side in x.size)
        super().__init__(
            folder, ["weston", "--backend=x11-backend.so", "--use-pixman", f"--width={width}",
                     f"--height={height}", f"--scale={scale}", "--socket=wayland-test",
                     f"--config={folder}/weston.ini"],
            env={**os.environ, **x.env, "XDG_RUNTIME_DIR": str(folder)})
        wait_for(lambda: self.check_is_running() or (folder / "wayland-test").exists(), "Weston")
