"""One card's life, in order: a first boot with Imager's settings that a power cut interrupts, an
upgrade that another interrupts, the restart that it asks for, and a kernel panic."""
import pytest

from vm.waiting import wait_for

pytestmark = pytest.mark.xdist_group("system")

# The hash is of "secret".
HASH = ("$6$moonpane$iLJtbWcn5paGZ68kbx0i1yQLmGscG9zOIObOdNRQS4xsIx17"
        "V/MfT6RXIHC8phLIf/iyXJVdBmIgbYV1p1Xx/0")
FILES = {
    "meta-data": "instance-id: rpi-imager-1\n",
    "user-data": f"""#cloud-config
manage_resolv_conf: false
hostname: bedroom
manage_etc_hosts: true
packages:
- avahi-daemon
timezone: Pacific/Auckland
user:
  name: anna
  shell: /bin/bash
  lock_passwd: false
  passwd: "{HASH}"
  sudo: null
ssh_pwauth: true
runcmd:
  - [ systemctl, enable, --now, ssh ]
""",
    "network-config": f"""network:
  version: 2
  wifis:
    wlan0:
      dhcp4: true
      regulatory-domain: "NZ"
      access-points:
        "Home":
          password: "{'5a' * 32}"
      optional: true
""",
    "Moonpane.conf.txt": "[playlist]\r\nduration = 42m\r\nfdae = 2s\r\n".encode("utf-16"),
}
PHONES_TIME = 2_000_000_000
ARCHIVE = "/srv/archive"


@pytest.fixture(scope="module")
def pi(new_pi):
    with new_pi(FILES, options="cfg80211.ieee80211_regdom=NZ ds=nocloud;i=rpi-imager-1") as pi:
        pi.stop_drawing()
        wait_for(lambda: pi.attempt("test -s /etc/ssh/ssh_host_ed25519_key").returncode == 0,
                 "cloud-init's first steps")
        # The worst that a cut can leave: the steps are marked as done, and their work is lost.
        pi.run("""systemctl kill --signal=STOP cloud-init-main
               test ! -e /etc/cloud/cloud-init.disabled
               truncate -s 0 /etc/ssh/ssh_host_* /etc/netplan/*.yaml /etc/hostname
               usermod --password '!' anna
               sync""")
        pi.cut_power()
        pi.power_on().stop_drawing()
        # With no network, apt cannot look for the package that Imager names.
        assert set(pi.wait_until_started()) <= {"cloud-final.service", "cloud-init-main.service"}
        yield pi


def test_imagers_name_and_zone_apply(pi):
    assert pi.run("hostname") == "bedroom"
    assert "bedroom.local" in pi.journal("--unit=avahi-daemon")
    assert pi.daemon.status()["time_zone"] == "Pacific/Auckland"


def test_imagers_user_can_log_in_by_ssh(pi):
    pi.write("/root/password", "#!/bin/sh\necho secret\n")
    assert pi.run("chmod +x /root/password; SSH_ASKPASS=/root/password SSH_ASKPASS_REQUIRE=force "
                  "ssh -n -o StrictHostKeyChecking=no anna@127.0.0.1 whoami") == "anna"


def test_the_second_console_has_a_login(pi):
    pi.run("chvt 2")
    wait_for(lambda: "bedroom login:" in pi.read("/dev/vcs2"), "a login")
    pi.run("chvt 9")


def test_the_kernel_prints_only_on_the_twelfth_console(pi):
    pi.run("chvt 1; dmesg --console-level warn; echo '<2>on fire' >/dev/kmsg")
    wait_for(lambda: "on fire" in pi.read("/dev/vcs12"), "the message")
    assert not pi.read("/dev/vcs1").strip()
    pi.run("chvt 9")


def test_the_root_fills_the_card(pi):
    assert int(pi.run("df --output=size -BM / | tail -n 1").rstrip("M")) > 7000


def test_the_cards_settings_apply_and_their_mistake_is_reported(pi):
    assert pi.daemon.ask("config get playlist.duration")["value"] == "2520s"
    assert "Moonpane.conf.txt:3: unknown key 'fdae'" in pi.read(
        "/boot/firmware/moonpane-report.txt")


def test_the_log_is_not_on_the_card(pi):
    assert pi.run("find /run/log/journal -type f")
    assert not pi.run("find /var/log -name '*.journal'")


def test_the_watchdog_is_running(pi):
    assert pi.run("cat /sys/class/watchdog/watchdog0/{state,timeout}").split() == ["active", "60"]


def publish(pi, name, label, preinst=""):
    """Installs version 1 of a package, and offers version 2 in an archive with this label."""
    folder = f"{ARCHIVE}/{name}"
    for version in (1, 2):
        control = (f"Package: {name}\nVersion: {version}\nArchitecture: all\n"
                   "Maintainer: nobody\nDescription: test\n")
        pi.write(f"{folder}/{version}/DEBIAN/control", control)
        pi.write(f"{folder}/{version}/usr/lib/{name}/sleep", "")
    pi.write(f"{folder}/2/DEBIAN/preinst", f"#!/bin/sh\n{preinst}\n")
    pi.write(f"{folder}/Packages", control + "Filename: ./2.deb\n")
    pi.write(f"{folder}/Release", f"Origin: Debian\nLabel: {label}\nCodename: trixie-security\n"
             "Date: Thu, 01 Jan 2026 00:00:00 UTC\nSHA256:\n")
    pi.run(f"""cd {folder}; chmod +x 2/DEBIAN/preinst
           for each in 1 2; do
             install /usr/bin/sleep $each/usr/lib/{name}; dpkg-deb -Znone --build $each
           done
           hash() {{ sha256sum <$1 | cut -d' ' -f1; }}
           printf 'Size: %s\\nSHA256: %s\\n' $(stat -c %s 2.deb) $(hash 2.deb) >>Packages
           echo " $(hash Packages) $(stat -c %s Packages) Packages" >>Release
           echo 'deb [trusted=yes] copy:{folder} ./' >>/etc/apt/sources.list
           dpkg --install 1.deb; cd /""")


@pytest.fixture(scope="module")
def later(pi):
    """The same Pi, after a power cut in the middle of an upgrade, soon after its clock was set."""
    pi.run("rm -f /etc/apt/sources.list.d/*")
    publish(pi, "cut-short", "Debian-Security",
            "[ -e /srv/unpacking ] || { touch /srv/unpacking; sync; sleep infinity; }")
    publish(pi, "not-a-fix", "Other")
    pi.run("apt-get update; systemctl start --no-block apt-daily-upgrade.service")
    wait_for(lambda: pi.attempt("test -e /srv/unpacking").returncode == 0, "the upgrade", pause=2)
    assert pi.run("ps -o ni= -C dpkg").strip() == "19"
    # Otherwise the new date would start the daily jobs.
    pi.run("sync; systemctl stop $(systemctl list-units --plain --no-legend '*.timer' |"
           "  cut -d' ' -f1 | grep -v moonpane-save-clock)")
    pi.run(f"date --set=@{PHONES_TIME}")
    wait_for(lambda: "Finished" in pi.journal(f"--unit=moonpane-save-clock --since=@{PHONES_TIME}"),
             "the time to be saved")
    pi.cut_power()
    pi.power_on().stop_drawing()
    assert pi.wait_until_started() == []
    return pi


def test_the_daemon_starts_with_the_time_that_was_set(later):
    started = later.run("systemctl show --timestamp=unix -P ExecMainStartTimestamp moonpane")
    assert int(started.lstrip("@")) >= PHONES_TIME


def test_cloud_init_runs_no_more_and_imagers_wifi_stays(later):
    assert later.run("systemctl show -P ExecMainPID cloud-init-main") == "0"
    assert later.run("nmcli -s -g 802-11-wireless.ssid,802-11-wireless-security.psk "
                     "connection show netplan-wlan0-Home").split() == ["Home", "5a" * 32]
    assert not later.run("grep -rl Home /etc/netplan || true")
    assert later.run("nmcli radio wifi") == "enabled"


def test_the_upgrade_is_finished_and_only_fixes_are_installed(later):
    later.run("systemd-run --service-type=exec /usr/lib/cut-short/sleep infinity")
    later.run("systemctl start apt-daily-upgrade.service")
    assert later.run("dpkg-query -W -f '${Version} ${db:Status-Abbrev}' cut-short not-a-fix"
                     ).split() == ["2", "ii", "1", "ii"]
    # A program is still running from a file that has been replaced.
    later.run("test -e /run/reboot-required")


def test_the_restart_waits_until_the_screen_is_on(later):
    later.daemon.ask("power off")
    later.run("touch --date='2 days ago' /run/reboot-required; systemctl start moonpane-restart")
    assert "Skipped due to 'exec-condition'" in later.journal("--unit=moonpane-restart")
    later.daemon.ask("power on")
    wait_for(later.daemon.lit, "the screen")
    later.run("systemctl start --no-block moonpane-restart")
    later.wait_until_off()


def test_a_kernel_panic_ends_in_a_restart(later):
    later.cut_power()
    later.power_on()
    # The watchdog would restart it too.
    later.qmp("watchdog-set-action", action="none")
    later.run("(sleep 1; echo c >/proc/sysrq-trigger) &>/dev/null &")
    later.wait_until_off()
