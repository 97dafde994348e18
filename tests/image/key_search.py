"""Finds what may be a key, a seed or an identity among the files of a system."""
import hashlib
import re

PRIVATE_KEY = re.compile(rb"PRIVATE KEY-----\s+[A-Za-z0-9+/]{40}")
NAME = re.compile(r"key|seed|secret|passw|token|credential|machine-id|uuid|duid|hostid|\.pem$")
TOKEN = re.compile(rb"[0-9a-fA-F]{32}|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|"
                   rb"(?=[\w+/]{0,23}\d)(?=[\w+/]{0,23}[a-z])(?=[\w+/]{0,23}[A-Z])[A-Za-z0-9+]{24}|"
                   rb"\$\w\w?\$[\w./$=]{20}")
LARGEST_SEED = 4096


def packaged_sums(root):
    """The MD5 of each file as a package brought it, which makes it public."""
    lists = [*root.glob("var/lib/dpkg/info/*.md5sums"), *root.glob("var/lib/dpkg/status")]
    return {each for path in lists for each in re.findall("[0-9a-f]{32}", path.read_text())}


def is_random(data):
    """Has nearly as many different bytes as chance would give it, and is not text."""
    by_chance = 256 * (1 - (255 / 256) ** len(data))
    return 8 <= len(data) and not data.isascii() and len(set(data)) > 0.8 * by_chance


def reason_to_suspect(path, packaged):
    data = path.read_bytes()
    if PRIVATE_KEY.search(data):
        return "it holds a private key"
    if not data or hashlib.md5(data).hexdigest() in packaged:
        return None
    if not path.stat().st_mode & 0o004:
        return "it is private"
    if is_random(data[:LARGEST_SEED]):
        return "its bytes look random"
    if match := TOKEN.search(data):
        return f"it holds {match[0].decode()}"
    return "of its name" if NAME.search(path.name.lower()) else None


def suspects(root):
    """{path: why}."""
    packaged = packaged_sums(root)
    return {f"/{path.relative_to(root)}": reason for path in root.rglob("*")
            if not path.is_symlink() and path.is_file()
            and (reason := reason_to_suspect(path, packaged))}
