"""moonpane-web, under systemd in a booted Debian. test_service.py has it through a reboot, a power
cut and the daemon's crashes."""
import re

from e2e.product import ROOT
from vm.phone import Phone, is_added_shader
from vm.pictures import like
from vm.service import CONFIG, PLAYLIST
from vm.waiting import wait_for

UNITS = "moonpane-web.service moonpane-web.socket"
DROP_INS = "/run/systemd/system/moonpane-web.socket.d"


def doctor(debian):
    report = debian.attempt("moonpane doctor").stdout
    return report[report.index("Phone page"):]


def server_pid(debian):
    return int(debian.run("systemctl show --value --property=MainPID moonpane-web"))


def test_one_command_switches_it_on_and_a_port_that_is_taken_can_be_changed(debian, service):
    stranger = Phone(debian)
    assert stranger.fetch("GET", "/")[0] == 0
    debian.run("systemd-run --unit=other --socket-property=ListenStream=80 true")
    assert debian.attempt("systemctl enable --now moonpane-web").returncode != 0
    assert "cannot have port 80" in doctor(debian)

    debian.write(f"{DROP_INS}/port.conf", "[Socket]\nListenStream=\nListenStream=8081\n")
    debian.run("systemctl daemon-reload; systemctl restart moonpane-web")
    assert Phone(debian, 8081).fetch("GET", "/")[0] == 200
    report = doctor(debian)
    assert f"on, at http://{stranger.name}:8081\n" in report and "Avahi is not running" in report

    debian.run(f"rm -r {DROP_INS}; systemctl stop other.socket; systemctl daemon-reload; "
               "systemctl restart moonpane-web")
    status, page = stranger.fetch("GET", "/")
    assert status == 200 and "<html" in page
    assert stranger.fetch("POST", "/api/request", "status")[0] == 401


def test_asking_puts_the_card_on_the_screen_until_a_phone_pairs(debian, service, page, still):
    def has_card(picture):
        return (abs(picture - still()).max(axis=2) > 40).mean() > 0.1 and picture.min(2).max() > 150

    guest = Phone(debian)
    guest.call("POST", "/api/pair/ask")
    debian.screen.wait_for(has_card, "the card")
    guest.pair(service.ask("pair")["code"])
    debian.screen.wait_for(like(still()), "the scene alone")
    assert guest.ask("status")["scene"] == "still"


def test_it_answers_only_the_home_network_and_has_a_local_name(debian, page):
    addresses = ["192.168.1.5", "203.0.113.5", "2001:db8::5"]
    debian.run("avahi-daemon --daemonize --no-chroot; " + "; ".join(
        f"/mnt/bin/busybox ip address add {address} dev lo" for address in addresses))
    private, public, global_6, resolved = debian.run(
        f"chroot /mnt /usr/bin/python3 -S {ROOT}/tests/vm/neighbour.py {Phone(debian).name} "
        + " ".join(addresses)).split()
    debian.run("avahi-daemon --kill")
    assert (private, public, global_6) == ("64", "None", "1")
    assert resolved in ("127.0.0.1", *addresses)


def test_a_phone_outlasts_a_restart_of_each_party(debian, service, phone):
    def restart_the_daemon():
        pid = server_pid(debian)
        debian.run("systemctl stop moonpane")
        assert Phone(debian).fetch("POST", "/api/pair/ask")[0] == 503
        assert phone.fetch("POST", "/api/request", "status")[0] == 503
        assert service.show("ActiveState") == "inactive", "it was stopped on purpose"
        debian.run("systemctl start moonpane")
        assert server_pid(debian) == pid

    def restart_the_server():
        debian.run("systemctl restart moonpane-web")

    def kill_the_server():
        pid = server_pid(debian)
        debian.run(f"kill -KILL {pid}")
        wait_for(lambda: server_pid(debian) not in (0, pid), "a new server")

    for mishap in restart_the_daemon, restart_the_server, kill_the_server:
        mishap()
        phone.check_that_all_is_kept()
        phone.listen()
    service.ask("scene magenta")
    phone.wait_for_event(event="scene", scene="magenta")
    debian.screen.wait_for(is_added_shader, "the added shader")
    assert "Kernel" in phone.call("GET", "/api/machine")["report"]
    assert phone.call("GET", "/api/sky")["latitude"] == service.status()["latitude"]


def test_the_weather_follows_a_phones_last_change_and_ends_when_it_says(debian, service, phone,
                                                                        forecast_server):
    def wait_for_forecast(square):
        wait_for(lambda: square in forecast_server(), f"a request for {square}")
        wait_for(lambda: phone.ask("status")["weather"], "the forecast")

    debian.write(CONFIG, PLAYLIST + "[weather]\nurl = http://127.0.0.1:8080/v1/forecast\n")
    service.ask("reload")
    phone.set("weather.source", "open-meteo")
    wait_for_forecast("latitude=53.8&longitude=-1.5")
    # More than systemd's usual limit of five starts.
    for town in ("Oslo", "Lima", "Cairo", "Paris", "Quito", "Hobart"):
        phone.set("location.place", town)
    wait_for_forecast("latitude=-42.9&longitude=147.3")

    phone.set("weather.source", "none")
    assert phone.ask("status")["weather"] is None
    requests = forecast_server()
    phone.set("location.place", "Leeds")
    debian.run("systemctl start moonpane-weather")
    assert (phone.ask("status")["weather"], forecast_server()) == (None, requests)
    assert debian.run("systemctl --failed --no-legend list-units 'moonpane*'") == ""


def test_the_server_is_small_and_has_no_privileges(debian, phone):
    assert phone.fetch("GET", "/api/preview")[0] == 200
    pid = server_pid(debian)
    status = dict(re.findall(r"^(\w+):\s*(\w+)", debian.read(f"/proc/{pid}/status") + "\n"
                             + debian.read(f"/proc/{pid}/smaps_rollup"), re.M))
    print(f"moonpane-web has {status['VmRSS']} kB resident, at most {status['VmHWM']} kB, "
          f"and its share is {status['Pss']} kB")
    assert status["Uid"] != "0" and int(status["CapBnd"], 16) == 0 and status["Seccomp"] == "2"
    assert debian.run(f"readlink /proc/{pid}/ns/net") != debian.run("readlink /proc/1/ns/net")


def test_one_command_switches_it_wholly_off(debian, phone):
    debian.run("systemctl --no-reload disable --now moonpane-web")
    assert debian.attempt(f"systemctl is-active {UNITS}").stdout.split() == ["inactive"] * 2
    assert phone.fetch("GET", "/")[0] == 0
    debian.run("systemctl --no-reload enable --now moonpane-web")
    phone.check_that_all_is_kept()
