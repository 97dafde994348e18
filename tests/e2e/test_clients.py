"""Many clients, and awkward ones."""
import contextlib
import json
import socket
from pathlib import Path

import pytest

from e2e.crowds import MANNERS, Crowd
from e2e.daemon import wait_for
from e2e.product import decode_png, write_files
from e2e.samples import BLUE, CLOCK, SNOW

pytestmark = pytest.mark.daemon(built_in="own")


def is_asleep(daemon):
    return Path(f"/proc/{daemon.process.pid}/stat").read_text().split()[2] == "S"


def snowing(folder, start):
    write_files(folder / "scenes", {"snow.frag": SNOW})
    daemon = start("--headless=640x640", "--scene", "snow", config="[display]\nscale = 1\n")
    daemon.settled()
    return daemon


def test_a_last_request_needs_no_newline(play):
    with play().connect() as client:
        client.send(b"scene blue")
        client.socket.shutdown(socket.SHUT_WR)
        assert json.loads(client.stream.read()) == {"ok": True, "scene": "blue"}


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


@pytest.mark.parametrize("manner", MANNERS)
def test_frames_and_a_polite_client_go_on_amid_a_crowd(play, folder, manner):
    write_files(folder / "scenes", {"clock.frag": CLOCK})
    daemon = play(scenes="dial, clock")
    with Crowd(daemon, **MANNERS[manner]) as crowd:
        wait_for(lambda: crowd.rounds > 3, "the crowd")
        daemon.wait_for_frames(3)
        assert daemon.ask("scene blue")["scene"] == "blue"
        assert daemon.ask("reload")["scene"]
        assert daemon.screenshot().shape == (36, 64, 3)


def test_clients_that_stall_can_carry_on(play):
    daemon = play()
    with daemon.connect() as silent, daemon.connect() as half:
        half.send(b"sta")
        daemon.ask("scene blue")
        assert half.ask("tus")["scene"] == silent.ask("status")["scene"] == "blue"


def test_thousands_of_pipelined_requests_each_get_their_reply(play):
    with play("--scene", "dial").connect() as client:
        client.send("\n".join(f"set speed {i / 1000}\nget speed" for i in range(3000)))
        replies = [client.receive() for _ in range(6000)]
    assert [reply["value"] for reply in replies[1::2]] == [i / 1000 for i in range(3000)]


def test_one_request_goes_before_those_who_have_many(play):
    daemon = play(simulated=True)
    with contextlib.ExitStack() as stack:
        watcher, polite, *hogs = (stack.enter_context(daemon.connect()) for _ in range(22))
        watcher.ask("watch")
        for hog in hogs:
            hog.send(b"scene green\nscene red\n" * 20)
        for hog in hogs:
            hog.receive()
        polite.send("brightness 99\nscene blue")
        while watcher.receive()["event"] != "brightness":
            pass
        assert "blue" in [watcher.next_event("scene")["scene"] for _ in range(4)]


def test_those_who_ask_together_share_a_screenshot_and_none_is_dropped(folder, start):
    daemon = snowing(folder, start)
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(daemon.connect()) for _ in range(100)]
        for client in clients:
            client.send("screenshot")
        sizes = [client.receive()["bytes"] for client in clients]
        assert sum(sizes) > 64 << 20
        assert [len(client.stream.read(size)) for client, size in zip(clients, sizes)] == sizes


def test_unread_replies_beyond_the_limit_cost_the_stalest_client_its_place(folder, start):
    daemon = snowing(folder, start)
    with contextlib.ExitStack() as stack:
        clients, sizes = [], []
        while sum(sizes[:-1]) <= 32 << 20:
            clients.append(stack.enter_context(daemon.connect()))
            sizes.append(clients[-1].ask("screenshot")["bytes"])
        assert len(clients[0].stream.read(sizes[0])) < sizes[0]
        assert len(clients[5].stream.read(sizes[5])) == sizes[5]


def test_a_watcher_that_does_not_read_is_closed_and_one_that_does_misses_nothing(play):
    daemon = play()
    with daemon.connect() as deaf, daemon.connect() as reader:
        deaf.ask("watch")
        reader.ask("watch")
        for _ in range(10):
            reader.send(b"pause\nresume\n" * 500)
            lines = [reader.receive() for _ in range(2000)]
            assert [line["paused"] for line in lines if "event" in line] == [True, False] * 500
        assert deaf.stream.read().count(b"\n") < 10000


def test_a_watchers_own_screenshot_does_not_count_as_unread_events(folder, start):
    daemon = snowing(folder, start)
    with daemon.connect() as watcher:
        watcher.ask("watch")
        size = watcher.ask("screenshot")["bytes"]
        daemon.ask("pause")
        assert decode_png(watcher.stream.read(size)).shape == (640, 640, 3)
        assert watcher.receive() == {"event": "pause", "paused": True}


def test_newcomers_are_served_when_watchers_fill_every_place(play):
    daemon = play()
    with contextlib.ExitStack() as stack:
        for _ in range(256):
            stack.enter_context(daemon.connect()).ask("watch")
        newcomers = [stack.enter_context(daemon.connect()) for _ in range(20)]
        assert all(client.ask("status")["ok"] for client in reversed(newcomers))


def test_a_client_that_stops_listening_is_obeyed_and_does_not_keep_the_daemon_awake(play):
    daemon = play()
    with daemon.connect() as client:
        client.socket.shutdown(socket.SHUT_RD)
        client.send("status\nscene blue")
        daemon.wait_for_colour(BLUE)
        wait_for(lambda: is_asleep(daemon), "the daemon to sleep")


def test_a_client_that_has_left_gets_no_screenshots(folder, start):
    daemon = snowing(folder, start)
    with daemon.connect() as client:
        client.send(b"screenshot\n" * 10000 + b"pause\n")
    wait_for(lambda: daemon.status()["paused"], "the last request")


def test_a_crowd_of_idle_clients_makes_way_but_a_watcher_and_a_card_stay(play):
    daemon = play()
    with contextlib.ExitStack() as stack:
        holder = stack.enter_context(daemon.connect())
        holder.ask("card a b c d e")
        watcher = stack.enter_context(daemon.connect())
        watcher.ask("watch")
        watcher.socket.shutdown(socket.SHUT_WR)
        crowd = [stack.enter_context(daemon.connect()) for _ in range(300)]
        daemon.ask("next")
        assert watcher.receive() == {"event": "scene", "scene": "green"}
        assert crowd[0].stream.read() == b""
        assert holder.ask("card off")["ok"]


def test_requests_count_even_if_the_client_has_left(play):
    daemon = play()
    with daemon.connect() as client:
        client.send(b"screenshot\nscene green\nwatch\nscene blue\n")
    wait_for(lambda: daemon.status()["scene"] == "blue", "the last request")


def test_but_not_for_hours(play):
    daemon = play(simulated=True)
    with daemon.connect() as client:
        client.send(b"next\n" * 20000 + b"pause\n")
    daemon.time.run(1)
    assert "dropped" not in daemon.log
    daemon.time.skip(60)
    wait_for(lambda: "the rest of its requests are dropped" in daemon.log, "the warning")
    daemon.ask("scene corners")
    assert (daemon.settled()["scene"], daemon.status()["paused"]) == ("corners", False)


def test_garbage_gets_valid_json_and_the_connection_lives(play):
    with play().connect() as client:
        assert "unknown scene '???[31m'" in client.ask(b"scene \xff\xc0\xfe[31m\n")["error"]
        assert "zero byte" in client.ask(b"status\0\n")["error"]
        assert "at most 4096 bytes" in client.ask(b"x" * 50000 + b"\n")["error"]
        assert "at most 4096 bytes" in client.ask(b"x" * 4097 + b"\n")["error"]
        assert client.ask("status")["ok"]
