"""The HTML viewer, driven with real input events in headless Chromium."""

import base64
import io
import json
import os
import subprocess
from pathlib import Path

import pytest
from conftest import isogon, wait_until, write_graph
from PIL import Image


class Browser:
    """Chromium's DevTools protocol, over two pipes."""

    def __init__(self):
        (their_input, self.commands), (self.replies, their_output) = os.pipe(), os.pipe()
        flags = "--headless --no-sandbox --disable-gpu --disable-dev-shm-usage --window-size=1000,800"
        flags += " --remote-debugging-pipe"
        offline = "--disable-background-networking --disable-component-update --host-resolver-rules='MAP * ~NOTFOUND'"
        command = f"exec chromium {flags} {offline} --user-data-dir=profile about:blank 3<&0 4>&1 >/dev/null 2>&1"
        self.process = subprocess.Popen(["bash", "-c", command], stdin=their_input, stdout=their_output)
        os.close(their_input)
        os.close(their_output)
        self.unread, self.events, self.session, self.count = b"", [], {}, 0
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        self.call("Runtime.enable")
        self.call("Network.enable")

    def call(self, method, **params):
        self.count += 1
        os.write(
            self.commands,
            json.dumps({"id": self.count, "method": method, "params": params} | self.session).encode() + b"\0",
        )
        while True:
            while b"\0" not in self.unread:
                piece = os.read(self.replies, 1 << 20)
                assert piece, "Chromium has gone"
                self.unread += piece
            text, self.unread = self.unread.split(b"\0", 1)
            message = json.loads(text)
            if message.get("id") == self.count:
                return message["result"]
            self.events.append(message)

    def evaluate(self, expression):
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)[
            "result"
        ].get("value")

    def open(self, path):
        self.call("Page.navigate", url=Path(path).resolve().as_uri())
        self.settle()

    def settle(self):
        wait_until(lambda: self.evaluate("typeof finished === 'object' && finished !== null && finished.at === view"))

    def mouse(self, kind, x, y, **more):
        self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, **more)

    def place_of(self, vertex):
        return self.evaluate(f"[screenX({vertex}), screenY({vertex})]")

    def ink(self):
        picture = Image.open(io.BytesIO(base64.b64decode(self.call("Page.captureScreenshot")["data"])))
        return sum(picture.crop((0, 60, picture.width, picture.height)).convert("L").histogram()[:230])


@pytest.fixture
def browser():
    opened = Browser()
    yield opened
    opened.process.terminate()
    opened.process.wait(60)
    assert [event for event in opened.events if event["method"] == "Runtime.exceptionThrown"] == []
    requests = [
        event["params"]["request"]["url"] for event in opened.events if event["method"] == "Network.requestWillBeSent"
    ]
    assert [url for url in requests if not url.startswith(("file:", "data:"))] == []


def test_hover_and_search_show_markup_as_text(browser):
    name = "</script><img src=x onerror=document.title=1>"
    Path("g.json").write_text(json.dumps({"nodes": [{"id": name, "note": "<b>"}, "plain"], "links": [[name, "plain"]]}))
    isogon("layout", "g.json", "-o", "g.html")
    browser.open("g.html")
    browser.mouse("mouseMoved", *browser.place_of(0))
    wait_until(lambda: browser.evaluate("byId('tip').textContent") == f"{name}\nnote: <b>")
    assert browser.evaluate("document.querySelectorAll('img, b').length") == 0
    browser.evaluate("byId('search').focus()")
    browser.call("Input.insertText", text="PLAI")
    assert browser.evaluate("byId('found').textContent").startswith("1 found")
    browser.call("Input.dispatchKeyEvent", type="keyDown", key="Enter")
    assert browser.place_of(1) == pytest.approx(browser.evaluate("[innerWidth / 2, innerHeight / 2]"))


def test_pan_and_zoom_at_100000_vertices_do_not_repaint_while_they_last(browser):
    isogon("layout", write_graph("g.edges", 100_000), "--preset", "fast", "-o", "g.html")
    browser.open("g.html")
    assert browser.ink() > 500
    x, y = browser.place_of(50_000)
    browser.mouse("mousePressed", 300, 300, button="left")
    browser.mouse("mouseMoved", 320, 310, button="left")
    browser.mouse("mouseReleased", 320, 310, button="left")
    assert browser.place_of(50_000) == pytest.approx([x + 20, y + 10])
    zoom = browser.evaluate("view.zoom")
    browser.mouse("mouseWheel", x + 20, y + 10, deltaX=0, deltaY=-600)
    wait_until(lambda: browser.evaluate("view.zoom") > 2 * zoom)
    assert browser.place_of(50_000) == pytest.approx([x + 20, y + 10], abs=4)
    browser.settle()
    gesture = """{
      let strokes = 0;
      const original = CanvasRenderingContext2D.prototype.lineTo;
      CanvasRenderingContext2D.prototype.lineTo = function (x, y) { strokes++; original.call(this, x, y); };
      hovered = -1;
      for (let step = 0; step < 20; step++) { zoomAbout(500, 400, 0.97); frame(); }
      strokes }"""
    assert browser.evaluate(gesture) == 0


def test_more_names_show_as_one_zooms_in_and_a_vertex_shows_its_neighbours(browser):
    write_graph("g.edges", 3000)
    with open("g.edges", "a") as file:
        file.write("".join(f"1500 {v}\n" for v in range(1490, 1500)))
    isogon("layout", "g.edges", "--preset", "fast", "-o", "g.html")
    browser.open("g.html")
    is_in_view = "(_, v) => Math.abs(screenX(v) - 500) < 500 && Math.abs(screenY(v) - 300) < 300"
    share_named = f"finished.named.length / ids.filter({is_in_view}).length"
    assert browser.evaluate("finished.named[0]") == 1500
    from_afar = browser.evaluate(share_named)
    browser.evaluate("zoomAbout(screenX(1500), screenY(1500), 30)")
    browser.settle()
    assert browser.evaluate(share_named) > 5 * from_afar
    browser.mouse("mouseMoved", *browser.place_of(1500))
    wait_until(lambda: browser.evaluate("hovered") == 1500)
    assert set(range(1490, 1500)) <= set(browser.evaluate("neighboursOf(hovered)"))
