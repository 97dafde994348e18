"""What installing the package does to a booted Debian."""
from vm.pictures import is_moonlit


def test_the_package_starts_the_default_playlist(debian, installed):
    installed.wait_until_running()
    status = installed.settled()
    assert (status["scene"], status["looping"], status["last_error"]) == ("moonlit", True, None)
    debian.screen.wait_for(is_moonlit, "the moon among clouds")
    assert debian.run("find /var/cache/moonpane/ -type f ! -name index"), "no shader was cached"
