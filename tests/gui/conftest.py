import os
import subprocess

import pytest

from driver import Window


@pytest.fixture(scope="session")
def desktop(tmp_path_factory):
    """A display, a window manager and a session bus of the tests' own."""
    runtime = tmp_path_factory.mktemp("runtime")
    started = []

    def start(*words):
        started.append(
            subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        )
        return started[-1]

    for name in ("WAYLAND_DISPLAY", "AT_SPI_BUS_ADDRESS", "NO_AT_BRIDGE", "GTK_A11Y"):
        os.environ.pop(name, None)
    os.environ["XDG_RUNTIME_DIR"] = os.environ.get("PLUMBLINE_RUNTIME_DIR", str(runtime))
    sizes = {None: "1360x820x24", "scaled": "2048x1200x24"}
    size = sizes.get(os.environ.get("PLUMBLINE_LOOK"), "1024x600x24")
    # On a busy machine a key stays down for long enough to repeat.
    options = ("-screen", "0", size, "-nolisten", "tcp", "-ardelay", "60000")
    server = start("Xvfb", "-displayfd", "1", *options)
    os.environ["DISPLAY"] = ":" + server.stdout.readline().strip()
    bus = start("dbus-daemon", "--session", "--nofork", "--print-address")
    os.environ["DBUS_SESSION_BUS_ADDRESS"] = bus.stdout.readline().strip()
    # No key bindings: the stock ones take Alt+Shift+arrows.
    settings = tmp_path_factory.mktemp("openbox") / "rc.xml"
    settings.write_text(
        '<openbox_config xmlns="http://openbox.org/3.4/rc"><keyboard/></openbox_config>'
    )
    start("openbox", "--config-file", settings)
    yield
    for process in reversed(started):
        process.terminate()
        process.wait()


@pytest.fixture
def windows(desktop, tmp_path):
    """Those that a test has started. One that is still open at its end leaves a picture."""
    started = []
    yield started
    for window in started:
        if window.process.poll() is None:
            window.screenshot(tmp_path / "last.png")
        window.kill()


@pytest.fixture
def launch(windows, cli, build, tmp_path):
    settings = tmp_path / "XDG_CONFIG_HOME/gtk-4.0/settings.ini"
    settings.parent.mkdir(parents=True)
    settings.write_text("[Settings]\ngtk-font-name=Cantarell 11\n")

    def start(*arguments, env=None):
        windows.append(Window(build / "src/plumbline", arguments, tmp_path, env))
        return windows[-1]

    return start


@pytest.fixture
def film(tmp_path):
    subprocess.run(
        "gst-launch-1.0 -q videotestsrc num-buffers=500 pattern=ball"
        " ! video/x-raw,width=160,height=90,framerate=25/1"
        " ! vp8enc deadline=1 ! webmmux ! filesink location=film.webm".split(),
        cwd=tmp_path,
        check=True,
    )
    return tmp_path / "film.webm"
