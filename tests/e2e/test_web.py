"""moonpane-web, as the page uses it."""
import io

import pytest
from PIL import Image

pytestmark = pytest.mark.daemon(built_in="none")


def test_a_phone_pairs_and_runs_the_screen(play, serve):
    daemon = play()
    web = serve(daemon)
    assert b"<html" in web.stranger.get("/").body
    assert web.stranger.post("/api/request", "status").status == 401
    assert web.stranger.post("/api/pair/ask").json["seconds"] > 0
    phone = web.pair()
    with phone.events() as events:
        assert phone.ask("scene green")["scene"] == "green"
        assert events.until("scene")["scene"] == "green"
        assert "scene_folders" not in phone.ask("status")
        assert Image.open(io.BytesIO(phone.get("/api/preview").body)).format == "JPEG"
        [listed] = phone.get("/api/phones").json["phones"]
        assert phone.post("/api/phones/remove", {"id": listed["id"]}).json["ok"]
        assert events.until("phones") is None
