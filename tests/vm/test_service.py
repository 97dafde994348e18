"""make install, and the service that it leaves, in a booted Debian."""
import pytest

from vm.machine import wait_for
from vm.pictures import is_console, is_flicker, is_moon, like, paint_console
from vm.service import CONFIG, PLAYLIST, Service

SOCKET = "/run/moonpane/control.sock"


@pytest.fixture
def service(debian, checkout, still):
    service = Service(debian, checkout)
    service.reset()
    debian.wait_for_picture(like(still()), "the playlist, before the test")
    yield service
    print(service.journal)


def test_it_comes_up_by_itself_at_boot(debian, service, still):
    debian.reboot()
    service.wait_until_running()
    debian.wait_for_picture(like(still()), "the playlist")
    assert service.show("NRestarts") == "0"
    assert service.show("StatusText").startswith("drawing on Virtual-1")
    status = service.status()
    assert (status["looping"], status["playlist"]) == (True, ["still", "flicker"])
    assert status["last_error"] is None


def test_it_has_no_privileges(debian, service):
    lines = debian.run(f"cat /proc/{service.pid}/status").splitlines()
    status = {key: value.split() for key, value in (line.split(":", 1) for line in lines)}
    assert "0" not in status["Uid"] + status["Gid"] + status["Groups"]
    assert {int(status[f"Cap{kind}"][0], 16) for kind in ("Prm", "Eff", "Bnd", "Amb")} == {0}
    assert (status["NoNewPrivs"], status["Seccomp"]) == (["1"], ["2"])


def test_the_installed_moon_is_drawn_inside_the_sandbox(debian, service):
    debian.write(CONFIG, PLAYLIST + service.pinning_config())
    service.ask("reload")
    service.ask("scene moon")
    debian.wait_for_picture(is_moon, "the moon")
    assert debian.run("find /var/cache/moonpane/ -type f ! -name index"), "no shader was cached"


def test_only_group_video_may_use_the_socket(debian, service):
    debian.run("useradd --groups video pi; useradd guest")
    assert debian.run(f"stat -c '%a %G' {SOCKET}") == "660 video"

    refusal = debian.attempt("runuser -u guest moonpanectl scene flicker")
    assert refusal.returncode == 1
    assert "sudo usermod -aG video" in refusal.stderr
    assert service.status()["scene"] == "still"

    debian.run("runuser -u pi moonpanectl scene flicker")
    debian.wait_for_picture(is_flicker, "the chosen scene")


def test_it_comes_back_after_sigkill_on_the_same_socket(debian, service, still):
    socket = debian.run(f"stat -c '%i %z' {SOCKET}")
    pid = service.pid
    debian.run(f"kill -KILL {pid}")
    service.wait_until_running(after=pid)
    service.settled()
    debian.wait_for_picture(like(still()), "the playlist")
    assert debian.run(f"stat -c '%i %z' {SOCKET}") == socket
    assert service.show("StartLimitIntervalUSec") == "0", "systemd would give up in the end"


def test_it_feeds_the_watchdog(debian, service):
    assert "\nWatchdogSec=" in debian.run("cat /usr/local/lib/systemd/system/moonpane.service")
    pid = service.pid
    for _ in range(2):
        fed = service.show("WatchdogTimestampMonotonic")
        wait_for(lambda: service.show("WatchdogTimestampMonotonic") != fed, "a ping")
    assert service.pid == pid


def test_stopping_gives_the_console_back_and_a_client_starts_it_again(debian, service, still):
    paint_console(debian)
    debian.run("systemctl stop moonpane")
    debian.wait_for_picture(is_console, "the console")
    assert (service.show("ActiveState"), service.show("Result")) == ("inactive", "success")

    service.status()
    debian.wait_for_picture(like(still()), "the playlist")


def test_systemctl_reload_rereads_the_configuration(debian, service):
    pid = service.pid
    debian.write(CONFIG, PLAYLIST.replace("still, flicker", "flicker"))
    debian.run("systemctl reload moonpane")
    debian.wait_for_picture(is_flicker, "the new playlist")
    assert service.pid == pid


def test_systemd_finds_no_fault_in_the_units(debian, service):
    result = debian.attempt("systemd-analyze verify moonpane.service moonpane.socket")
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    print(debian.run("systemd-analyze security --threshold=20 moonpane.service"))


def test_a_reinstall_restarts_it_and_warns_of_a_desktop(debian, service):
    pid = service.pid
    debian.run("systemd-run --unit=display-manager sleep infinity")
    result = service.make("install")
    debian.run("systemctl stop display-manager")
    assert "moonpane is running" in result.stdout
    assert "a desktop is running" in result.stderr
    assert service.pid not in (0, pid)
    assert service.settled()["scene"] == "still"


def test_uninstall_stops_it_and_leaves_only_the_users_files(debian, service):
    paint_console(debian)
    service.make("uninstall")
    debian.wait_for_picture(is_console, "the console")
    left = debian.run("find /etc /run /usr/local /var -path '*moonpane*' ! -type d ! -name *.conf")
    assert sorted(left.split()) == ["/etc/moonpane/scenes/flicker.frag",
                                    "/etc/moonpane/scenes/still.frag"]
    assert debian.run(f"cat {CONFIG}") == PLAYLIST.strip()
    service.make("uninstall")
