"""The service that the package leaves, in a booted Debian."""
from contextlib import closing

from vm import kernel
from vm.machine import SCREEN
from vm.pictures import is_console, is_flicker, is_text, like, paint_console
from vm.service import CONFIG, PLAYLIST
from vm.television import Television
from vm.waiting import wait_for

SOCKET = "/run/moonpane/control.sock"
STATE = "/var/lib/moonpane/state.json"


def reboot(debian, service, still):
    debian.reboot()
    service.wait_until_running()
    debian.screen.wait_for(like(still()), "the playlist")
    assert debian.run("loginctl list-sessions --no-legend") == ""
    assert (service.show("NRestarts"), service.show("StatusText")) == ("0", "drawing")
    assert service.status()["last_error"] is None


def unplug_and_replug(debian, service, still):
    debian.screen.unplug()
    kernel.wait_for_active_crtcs(debian, 0)
    wait_for(lambda: "no screen is connected" in service.show("StatusText"), "systemd to be told")
    debian.screen.plug(SCREEN)


def add_a_second_screen(debian, service, still):
    debian.second_screen.plug("256x208")
    debian.second_screen.wait_for(like(still("256x208")), "the scene on the second screen")
    debian.second_screen.unplug()
    kernel.wait_for_active_crtcs(debian, 1)


def start_under_another_master(debian, service, still):
    debian.run("systemctl stop moonpane")
    holder = kernel.hold_card(debian, "plymouthd")
    debian.run("systemctl start moonpane")
    service.wait_for_error(f"plymouthd (process {holder})")
    assert debian.run("cat /sys/class/tty/tty0/active") == "tty1", "a desktop would be displaced"
    debian.run(f"kill {holder}")


def kill(debian, service, still):
    """Until it is back, the screen may show only the scene or black."""
    is_still = like(still())
    socket, pid = debian.run(f"stat -c '%i %z' {SOCKET}"), service.pid
    paint_console(debian)
    debian.run(f"echo '<0>words for the console' >/dev/kmsg; kill -KILL {pid}")

    def is_black(picture):
        assert is_still(picture) or not picture.any(), "the console shows"
        return not picture.any()

    debian.screen.wait_for(lambda picture: is_black(picture) or service.is_running(after=pid),
                           "the scene to go")
    debian.screen.wait_for(lambda picture: not is_black(picture), "the scene to come back")
    service.wait_until_running(after=pid)
    assert debian.run(f"stat -c '%i %z' {SOCKET}") == socket
    assert service.show("StartLimitIntervalUSec") == "0", "systemd would give up in the end"


def hang(debian, service, still):
    assert "\nWatchdogSec=" in debian.run("cat /lib/systemd/system/moonpane.service")
    pid = service.pid
    for _ in range(2):
        fed = service.show("WatchdogTimestampMonotonic")
        wait_for(lambda: service.show("WatchdogTimestampMonotonic") != fed, "a ping")
    # Shortened for this process alone, because its successor compiles slowly here.
    debian.run(f"""kill -STOP {pid}
        NOTIFY_SOCKET=/run/systemd/notify systemd-notify --pid={pid} WATCHDOG_USEC=1000000""")
    service.wait_until_running(after=pid)
    debian.screen.wait_for(is_flicker, "the next scene, as the user's own is blamed")
    assert "Watchdog timeout (limit 1s)" in service.journal
    assert "still.frag: skipped" in service.journal
    debian.run("touch /etc/moonpane/scenes/still.frag")
    for request in ("reload", "scene still", "loop"):
        service.ask(request)


def cut_the_power_just_after_a_change(debian, service, still):
    def threads():
        return len(debian.run(f"ls /proc/{pid}/task").split())

    pid = service.pid
    without_the_writer = threads()
    debian.run("sync")
    service.ask("brightness 50%")
    service.ask("scene flicker")
    wait_for(lambda: '"held":"flicker"' in debian.attempt(f"cat {STATE}").stdout
             and threads() <= without_the_writer, "the change to be saved")
    debian.cut_power()
    service.wait_until_running()
    debian.screen.wait_for(lambda picture: 50 < picture[..., 1].min() < 200
                           and picture[..., 2].max() < 5, "the chosen scene, dimmed")
    status = service.status()
    assert (status["scene"], status["looping"], status["brightness"]) == ("flicker", False, 50)
    for request in ("brightness auto", "scene still"):
        service.ask(request)


def test_it_recovers_from_one_mishap_after_another(debian, service, phone, still):
    for mishap in (reboot, unplug_and_replug, add_a_second_screen, start_under_another_master,
                   kill, hang, cut_the_power_just_after_a_change):
        print(mishap.__name__)
        mishap(debian, service, still)
        debian.screen.wait_for(like(still()), f"the scene, after {mishap.__name__}")
        assert service.status()["last_error"] is None
        if mishap in (reboot, kill, cut_the_power_just_after_a_change):
            phone.check_that_all_is_kept()
            phone.listen()


def test_keys_reach_the_login_only_after_ctrl_alt_f1(debian, service, still):
    def login():
        return debian.attempt("cat /dev/vcs1").stdout

    pid = service.pid
    # A new getty throws away what is typed before its prompt, so the old prompt has to go first.
    debian.run(r"systemctl stop getty@tty1; printf '\033c' >/dev/tty1; systemctl start getty@tty1")
    wait_for(lambda: "login:" in login(), "the login prompt")
    debian.press(*"hidden", "ctrl+c", "ctrl+alt+f1")
    debian.screen.wait_for(is_text, "the console")
    service.wait_for_error("press Ctrl+Alt+F9")
    debian.press(*"shown")
    wait_for(lambda: "login: shown" in login(), "the keys to reach the login")
    assert "hidden" not in login()
    debian.press("ctrl+u", "ctrl+alt+f9")
    debian.screen.wait_for(like(still()), "the scene again")
    assert (service.pid, service.status()["last_error"]) == (pid, None)


def test_stopping_gives_the_console_back_and_a_client_starts_it_again(debian, service, still):
    paint_console(debian)
    debian.run("systemctl stop moonpane")
    debian.screen.wait_for(is_console, "the console")
    assert (service.show("ActiveState"), service.show("Result")) == ("inactive", "success")
    debian.press(*"back")
    wait_for(lambda: "back" in debian.run("cat /dev/vcs1"), "keys to reach the login")

    service.status()
    debian.screen.wait_for(like(still()), "the playlist")


def test_cec_and_the_clock_work_inside_the_sandbox(debian, service, still):
    debian.run("modprobe vivid; udevadm settle")
    with closing(Television(debian)) as television:
        debian.write(CONFIG, PLAYLIST + "[overlay]\ntext = %H:%M\n")
        service.ask("reload")
        debian.screen.wait_for(lambda picture: picture.min(2).max() > 200, "the clock")
        assert service.status()["last_error"] is None
        debian.write(CONFIG, PLAYLIST + "[schedule]\ncec = yes\n")
        service.ask("reload")
        service.ask("power off")
        television.wait_for_changes("standby")
        kernel.wait_for_active_crtcs(debian, 0)
        service.ask("power auto")
        television.wait_for_changes("standby", "on")
        debian.screen.wait_for(like(still()), "the playlist")


def test_a_shader_gets_its_trial_inside_the_sandbox(debian, service):
    assert service.status()["scene"] in ("still", "flicker")
    assert "cannot be tried in a process of their own" not in service.journal


def test_it_has_no_privileges(debian, service):
    lines = debian.run(f"cat /proc/{service.pid}/status").splitlines()
    status = {key: value.split() for key, value in (line.split(":", 1) for line in lines)}
    assert "0" not in status["Uid"] + status["Gid"] + status["Groups"]
    assert {int(status[f"Cap{kind}"][0], 16) for kind in ("Prm", "Eff", "Bnd", "Amb")} == {0}
    assert (status["NoNewPrivs"], status["Seccomp"]) == (["1"], ["2"])


def test_the_sandbox_lets_backlights_be_written_and_bounds_the_cache(debian, service):
    options = debian.run(f"findmnt --task {service.pid} -no VFS-OPTIONS --mountpoint /sys/devices")
    assert options.splitlines()[-1].startswith("rw")
    environment = debian.run(f"xargs -0 -n1 </proc/{service.pid}/environ").splitlines()
    assert "MESA_SHADER_CACHE_MAX_SIZE=64M" in environment


def test_only_group_video_may_use_the_socket(debian, service):
    debian.run("useradd --groups video pi; useradd guest")
    assert debian.run(f"stat -c '%a %G' {SOCKET}") == "660 video"

    refusal = debian.attempt("runuser -u guest moonpanectl scene flicker")
    assert refusal.returncode == 1
    assert "sudo usermod -aG video" in refusal.stderr
    assert service.status()["scene"] == "still"

    debian.run("runuser -u pi moonpanectl scene flicker")
    debian.screen.wait_for(is_flicker, "the chosen scene")


def test_systemctl_reload_rereads_the_configuration(debian, service):
    pid = service.pid
    debian.write(CONFIG, PLAYLIST.replace("still, flicker", "flicker"))
    debian.run("systemctl reload moonpane")
    debian.screen.wait_for(is_flicker, "the new playlist")
    assert service.pid == pid
