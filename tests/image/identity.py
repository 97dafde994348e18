"""What a card makes for itself, and must share with no other."""
import json
import re
import shlex

from image.card import tool
from vm.waiting import wait_for

ASK_FOR_HOTSPOT = """
import socket
helper = socket.socket(socket.AF_UNIX)
helper.connect("/run/moonpane-wifi.sock")
helper.sendall(b'{"request":"status"}\\n')
print(helper.makefile().readline())
"""
# A broker that prints the first packet, which holds the client's id.
LISTEN_TO_MQTT = """
import os, socket
broker = socket.create_server(("127.0.0.1", 0))
with open("/run/mqtt.conf", "w") as config:
    print("[mqtt]", "host = 127.0.0.1", f"port = {broker.getsockname()[1]}", sep="\\n", file=config)
bridge = os.spawnlp(os.P_NOWAIT, "moonpane-mqtt", "moonpane-mqtt", "--config", "/run/mqtt.conf")
print(broker.accept()[0].recv(999))
os.kill(bridge, 9)
"""


def python(pi, program):
    return pi.run(f"python3 -BS -c {shlex.quote(program)}")


def host_keys(pi):
    """{file: the public key}. Each must be whole. A power cut may leave none until SSH starts."""
    pi.run("compgen -G '/etc/ssh/ssh_host_*_key' || { systemctl start ssh; systemctl stop ssh; }")
    keys = {}
    for path in pi.run("echo /etc/ssh/ssh_host_*_key").split():
        copy = pi.folder / "host-key"
        copy.touch(0o600)
        copy.write_text(pi.read(path) + "\n")
        public = tool("ssh-keygen", "-y", "-f", copy).decode().split()[:2]
        published = pi.attempt(f"cat {path}.pub")
        assert published.returncode != 0 or published.stdout.split()[:2] == public
        keys[path] = public[1]
    return keys


def lasting_secrets(pi):
    """{name: value}, for those that stay the same for the card's life. Each must be sound."""
    machine_id = pi.read("/etc/machine-id")
    assert re.fullmatch("[0-9a-f]{32}", machine_id) and int(machine_id, 16)
    assert "/etc/machine-id" not in pi.read("/proc/mounts"), "the id is not on the card"
    hotspot = json.loads(python(pi, ASK_FOR_HOTSPOT))["hotspot"]
    assert re.fullmatch(r"moonpane-\w{4}", hotspot["name"]) and len(hotspot["password"]) >= 8
    return {"machine id": machine_id, **host_keys(pi),
            "hotspot name": hotspot["name"], "hotspot password": hotspot["password"]}


def all_secrets(pi):
    def checksum(path):
        wait_for(lambda: pi.attempt(f"test -s {path}").returncode == 0, path)
        return pi.run(f"cksum <{path}")

    # NetworkManager makes its key when an address first needs it.
    pi.run("nmcli connection add save no type dummy ifname dummy0 ipv4.method disabled "
           "ipv6.method link-local ipv6.addr-gen-mode stable-privacy")
    return lasting_secrets(pi) | {
        "random seed": checksum("/var/lib/systemd/random-seed"),
        "NetworkManager's key": checksum("/var/lib/NetworkManager/secret_key"),
        "MQTT id": re.search("moonpane_[0-9a-f]{12}", python(pi, LISTEN_TO_MQTT))[0]}
