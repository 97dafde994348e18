"""What installing the package does to a booted Debian."""
from vm.pictures import is_moonlit


def test_the_package_starts_the_default_playlist(debian, installed):
    installed.wait_until_running()
    status = installed.settled()
    assert (status["scene"], status["looping"], status["last_error"]) == ("moonlit", True, None)
    debian.screen.wait_for(is_moonlit, "the moon among clouds")
    assert debian.run("find /var/cache/moonpane/ -type f ! -name index"), "no shader was cached"


def test_the_package_leaves_the_page_for_phones_off(debian, installed):
    assert debian.attempt("systemctl is-enabled moonpane-web").stdout == "disabled"
    states = debian.attempt("systemctl is-active moonpane-web.service moonpane-web.socket").stdout
    assert states.split() == ["inactive"] * 2
