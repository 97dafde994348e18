"""Taking the package away from a booted Debian, and make install in its place."""
from vm.phone import Phone
from vm.pictures import is_console, like, paint_console
from vm.service import CONFIG, USERS_SCENES, Service


def test_purging_leaves_only_the_users_scenes(debian, service, phone):
    service.restore_shipped_scenes()
    paint_console(debian)
    debian.run("dpkg --purge moonpane")
    debian.screen.wait_for(is_console, "the console")
    assert service.files() == list(USERS_SCENES)
    assert debian.run("systemctl list-units --all --no-legend 'moonpane*'") == ""


def test_make_install_and_uninstall(debian, checkout, still):
    service = Service(debian, checkout)
    debian.run("dpkg --purge moonpane; systemd-run --unit=display-manager sleep infinity")
    service.write_files()
    result = service.make("install")
    assert "moonpane is running" in result.stdout
    assert "a desktop is running" in result.stderr
    debian.screen.wait_for(like(still()), "the playlist")
    assert debian.run("systemctl is-enabled moonpane") == "enabled"
    assert debian.attempt("systemctl is-enabled moonpane-web").stdout == "disabled"
    debian.run("systemctl --no-reload enable --now moonpane-web")
    assert Phone(debian).fetch("GET", "/")[0] == 200

    paint_console(debian)
    service.make("uninstall")
    debian.screen.wait_for(is_console, "the console")
    assert service.files() == [CONFIG, *USERS_SCENES, "/var/lib/moonpane", "/var/lib/moonpane-web"]
    assert Phone(debian).fetch("GET", "/")[0] == 0
