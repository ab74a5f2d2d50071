"""What the placeholders of deploy/cluster stand for on loopback."""

import random
import secrets
import socket
from collections.abc import Iterator
from pathlib import Path
from string import Template

from .processes import ClusterError

ROOT = Path(__file__).resolve().parents[2]
HOST = "127.0.0.1"
NODES = ("node1", "node2")
DATABASES = ("db1", "db2")
ETCDS = ("etcd1", "etcd2", "etcd3")


def free_ports() -> Iterator[int]:
    # Below the ports of outgoing connections, one of which could take a server's while it is down.
    for port in random.sample(range(20000, 32000), 1000):
        with socket.socket() as probe:
            try:
                probe.bind((HOST, port))
            except OSError:
                continue
        yield port


def postgres_programs() -> Path:
    found = [initdb.parent for initdb in Path("/usr/lib/postgresql").glob("*/bin/initdb")]
    if not found:
        raise ClusterError("Debian's PostgreSQL is not in /usr/lib/postgresql")
    return max(found, key=lambda programs: float(programs.parent.name))


def choose_values(directory: Path) -> dict[str, str]:
    ports = free_ports()
    values = {
        "HAPROXY_IP": HOST,
        "PRIVATE_NETWORK": f"{HOST}/32",
        "POSTGRES_PROGRAMS": str(postgres_programs()),
        "PGBOUNCER_USERLIST": str(directory / "userlist.txt"),
        "WEB_BIND": f"{HOST}:{next(ports)}",
    }
    values["PUBLIC_URL"] = f"http://{values['WEB_BIND']}"
    for name in ("OWNER", "APP", "SUPERUSER", "REPLICATION", "PATRONI"):
        values[f"{name}_PASSWORD"] = secrets.token_hex(16)
    for name in ("primary", "pgbouncer", *DATABASES):
        values |= {f"{name.upper()}_HOST": HOST, f"{name.upper()}_PORT": str(next(ports))}
    for name in ("stats", *NODES, *ETCDS):
        values[f"{name.upper()}_ADDRESS"] = f"{HOST}:{next(ports)}"
    for name in ETCDS:
        values[f"{name.upper()}_PEER"] = f"{HOST}:{next(ports)}"
    for name in DATABASES:
        values |= {f"{name.upper()}_PATRONI_PORT": str(next(ports)), f"{name.upper()}_NAME": name}
    for name in ETCDS:
        values[f"{name.upper()}_MEMBER"] = name
    for name in (*DATABASES, *ETCDS):
        values[f"{name.upper()}_DIRECTORY"] = str(directory / name)
    return values


def fill_in(file: str, values: dict[str, str], member: str = "") -> str:
    """In the file of a member such as db2, DB_PORT stands for DB2_PORT."""
    prefix = member.upper()
    own = {
        prefix[:-1] + name.removeprefix(prefix): value
        for name, value in values.items()
        if member and name.startswith(prefix)
    }
    return Template((ROOT / "deploy/cluster" / file).read_text()).substitute(values | own)
