"""Waits for what the page has asked of the daemon."""
from e2e.daemon import wait_for


def value_of(daemon, key):
    return daemon.ask(f"config get {key}")["value"]


def wait_for_setting(daemon, key, value):
    wait_for(lambda: value_of(daemon, key) == value, f"{key} to be {value!r}")


def wait_for_status(daemon, **values):
    wait_for(lambda: values.items() <= daemon.status().items(), f"the status {values}")
