"""What the guest's kernel says of the first card."""
import re

from vm.waiting import wait_for

DEBUG = "/sys/kernel/debug/dri/0"


def active_crtcs(machine):
    return machine.read(f"{DEBUG}/state").count("\tactive=1")


def wait_for_active_crtcs(machine, count):
    wait_for(lambda: active_crtcs(machine) == count, f"{count} active CRTCs")


def framebuffers(machine):
    """{id: the program that made it}"""
    listing = machine.read(f"{DEBUG}/framebuffer")
    return dict(re.findall(r"framebuffer\[(\d+)\]:\s+allocated by = (\S+)", listing))


def master(machine):
    """The name of the program, or None."""
    clients = [line.split() for line in machine.read(f"{DEBUG}/clients").splitlines()]
    return next((client[0] for client in clients if client[3] == "y"), None)


def hold_card(machine, name):
    """Starts a program of that name as the card's master, and returns its process id."""
    pid = machine.run(f"""
        cp /bin/sleep /dev/{name}
        /dev/{name} infinity <>/dev/dri/card0 >/dev/null 2>&1 &
        echo $!""")
    wait_for(lambda: master(machine) is not None, f"{name} to hold the card")
    return pid


def wait_for_unplugged(machine):
    wait_for(lambda: machine.read("/sys/class/drm/card0-Virtual-1/status") == "disconnected",
             "the kernel to miss the screen")
