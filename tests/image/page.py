"""A Pi's page for phones, from the far end of its cable."""
import http.client
import re

from e2e.web import Phone
from vm.waiting import wait_for


class Page:
    """It stands where e2e.web.Web does, for that module's phones."""
    cookie_name = "moonpane"

    def __init__(self, pi):
        self.pi = pi
        self.stranger = Phone(self)

    @property
    def port(self):
        return self.pi.port

    def wait_for_answer(self):
        """The response to GET /. Until the Pi has an address, QEMU drops each connection."""
        def answer():
            try:
                return self.stranger.get("/")
            except (OSError, http.client.HTTPException):
                return None

        return wait_for(answer, "the page", pause=1)

    def begin_pairing(self, name):
        """Returns the connection, with the response still to be read."""
        form = {"code": self.pi.daemon.ask("pair")["code"], "name": name}
        return self.stranger.begin("POST", "/api/pair", form)

    def phone_from(self, response):
        assert response.json["ok"], response.json
        self.cookie_name, token = re.match(r"([^=]+)=(\w+);",
                                           response.headers["Set-Cookie"]).groups()
        return Phone(self, token)
