"""A client of the page for phones, inside the Debian virtual machine. It speaks HTTP from the
shell, because starting a large program there is slow."""
import json
import re
import shlex
from datetime import datetime, timezone

from vm.waiting import wait_for

EVENTS = "/run/phone.events"
SHADER = "void main() { gl_FragColor = vec4(1.0, 0.0, 1.0, 1.0); }\n"


def is_added_shader(picture):
    return (picture == (255, 0, 255)).all()


class Phone:
    def __init__(self, machine, port=80):
        self.machine, self.port = machine, port
        self.name = machine.read("/proc/sys/kernel/hostname").split(".")[0] + ".local"
        self.cookie = ""
        self.settings = {}

    def command_to_send(self, method, path, body, address):
        request = (f"{method} {path} HTTP/1.0\r\nHost: {self.name}\r\n"
                   f"Origin: http://{self.name}\r\nCookie: {self.cookie}\r\n"
                   f"Content-Length: {len(body)}\r\n\r\n{body}")
        return f"exec 4<>/dev/tcp/{address}/{self.port}; printf %s {shlex.quote(request)} >&4"

    def fetch(self, method, path, body="", address="127.0.0.1"):
        """Returns the status and the body. The status is 0 if there is no answer."""
        command = self.command_to_send(method, path, body, address)
        reply = self.machine.attempt(f"{command}; exec cat <&4").stdout
        head, _, content = reply.partition("\r\n\r\n")
        if cookie := re.search(r"^Set-Cookie: ([^;]*)", head, re.M | re.I):
            self.cookie = cookie[1]
        return int(head.split()[1]) if head else 0, content

    def call(self, method, path, body=""):
        """Outwaits a server or a daemon that is away."""
        def answer():
            status, content = self.fetch(method, path, body)
            assert status in (0, 200, 503), content
            return status == 200 and json.loads(content)

        reply = wait_for(answer, f"an answer to {path} {body}")
        assert reply["ok"], reply
        return reply

    def ask(self, request):
        return self.call("POST", "/api/request", request)

    def pair(self, code):
        self.call("POST", "/api/pair", json.dumps({"code": code, "name": "Hall"}))

    def set(self, key, value):
        self.settings[key] = self.ask(f'config set {key} "{value}"')["value"]

    def listen(self):
        self.machine.run(f": >{EVENTS}; " + self.command_to_send("GET", "/api/events", "", "::1")
                         + f"; cat <&4 >>{EVENTS} 2>&1 &")
        self.wait_for_event(event="ready")

    def wait_for_event(self, **members):
        def has_come():
            events = re.findall(r"^data: ?(\{.*\})\s*$", self.machine.read(EVENTS), re.M)
            return any(members.items() <= json.loads(event).items() for event in events)

        wait_for(has_come, f"the event {members}")

    def move_in(self):
        """Sets a town, and a bedtime that is hours away, and adds a shader."""
        now = datetime.fromtimestamp(int(self.machine.run("printf %s $EPOCHSECONDS")), timezone.utc)
        self.set("location.place", "Leeds")
        self.set("schedule.off", f"{(now.hour + 8) % 24:02}:00-{(now.hour + 9) % 24:02}:00")
        self.ask(f"add {len(SHADER)} magenta.frag\n{SHADER}")

    def check_that_all_is_kept(self):
        settings = {each["key"]: each["value"] for each in self.ask("config get")["settings"]}
        assert self.settings and self.settings.items() <= settings.items()
        status = self.ask("status")
        assert status["place"].startswith("Leeds") and status["next_change"]["power"] == "off"
        origins = {scene["name"]: scene["origin"] for scene in self.ask("list")["scenes"]}
        assert origins["magenta"] == "added"
