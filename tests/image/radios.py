"""Three simulated radios in a Pi's kernel: its own, a phone's and a router's. The last two are each
in a network namespace, so they reach the Pi only over the air."""
import json
import shlex
from types import SimpleNamespace

from vm.waiting import wait_for

FOLDER = "/run/radios"
LEASE = """#!/bin/sh
[ "$1" = bound ] || exit 0
ip address flush dev $interface
ip address add $ip/$mask dev $interface
ip route add default via $router
echo nameserver $dns >/etc/netns/phone/resolv.conf
"""
SECURITY = {
    "open": "wpa=0",
    "wpa2": "wpa=2\nrsn_pairwise=CCMP\nwpa_key_mgmt=WPA-PSK",
    "mixed": "wpa=2\nrsn_pairwise=CCMP\nwpa_key_mgmt=WPA-PSK SAE\nieee80211w=1",
    "enterprise": "wpa=2\nrsn_pairwise=CCMP\nwpa_key_mgmt=WPA-EAP\nieee8021x=1\neap_server=1",
}


def end(pi, name):
    """Ends the process that wrote this file of its id, if there is one."""
    pi.run(f"if [ -e {FOLDER}/{name}.pid ]; then pid=$(<{FOLDER}/{name}.pid); kill $pid; "
           f"while [ -e /proc/$pid ]; do sleep 0.2; done; rm -f {FOLDER}/{name}.pid; fi")


def add_radios(pi):
    """NetworkManager leaves them all alone, so the Pi has none until give_pi_its_radio."""
    pi.write("/run/udev/rules.d/50-radios.rules", 'KERNEL=="wlan*", ENV{NM_UNMANAGED}="1"\n')
    pi.write(f"{FOLDER}/lease", LEASE)
    pi.write("/etc/netns/phone/resolv.conf", "")
    pi.run(f"""chmod +x {FOLDER}/lease; udevadm control --reload
        modprobe mac80211_hwsim radios=3; udevadm settle
        ip netns add phone; iw phy phy1 set netns name phone
        ip netns add router; iw phy phy2 set netns name router""")


def give_pi_its_radio(pi):
    wait_for(lambda: pi.attempt("nmcli device set wlan0 managed yes").returncode == 0,
             "NetworkManager to take the radio", pause=1)


class Router:
    def __init__(self, pi):
        self.pi = pi

    def start(self, *networks):
        """Each network is a name in bytes, a key of SECURITY, a password, and perhaps more lines
        for hostapd. The nth has the addresses 192.168.n.0/24."""
        self.stop()
        config, script, ranges = "hw_mode=g\nchannel=1\n", "", ""
        for n, (name, security, password, *more) in enumerate(networks):
            device = f"guest{n}" if n else "wlan2"
            lines = [f"{'bss' if n else 'interface'}={device}", f"bssid=02:00:00:00:02:0{n}",
                     f"ssid2={name.hex()}", SECURITY[security], *more]
            config += "\n".join([*lines, f"wpa_passphrase={password}\n" if password else ""])
            script += f"ip -n router address replace 192.168.{n}.1/24 dev {device}\n"
            ranges += f" --dhcp-range=192.168.{n}.10,192.168.{n}.99"
        self.pi.write(f"{FOLDER}/hostapd.conf", config)
        script += ("ip netns exec router dnsmasq --conf-file=/dev/null --port=0 --no-ping "
                   f"--dhcp-authoritative --dhcp-leasefile={FOLDER}/leases "
                   f"--pid-file={FOLDER}/dhcp.pid {ranges}")
        self.pi.run(f"ip netns exec router hostapd -B -P {FOLDER}/hostapd.pid "
                    f"{FOLDER}/hostapd.conf\n{script}")

    def stop(self):
        end(self.pi, "hostapd")
        end(self.pi, "dhcp")


class Phone:
    """Like an older one, it has only WPA2."""

    def __init__(self, pi):
        self.pi = pi

    def attempt(self, command):
        return self.pi.attempt(f"ip netns exec phone {command}")

    def join(self, name, password):
        """Waits until the network is there, and has given it an address."""
        self.leave()
        self.pi.write(f"{FOLDER}/phone.conf",
                      f'network={{\nssid={name.hex()}\npsk="{password}"\nkey_mgmt=WPA-PSK\n'
                      "proto=RSN\npairwise=CCMP\ngroup=CCMP\nscan_freq=2412 2437 2462\n}\n")
        self.pi.run(f"ip netns exec phone wpa_supplicant -B -i wlan1 -c {FOLDER}/phone.conf "
                    f"-P {FOLDER}/phone.pid")
        wait_for(lambda: self.attempt(f"busybox udhcpc -i wlan1 -s {FOLDER}/lease -f -q -n -T 1")
                 .returncode == 0, f"the phone to join {name}")

    def leave(self):
        end(self.pi, "phone")

    def visit(self, url, body=None):
        """`error` is curl's exit status."""
        data = "" if body is None else f"--data-binary {shlex.quote(body)}"
        result = self.attempt(f"curl -sS -m 60 -b {FOLDER}/cookies -c {FOLDER}/cookies {data} "
                              f"-w '\\n%{{http_code}} %{{redirect_url}}.' {url}")
        text, _, last = result.stdout.rpartition("\n")
        status, redirect = last[:-1].split(" ")
        return SimpleNamespace(error=result.returncode, status=int(status), redirect=redirect,
                               text=text)

    def post(self, url, body):
        answer = self.visit(url, body if isinstance(body, str) else json.dumps(body))
        assert answer.status == 200, answer
        return json.loads(answer.text)
