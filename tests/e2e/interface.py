"""The names in the programs' own tables, as --help prints them."""
import re

from e2e.product import run


def listed(pattern, *command):
    names = re.findall(pattern, run(*command, "--help").stdout, re.M)
    assert names
    return names


def subcommands():
    return listed(r"^  moonpane (\w+)", "moonpane")


def commands():
    return listed(r"^  ([a-z]+) ", "moonpanectl")


def options(*command):
    return listed(r"^ +(?:-\w, )?(--[\w-]+)", *command)
