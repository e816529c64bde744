"""Real engines on loopback, each with a client that shares no code with delprop's.

scripts/lib/servers.sh installs them. The tests and the benchmarks both start them from here.
"""

import base64
import csv
import hmac
import io
import json
import os
import shutil
import socket
import subprocess
import tempfile
import time
import urllib.request
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
CACHE = HERE.parents[1] / ".cache"
PASSWORD = "s3cr@t/w:rd"
# In seconds. Only a failure waits this long, so it is set for the slowest machine.
PATIENCE = 120
os.environ["no_proxy"] = "127.0.0.1"


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def wait_until(condition: Callable[[], object], seconds: float = PATIENCE) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s")
        time.sleep(0.1)


class Postgres:
    """The user `owner` needs no password; every other does. `saved` is a folder that save() has filled."""

    def __init__(self, *settings: str, saved: Path | None = None) -> None:
        self.programs = max(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: int(path.parent.name))
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="delprop-postgres-")), free_port()
        # The server refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        if saved:
            shutil.copytree(saved, self.folder, dirs_exist_ok=True)
        if self.user:
            for path in (self.folder, *self.folder.rglob("*")):
                shutil.chown(path, self.user)
        if not saved:
            self.control(
                "initdb", "--no-sync", "--username=owner", "--auth=trust", "--encoding=UTF8", "--locale=C"
            )
        rules = "host all owner 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"
        (self.folder / "pg_hba.conf").write_text(rules)
        fixed = (
            f"port={self.port}",
            "listen_addresses='127.0.0.1'",
            "unix_socket_directories=''",
            "fsync=off",
        )
        (self.folder / "postgresql.conf").write_text("\n".join((*fixed, *settings)))
        self.control("pg_ctl", "start", f"--timeout={PATIENCE}", "--log", str(self.folder / "log"))

    def control(self, program: str, *arguments: str) -> None:
        command = [str(self.programs / program), "-D", str(self.folder), *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def save(self, folder: Path) -> None:
        """Shuts down, and copies the data."""
        self.control("pg_ctl", "stop", f"--timeout={PATIENCE}")
        shutil.copytree(self.folder, folder, dirs_exist_ok=True)

    def stop(self) -> None:
        if (self.folder / "postmaster.pid").exists():
            self.control("pg_ctl", "stop", "--mode=immediate")
        shutil.rmtree(self.folder)

    def address(self, database: str, login: str = "owner") -> str:
        return f"postgresql://{login}@127.0.0.1:{self.port}/{database}"

    def psql(self, database: str) -> list[str]:
        options = ["--no-psqlrc", "--quiet", "--csv", "--tuples-only", "--set=ON_ERROR_STOP=1"]
        return [str(self.programs / "psql"), *options, self.address(database)]

    def run(self, database: str, script: str) -> list[list[str]]:
        done = subprocess.run(
            self.psql(database), input=script, capture_output=True, encoding="utf-8", check=False
        )
        if done.returncode != 0:
            raise RuntimeError(done.stderr)
        return list(csv.reader(io.StringIO(done.stdout)))


class Trino:
    """A coordinator and a worker. `port` asks for no login; `tls_port` takes PASSWORD or a token.

    The user `guest` may see the tables of the catalog `memory`, but not read them.
    """

    def __init__(self, heap: str = "1G", *java_options: str) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="delprop-trino-"))
        self.port, self.tls_port, self.key = free_port(), free_port(), os.urandom(32)
        self.certificate = self.folder / "certificate.pem"
        self.java_options = (
            f"-Xmx{heap}",
            "-XX:+ExitOnOutOfMemoryError",
            "-Djdk.attach.allowAttachSelf=true",
            *java_options,
        )
        self.nodes: list[subprocess.Popen[bytes]] = []
        self.make_plugins()
        self.start_node("coordinator", self.coordinator_files())
        self.start_node("worker", {"config": f"coordinator=false\nhttp-server.http.port={free_port()}"})

    def make_plugins(self) -> None:
        plugins = self.folder / "plugins"
        (plugins / "password").mkdir(parents=True)
        for plugin in (CACHE / "trino/plugin").iterdir():
            (plugins / plugin.name).symlink_to(plugin)
        spi = next((CACHE / "trino/lib").glob("*trino-spi-*.jar"))
        javac = [
            CACHE / "java/bin/javac",
            "-nowarn",
            "-cp",
            spi,
            "-d",
            self.folder,
            HERE / "PasswordPlugin.java",
        ]
        subprocess.run(list(map(str, javac)), check=True)
        with zipfile.ZipFile(plugins / "password/plugin.jar", "w") as jar:
            jar.write(self.folder / "PasswordPlugin.class", "PasswordPlugin.class")
            jar.writestr("META-INF/services/io.trino.spi.Plugin", "PasswordPlugin")

    def coordinator_files(self) -> dict[str, str]:
        request = "openssl req -x509 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
        files = ["-newkey", "rsa:2048", "-keyout", "key.pem", "-out", self.certificate.name]
        subprocess.run([*request.split(), *files], cwd=self.folder, check=True, capture_output=True)
        (self.folder / "both.pem").write_text(
            (self.folder / "key.pem").read_text() + self.certificate.read_text()
        )
        (self.folder / "token.key").write_bytes(base64.b64encode(self.key))
        rights = ["SELECT", "INSERT", "DELETE", "OWNERSHIP", "GRANT_SELECT"]
        rules = {"tables": [{"user": "guest", "privileges": ["INSERT"]}, {"privileges": rights}]}
        (self.folder / "rules.json").write_text(json.dumps(rules))
        return {
            "config": f"""coordinator=true
node-scheduler.include-coordinator=false
failure-detector.enabled=false
http-server.http.port={self.port}
http-server.https.enabled=true
http-server.https.port={self.tls_port}
http-server.https.keystore.path={self.folder}/both.pem
http-server.authentication.type=PASSWORD,JWT
http-server.authentication.jwt.key-file={self.folder}/token.key
http-server.authentication.allow-insecure-over-http=true
password-authenticator.config-files={self.folder}/coordinator/password.properties
access-control.config-files={self.folder}/coordinator/access.properties
web-ui.enabled=false""",
            "password": f"password-authenticator.name=fixed\npassword={PASSWORD}",
            "access": f"access-control.name=file\nsecurity.config-file={self.folder}/rules.json",
        }

    def start_node(self, name: str, files: dict[str, str]) -> None:
        etc = self.folder / name
        (etc / "catalog").mkdir(parents=True)
        files["config"] += f"""
discovery.uri=http://127.0.0.1:{self.port}
internal-communication.shared-secret={self.key.hex()}
catalog.management=static
catalog.config-dir={etc}/catalog
plugin.dir={self.folder}/plugins"""
        files["node"] = f"""node.environment=test
node.id={name}
node.data-dir={etc}/data
node.bind-ip=127.0.0.1
node.internal-address=127.0.0.1"""
        files["catalog/memory"] = "connector.name=memory"
        files["catalog/tpch"] = (
            "connector.name=tpch\ntpch.column-naming=STANDARD\ntpch.double-type-mapping=DECIMAL"
        )
        for stem, text in files.items():
            (etc / f"{stem}.properties").write_text(text + "\n")
        (etc / "jvm.config").write_text("\n".join(self.java_options) + "\n")
        java = (CACHE / "java").resolve()
        environment = os.environ | {"JAVA_HOME": str(java), "PATH": f"{java}/bin:{os.environ['PATH']}"}
        command = [str(CACHE / "trino/bin/launcher"), "-etc-dir", str(etc), "run"]
        with (etc / "log").open("wb") as log:
            self.nodes.append(
                subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
            )

    def wait(self) -> None:
        """Until both nodes take work."""

        def is_ready() -> bool:
            logs = [log.read_text() for log in self.folder.glob("*/log")]
            if any(node.poll() is not None for node in self.nodes):
                raise RuntimeError("Trino did not start:\n" + "\n".join(log[-3000:] for log in logs))
            return all("SERVER STARTED" in log for log in logs)

        wait_until(is_ready, 5 * PATIENCE)
        wait_until(
            lambda: self.run("SELECT count(*) FROM system.runtime.nodes WHERE state = 'active'") == [[2]]
        )

    def stop(self) -> None:
        for node in self.nodes:
            node.kill()
            node.wait()
        shutil.rmtree(self.folder)

    def address(self, path: str, login: str = "owner", port: int | None = None) -> str:
        return f"trino://{login}@127.0.0.1:{port or self.port}/{path}"

    def token(self, user: str) -> str:
        def encoded(part: bytes) -> bytes:
            return base64.urlsafe_b64encode(part).rstrip(b"=")

        signed = encoded(b'{"alg":"HS256"}') + b"." + encoded(json.dumps({"sub": user}).encode())
        return (signed + b"." + encoded(hmac.digest(self.key, signed, "sha256"))).decode()

    def is_running(self, words: str) -> bool:
        """Whether a query of delprop's that holds these words is under way."""
        running = "SELECT query FROM system.runtime.queries WHERE source = 'delprop' AND state = 'RUNNING'"
        return any(words in query for [query] in self.run(running))

    def run(self, sql: str, path: str = "memory/default") -> list[list[Any]]:
        catalog, schema = path.split("/")
        headers = {"X-Trino-User": "owner", "X-Trino-Catalog": catalog, "X-Trino-Schema": schema}
        link, body, rows = f"http://127.0.0.1:{self.port}/v1/statement", sql.encode() or None, []
        while link:
            with urllib.request.urlopen(urllib.request.Request(link, body, headers)) as response:
                page = json.load(response)
            if "error" in page:
                raise RuntimeError(page["error"]["message"])
            rows += page.get("data", [])
            link, body = page.get("nextUri"), None
        return rows
