"""Scenes whose small files ask for much memory, and a gauge of what a daemon spends on them."""
import io
import json
import resource
import struct
import zlib
from pathlib import Path

from PIL import Image

MEGABYTE = 1 << 20
CAP = 256  # megabytes above the idle daemon
BOARD_OF_512_MB = {"proc/meminfo": "MemTotal: 427000 kB\nCmaTotal: 262144 kB\n"}
GREEN_IMAGE = "void mainImage(out vec4 o, vec2 p) { o = vec4(0, 1, 0, 1); }"


def open_every_context(daemon, scene):
    """A screen keeps four GL contexts, each of which takes 5 MB on llvmpipe. Ends on that scene."""
    for i in range(3):
        text = f"void main() {{ gl_FragColor = vec4(0.{i}); }}"
        daemon.ask(f"play {len(text)} filler.frag\n{text}".encode())
    daemon.ask(f"scene {scene}")


class Gauge:
    """Figures are megabytes above what the daemon had when this was made."""

    def __init__(self, daemon):
        self.pid = daemon.process.pid
        self.idle = self.read("VmRSS")
        Path(f"/proc/{self.pid}/clear_refs").write_text("5")  # forgets the peak so far

    def read(self, label):
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.split(label + ":")[1].split()[0]) / 1024

    def impose_cap(self):
        """Beyond it, allocation fails. A shader's trial inherits it."""
        limit = int((self.read("VmData") + CAP) * MEGABYTE)
        resource.prlimit(self.pid, resource.RLIMIT_DATA, (limit, limit))

    def peak(self):
        return self.read("VmHWM") - self.idle

    def kept(self):
        return self.read("VmRSS") - self.idle


def isf(count, side, **header):
    """Each pass reads every float target, and so keeps its own last frame too."""
    passes = [{"TARGET": f"t{i}", "FLOAT": True, "WIDTH": side, "HEIGHT": side}
              for i in range(count)]
    reads = "".join(f" + IMG_THIS_PIXEL(t{i})" for i in range(count))
    return (f"/*{json.dumps({'ISFVSN': '2', 'PASSES': [*passes, {}], **header})}*/\n"
            f"void main() {{ gl_FragColor = vec4(0, 1, 0, 1){reads}; }}\n")


def export(code=GREEN_IMAGE, **more):
    return {"renderpass": [{"type": "image", "code": code}], **more}


def export_with_zeros(megabytes):
    return json.dumps(export())[:-1] + ',"x":[' + "0," * int(megabytes * MEGABYTE / 2) + "0]}"


def export_with_four_buffers():
    inputs = [{"channel": i, "type": "buffer", "id": i} for i in range(4)]
    code = "void mainImage(out vec4 o, vec2 p) { o = vec4(0, 1, 0, 1)%s; }" % "".join(
        f" + texture(iChannel{i}, p)" for i in range(4))
    buffers = [{"type": "buffer", "code": code, "inputs": inputs, "outputs": [{"id": i}]}
               for i in range(4)]
    return json.dumps({"renderpass": [*buffers, {"type": "image", "code": code, "inputs": inputs}]})


def multiplying_macros(depth):
    """Each is ten of the one before, and all come to nothing."""
    macros = "".join(f"#define M{i + 1} " + f"M{i} " * 10 + "\n" for i in range(depth))
    return f"#define M0\n{macros}M{depth}\n"


def with_pictures(*pictures):
    """The files of a scene named `heavy`. A picture's format is told from its contents."""
    names = [f"picture{i}" for i in range(len(pictures))]
    reads = "".join(f" + texture2D({name}, vec2(0.5))" for name in names)
    return {"heavy.frag": f"uniform sampler2D {', '.join(names)};\n"
                          f"void main() {{ gl_FragColor = vec4(0){reads}; }}\n",
            **{f"heavy.{name}.png": data for name, data in zip(names, pictures)}}


def png(side, depth=8, interlaced=False, comments=0, has_rows=True):
    """Transparent black. Each comment unpacks to 7 MB."""
    def chunk(kind, data):
        body = kind + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))

    header = struct.pack(">IIBBBBB", side, side, depth, 6, 0, 0, interlaced)
    comment = chunk(b"zTXt", b"Comment\0\0" + zlib.compress(b"x" * 7 * MEGABYTE * bool(comments)))
    rows = zlib.compress(bytes(has_rows * (side * side * depth // 2 + 2 * side)), 1)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + comment * comments +
            chunk(b"IDAT", rows) + chunk(b"IEND", b""))


def jpeg(width, height, progressive=False, has_rows=True):
    """Green. Without its rows, it is a small picture whose header claims this size."""
    stream = io.BytesIO()
    picture = Image.new("RGB", (width, height) if has_rows else (16, 16), (0, 255, 0))
    picture.save(stream, "JPEG", progressive=progressive)
    return stream.getvalue().replace(struct.pack(">BHH", 8, 16, 16),
                                     struct.pack(">BHH", 8, height, width), not has_rows)


def riff_chunk(kind, data):
    return kind + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)


def lossless_green():
    """The body of a lossless WebP of any size. Each of its five codes has one symbol, so a pixel
    takes no bits."""
    codes = sum((0b101 | symbol << 3) << 11 * i for i, symbol in enumerate([255, 0, 0, 255, 0]))
    return (codes << 3).to_bytes(16, "little")


def lossless_webp(side):
    header = b"\x2f" + struct.pack("<I", (side - 1) * (1 + (1 << 14)))
    return riff_chunk(b"RIFF", b"WEBP" + riff_chunk(b"VP8L", header + lossless_green()))


def lossy_webp_with_alpha(side):
    """Its partitions are all zeros, which decode as grey. An encoder would take far longer."""
    modes = bytes(min(side * side // 256, (1 << 19) - 1))
    frame = ((len(modes) << 5 | 0x10).to_bytes(3, "little") + b"\x9d\x01\x2a" +
             struct.pack("<HH", side, side) + modes + bytes(side * side // 128))
    canvas = riff_chunk(b"VP8X", b"\x10\0\0\0" + 2 * (side - 1).to_bytes(3, "little"))
    before = canvas + riff_chunk(b"ALPH", b"\x01" + lossless_green())
    return riff_chunk(b"RIFF", b"WEBP" + before + riff_chunk(b"VP8 ", frame))
