"""Hundreds of ill-mannered clients of one daemon, for the tests, the soak and the benchmark."""
import contextlib
import socket
import threading


def connect(daemon):
    client = socket.socket(socket.AF_UNIX)
    client.connect(str(daemon.socket_path))
    client.setblocking(False)
    return client


def offer(client, data):
    """Returns how much the socket took. The daemon may have closed it, to keep to a limit."""
    try:
        return client.send(data)
    except (BlockingIOError, BrokenPipeError, ConnectionResetError):
        return 0


class Crowd:
    """Each client sends `opening` and then, if there is one, `refrain` for as long as it can.
    Those that `read` throw the replies away; those that `vanish` leave at a reply's first bytes,
    and come back as new."""

    def __init__(self, daemon, opening=b"", refrain=b"", read=False, vanish=False, size=300):
        self.daemon, self.opening, self.refrain = daemon, opening, refrain
        self.read, self.vanish = read, vanish
        self.unsent = {}
        for _ in range(size):
            self.add_client()
        self.rounds = 0
        self.stopping = threading.Event()
        self.thread = threading.Thread(target=self.carry_on)

    def add_client(self):
        self.unsent[connect(self.daemon)] = memoryview(self.opening)

    def take_turn(self, client):
        unsent = self.unsent[client] or memoryview(self.refrain)
        self.unsent[client] = unsent[offer(client, unsent):] if unsent else unsent
        if self.read or self.vanish:
            with contextlib.suppress(BlockingIOError):
                with contextlib.suppress(ConnectionResetError):
                    client.recv(100 if self.vanish else 1 << 18)
                if self.vanish:
                    client.close()
                    del self.unsent[client]
                    self.add_client()

    def carry_on(self):
        while not self.stopping.wait(0.02):
            for client in list(self.unsent):
                self.take_turn(client)
            self.rounds += 1

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.stopping.set()
        self.thread.join()
        for client in self.unsent:
            client.close()


NOT_TEXT = bytes(range(256)) * 4 + b"\nscene \xff\xfe\x1b[2J\nset \xc0\x80 \xed\xa0\x80\n"

MANNERS = {
    "silent": {},
    "half a line": {"opening": b"sta"},
    "an endless line": {"refrain": b"x" * 4096},
    "not text": {"refrain": NOT_TEXT, "read": True},
    "never reading": {"refrain": b"list\n" * 200},
    "watching, never reading": {"opening": b"watch\n",
                                "refrain": b"brightness 100\n" * 200},
    "pipelining requests": {"refrain": b"status\nlist\nget\n" * 100, "read": True},
    "pipelining changes": {"refrain": b"next\n" * 100, "read": True},
    "pipelining reloads": {"refrain": b"reload\n" * 100, "read": True},
    "pipelining screenshots": {"refrain": b"screenshot\n" * 100, "read": True},
    "screenshots, never reading": {"refrain": b"screenshot\n" * 100},
    "half a shader": {"opening": b"play 1000000\n" + b" " * 999999},
    "vanishing mid-reply": {"opening": b"screenshot\nlist\n" * 50, "vanish": True},
}
