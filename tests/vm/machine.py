"""A QEMU virtual machine with screens, a keyboard, and a root shell."""
from vm.guest import CHEAP_KERNEL, RIGS, SCREEN, Guest
from vm.head import Head
from vm.waiting import TIMEOUT, wait_for

# On the PCI bus. The spare card has no driver until a test binds it.
CARD, SPARE_CARD = "0000:00:10.0", "0000:00:11.0"
KERNEL_OPTIONS = (f"console=ttyS0 quiet no_timer_check {CHEAP_KERNEL} "
                  "vivid.num_outputs=3 vivid.output_types=6 "  # two HDMI sources for its TV
                  f"systemd.default_timeout_start_sec={TIMEOUT}")


class Machine(Guest):
    """`boot` names a script in tests/rigs/guest. Writes to `disk` last until close().
    `devices` are for QEMU to add."""

    def __init__(self, folder, kernel, boot, disk=None, devices=()):
        super().__init__(folder)
        self.screen, self.second_screen = Head(self, "card", 0), Head(self, "card", 1)
        self.spare_screen = Head(self, "spare", 0)
        self.start_qemu("qemu-system-x86_64", [
            # No AVX, which is far slower to emulate than SSE.
            "-cpu", "Nehalem", "-m", "1536",
            "-kernel", kernel / "vmlinux", "-initrd", kernel / "initrd",
            "-append", f'{KERNEL_OPTIONS} spare={SPARE_CARD} boot="{RIGS}/guest/{boot}"',
            "-device", "virtio-gpu-pci,id=card,addr=0x10,max_outputs=2",
            "-device", "virtio-gpu-pci,id=spare,addr=0x11",
            *self.screen.qemu_arguments, *self.second_screen.qemu_arguments,
            *self.spare_screen.qemu_arguments,
            "-virtfs", "local,path=/,mount_tag=host,security_model=none,readonly=on,"
                       "multidevs=remap",
            *(word for device in devices for word in ("-device", device)),
            *(["-drive", f"file={disk},format=raw,if=virtio,snapshot=on"] if disk else [])])
        try:
            self.plug_one_screen()
            self.wait_for_boot()
        except BaseException:
            self.close()
            raise

    def reboot(self):
        """An orderly one, by systemd."""
        self.agent.send("systemctl reboot")
        self.wait_for_boot()

    def cut_power(self):
        """And restores it. What the guest has not written to its disk is lost."""
        self.qmp("system_reset")
        self.wait_for_boot()

    def press(self, *keys):
        """One after another, by QEMU's names for them, such as "q", "ret" and "ctrl+alt+f1".
        The keyboard holds only 16 bytes for a busy guest, so each waits for the one before."""
        def interrupts():
            return sum(map(int, self.read("/sys/kernel/irq/1/per_cpu_count").split(",")))

        for key in keys:
            names = key.split("+")
            released = interrupts() + 2 * len(names)
            self.qmp("send-key", keys=[{"type": "qcode", "data": name} for name in names])
            wait_for(lambda: interrupts() >= released, f"the kernel to take {key}", pause=0.02)

    def plug_one_screen(self):
        """As it is at the start."""
        self.screen.plug(SCREEN)
        self.second_screen.unplug()
