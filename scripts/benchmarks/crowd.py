"""Every manager of the large firm, asking for `/entries` through wrk."""

from dataclasses import dataclass
from pathlib import Path

from .client import Client
from .figures import BenchError
from .firms import MANAGERS
from .processes import run
from .server import HOST, Server

# The newest fifty of a team's latest month, with the columns that the page shows.
ROWS = """
    select e.id, m.name, t.name as team, date, start_time, end_time, seconds, client, project, description, transfer_id
    from entries e join team_members m on (m.org_id, m.id) = (e.org_id, e.member_id)
    join teams t on (t.org_id, t.id) = (e.org_id, e.team_id)
    where e.org_id = {org} and e.team_id = {team} and date >= {month}
    order by date desc, coalesce(start_time, '00:00') desc, e.id desc limit 50"""


@dataclass(frozen=True)
class Outcome:
    right: float
    busy: float
    failed: float
    seconds: float
    p50: float
    p99: float

    @property
    def rate(self) -> float:
        return self.right / self.seconds


class Crowd:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._folder = Path(server.data_dir)
        month = "(select date_trunc('month', max(date))::date from entries)"
        org, first_day = server.psql("owner", f"select current_org_id(), {month}").splitlines()[-1].split("|")
        self._rows = ROWS.format(org=f"'{org}'", month=f"'{first_day}'", team="{team}")
        self._teams = []
        with (self._folder / "identity").open("wb") as plain, (self._folder / "gzip").open("wb") as packed:
            for account in MANAGERS:
                team = server.psql(account, "select id from teams where owner_id = current_user_id()").split()[-1]
                ids = server.psql(account, f"select id from ({self._rows.format(team=repr(team))}) page").split()[1:]
                if len(ids) != 50:
                    raise BenchError("the latest month has under fifty entries a team")
                client = Client(server, account)
                answer = client.get("/entries", *ids)
                for file, body in ((plain, answer.body), (packed, answer.sent)):
                    file.write(b"%s\n%d\n%s" % (client.cookie.encode(), len(body), body))
                self._teams.append(team)

    def ask(self, connections: int, seconds: int, encoding: str = "identity") -> Outcome:
        script, url = Path(__file__).with_suffix(".lua"), f"http://{HOST}:{self._server.port}/entries"
        wrk = ["wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout=30s", f"-s{script}", url]
        printed = run([*wrk, "--", str(self._folder / encoding), encoding], seconds + 60)
        return Outcome(*map(float, printed.splitlines()[-1].split()))

    def bare_reads_a_second(self, connections: int, seconds: int) -> float:
        """pgbench, as the tables' owner, with one prepared statement for each team."""
        scripts = []
        for team in self._teams:
            (self._folder / team).write_text(self._rows.format(team=repr(team)))
            scripts.append(f"--file={self._folder / team}")
        database = ["-h", f"{self._folder}/socket", "-U", "vantage", "vantage"]
        printed = run(["pgbench", "-n", "-Mprepared", f"-c{connections}", f"-T{seconds}", *scripts, *database], seconds + 60)
        return float(printed.partition("tps = ")[2].split()[0])
