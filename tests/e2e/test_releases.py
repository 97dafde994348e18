"""A script that was written for any release still works. releases/README.md explains the files."""
import pytest

from e2e.record_release import checksum_lines
from e2e.transcript import CHECKSUMS, RELEASES, broken_promises, json_facts

pytestmark = pytest.mark.optimised


@pytest.mark.parametrize("transcript", sorted(RELEASES.glob("*/*.txt")),
                         ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_all_that_a_release_showed_still_holds(transcript):
    broken = []
    try:
        for paragraph in broken_promises(transcript):
            broken.append(paragraph)
    finally:  # a step that cannot be taken is often the result of an earlier difference
        assert not broken, "\n".join(["", *broken])


def test_no_release_has_been_edited():
    present = {line for release in RELEASES.glob("*/") if release.is_dir()
               for line in checksum_lines(release)}
    assert present and present == set(CHECKSUMS.read_text().splitlines())


@pytest.mark.parametrize("later, holds", [
    ({"fps": 2.5, "new": 1, "outputs": [{"name": "b"}, {"name": "a", "frames": 9}]}, True),
    ({"outputs": [{"name": "a", "frames": 1}]}, False),
    ({"fps": "1", "outputs": [{"name": "a", "frames": 1}]}, False),
    ({"fps": True, "outputs": [{"name": "a", "frames": 1}]}, False),
    ({"fps": None, "outputs": [{"name": "a", "frames": 1}]}, False),
    ({"fps": 1, "outputs": [{"name": "a", "frame_count": 1}]}, False),
    ({"fps": 1, "outputs": {"a": {"frames": 1}}}, False),
], ids=["added", "removed", "string", "boolean", "null", "renamed", "object"])
def test_a_reply_may_only_be_added_to(later, holds):
    released = {"fps": 1, "outputs": [{"name": "a", "frames": 1}]}
    assert (set(json_facts(released)) <= set(json_facts(later))) == holds
