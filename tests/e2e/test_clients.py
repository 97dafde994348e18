"""Many clients, and awkward ones."""
import contextlib
import json
import socket
import subprocess

from e2e.daemon import wait_for
from e2e.product import decode_png


def test_socat_works_as_the_manual_says(play):
    daemon = play()
    reply = subprocess.run(["socat", "-t", "30", "-", f"UNIX:{daemon.socket_path}"],
                           input=b"scene blue", capture_output=True, check=True).stdout
    assert json.loads(reply) == {"ok": True, "scene": "blue"}


def test_pipelined_requests_are_answered_in_order(play):
    with play().connect() as client:
        client.send(b"scene blue\r\nscreenshot\nnonsense\nnext\nstatus\n")
        assert client.receive()["scene"] == "blue"
        assert list(decode_png(client.stream.read(client.receive()["bytes"]))[0, 0]) == [0, 0, 255]
        assert not client.receive()["ok"]
        assert client.receive()["scene"] == client.receive()["scene"] == "red"


def test_everyone_who_asks_at_once_gets_their_own_answer(play):
    daemon = play()
    requests = ["scene red", "scene green", "scene typo", "screenshot", "scene blue"] * 6
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(daemon.connect()) for _ in requests]
        for client, request in zip(clients, requests):
            client.send(request)
        for client, request in zip(clients, requests):
            reply = client.receive()
            assert reply["ok"] == (request != "scene typo")
            if "scene" in reply:
                assert request == "scene " + reply["scene"]


def test_frames_go_on_while_clients_stall(play):
    daemon = play("--scene", "dial")
    with contextlib.ExitStack() as stack:
        silent, half, deaf = (stack.enter_context(daemon.connect()) for _ in range(3))
        half.send(b"sta")
        deaf.socket.setblocking(False)
        with contextlib.suppress(BlockingIOError):
            for _ in range(10000):
                deaf.socket.send(b"list\nscreenshot\n" * 100)
        daemon.wait_for_frames(10)
        assert half.ask("tus")["scene"] == silent.ask("status")["scene"] == "dial"


def test_a_crowd_of_idle_clients_makes_way_but_a_watcher_stays(play):
    daemon = play()
    with contextlib.ExitStack() as stack:
        watcher = stack.enter_context(daemon.connect())
        watcher.ask("watch")
        watcher.socket.shutdown(socket.SHUT_WR)
        crowd = [stack.enter_context(daemon.connect()) for _ in range(300)]
        daemon.ask("next")
        assert watcher.receive() == {"event": "scene", "scene": "green"}
        assert crowd[0].stream.read() == b""


def test_requests_count_even_if_the_client_has_left(play):
    daemon = play()
    with daemon.connect() as client:
        client.send(b"screenshot\nscene green\nwatch\nscene blue\n")
    wait_for(lambda: daemon.status()["scene"] == "blue", "the last request")


def test_garbage_gets_valid_json_and_the_connection_lives(play):
    with play().connect() as client:
        assert "unknown scene '???[31m'" in client.ask(b"scene \xff\xc0\xfe[31m\n")["error"]
        assert "zero byte" in client.ask(b"status\0\n")["error"]
        assert "at most 4096 bytes" in client.ask(b"x" * 50000 + b"\n")["error"]
        assert "at most 4096 bytes" in client.ask(b"x" * 4097 + b"\n")["error"]
        assert client.ask("status")["ok"]
