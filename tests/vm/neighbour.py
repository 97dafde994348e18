"""Run inside a virtual machine, which has no network but its loopback. It prints what other
machines would see of the page: which addresses get an answer, the hop limits of the answers, and
the address that mDNS gives for a name.

usage: neighbour.py NAME ADDRESS...      the addresses are the loopback's own
"""
import socket
import struct
import sys


def hop_limit(address):
    """Of the server's first packet, or None if there is none. On the loopback it comes at once."""
    is_6 = ":" in address
    family = socket.AF_INET6 if is_6 else socket.AF_INET
    with socket.socket(family, socket.SOCK_RAW, socket.IPPROTO_TCP) as wire, \
            socket.socket(family) as client:
        if is_6:
            wire.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_RECVHOPLIMIT, 1)
        client.settimeout(0.5)
        if client.connect_ex((address, 80)):
            return None
        while True:
            packet, notes, _, _ = wire.recvmsg(100, 100)
            ports = struct.unpack_from(">HH", packet, 0 if is_6 else 20)
            if ports == (80, client.getsockname()[1]):
                return int.from_bytes(notes[0][2], sys.byteorder) if is_6 else packet[8]


def resolve(name):
    """Asks until Avahi has claimed the name. An answer ends with the address."""
    labels = b"".join(bytes([len(label)]) + label.encode() for label in name.split("."))
    query = struct.pack(">6H", 1, 0, 1, 0, 0, 0) + labels + struct.pack(">BHH", 0, 1, 1)
    with socket.socket(type=socket.SOCK_DGRAM) as asker:
        asker.settimeout(0.5)
        for _ in range(120):
            asker.sendto(query, ("127.0.0.1", 5353))
            try:
                return socket.inet_ntoa(asker.recv(512)[-4:])
            except TimeoutError:
                pass


if __name__ == "__main__":
    print(*map(hop_limit, sys.argv[2:]), resolve(sys.argv[1]))
