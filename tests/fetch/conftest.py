"""A stand-in for NIST on loopback, which can fail in the ways that the real service does."""

import json
import threading
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

import pytest

LABELS = {"Density": "Specific density, kg/m<SUP>3</SUP>", "Viscosity": "Viscosity, Pa&#8226;s"}
SALT = "1-ethyl-3-methylimidazolium tetrafluoroborate"


class Nist:
    def __init__(self):
        self.url = None
        self.updated = "June 4, 2024"
        self.keys = {"Density": "aaaa", "Viscosity": "bbbb"}
        self.sets = {}
        self.files = {}
        self.honours_ranges = True
        self.requests = []
        # By set id or by the last part of the path: what to do instead, once each.
        self.faults = defaultdict(list)

    def add(self, set_id, value, property="Density", components=1):
        names = [SALT, "water"][:components]
        mixed = components - 1
        self.sets[set_id] = {
            "title": property,
            "ref": {"full": "Lab A (2020) J. Test Data 1, 2-3."},
            "components": [{"name": name} for name in names],
            "phases": ["Liquid"],
            "dhead": [["Temperature, K", None]]
            + [["Mole fraction of water", "Liquid"]] * mixed
            + [[LABELS[property], "Liquid"]],
            "data": [[["300"]] + [["0.5"]] * mixed + [[str(value)]]],
        }

    def asked(self, call):
        return [request for request in self.requests if request["call"] == call]

    def sets_asked(self):
        return [request["query"]["set"] for request in self.asked("ilset")]

    def reply(self, path, query):
        if path == "/ILT2/ilprpls":
            names, keys = [f" {name} " for name in self.keys], [f"{k} " for k in self.keys.values()]
            plist = [{"cls": "All", "name": names, "key": keys}]
            return {"plist": plist, "cprmsg": f"Updated on {self.updated}<br>"}
        if path == "/ILT2/ilset":
            return self.sets.get(query["set"], b"")
        if path == "/ILT2/ilsearch":
            rows = [
                [set_id, "Lab A", one["title"], "Liquid", *[*names, None, None][:3], "1", *names]
                for set_id, one in self.sets.items()
                if query["prp"] in ("", self.keys[one["title"]])
                and query["ncmp"] in ("", str(len(one["components"])))
                for names in [[component["name"] for component in one["components"]]]
            ]
            header = ["setid", "ref", "prp", "phases", "cmp1", "cmp2", "cmp3", "np", "nm1", "nm2"]
            return {"header": header, "res": rows, "cnt": len(rows), "errors": [], "warnings": []}
        return self.files.get(path)


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def do_GET(self):
        nist, url = self.server.nist, urlsplit(self.path)
        query = dict(parse_qsl(url.query, keep_blank_values=True))
        call = url.path.rpartition("/")[2]
        nist.requests.append({"call": call, "query": query, "headers": self.headers})
        faults = nist.faults[query.get("set", call)]
        fault = faults.pop(0) if faults else None
        body = nist.reply(unquote(url.path), query)
        status, headers = (404, {}) if body is None else (200, {})
        if callable(fault):
            return fault()  # and the connection closes without an answer
        if isinstance(fault, tuple):
            (status, headers), body = fault, b""
        elif isinstance(fault, bytes | dict):
            body = fault
        body = json.dumps(body).encode() if isinstance(body, dict) else body or b""
        if status == 200 and nist.honours_ranges and "Range" in self.headers:
            body = body[int(self.headers["Range"][len("bytes=") : -1]) :]
            status = 206 if body else 416
        self.send_response(status)
        for name, value in (headers | {"Content-Length": len(body)}).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if fault == "cut" else body)


@pytest.fixture(autouse=True)
def nist(monkeypatch, tmp_path):
    """Every test here gets the stand-in as its base URL, and a cache of its own."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.nist = Nist()
        server.nist.url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("ILDB_ILTHERMO_URL", f"{server.nist.url}/ILT2/")
        monkeypatch.setenv("ILDB_THERMOML_URL", server.nist.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        for name in ("HOME", "XDG_CACHE_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
            monkeypatch.setenv(name, str(tmp_path / "cache"))
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server.nist
        server.shutdown()
        thread.join()
