"""Loads LinuxCNC's HAL for Kerf, and records its signals with a sampler. It drives no hardware, and needs .ci/apart."""
import contextlib
import itertools
import json
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
KERF = ROOT / "kerf"
AXES = "xyz"
STEPS = 80
MACHINE = "".join(f"[axis.{axis}]\nmax_velocity = 100\nmax_acceleration = 1500\nmax_jerk = 30000\nsteps_per_mm = {STEPS}\n" for axis in AXES)
OUTPUTS = {"spindle": "f", "cw": "b", "flood": "b", "dout0": "b"}
# The sampler prints six decimals, so the commands are recorded in nm.
COLUMNS = {**{f"{axis}-nm": "f" for axis in AXES}, **OUTPUTS, "enable": "b", "probe": "b", "x-home": "b", "mark": "s"}
# It first comes back to zero, from wherever the last job has left the machine. Then output 0 marks its start.
PROLOGUE = "G21 G90 G0 X0 Y0 Z0\nM64 P0\n"
LINES_AND_CURVES = "G21 G64 P0.02 M3 S500 M8\n" + 3 * """G1 X40 Y5 F6000
G3 X40 Y35 J15 Z-2
G1 X15 Y30 Z0 F4000
G2 X15 Y30 I-3 F2500
G5 X0 Y10 I-20 J0 P10 Q10 F5000
G0 X0 Y0
"""


def enter(usage):
    """Goes to the folder that .ci/apart has made."""
    if "RTAPI_FIFO_PATH" not in os.environ or os.getppid() != 1:
        sys.exit(usage)
    os.chdir(Path(os.environ["RTAPI_FIFO_PATH"]).parent)
    os.environ["XDG_STATE_HOME"] = os.getcwd()
    Path("machine.toml").write_text(MACHINE)


def output(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, timeout=60).stdout


def quietly(*command):
    """HAL's own process outlives the command and keeps its output open, so that must be no pipe."""
    with open("hal.log", "w") as log:
        if subprocess.run(command, stdout=log, stderr=log, timeout=60).returncode:
            sys.exit(Path("hal.log").read_text())


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)


def gets(name):
    return output("halcmd", "gets", name).strip()


@contextlib.contextmanager
def loaded(*options):
    """Loads the file that users get, with a sampler added."""
    lines = [f"loadrt mult2 names={','.join(AXES)}", f"loadrt sampler depth=16000 cfg={''.join(COLUMNS.values())}"]
    for axis in AXES:
        lines += [f"addf {axis} servo-thread", f"setp {axis}.in1 1e6", f"net kerf-{axis}-cmd {axis}.in0", f"net kerf-{axis}-nm {axis}.out"]
    lines += ["addf sampler.0 servo-thread"] + [f"net kerf-{name} sampler.0.pin.{n}" for n, name in enumerate(COLUMNS)]
    lines += ["setp sampler.0.enable 0", "start"]
    Path("test.hal").write_text(output(KERF, "hal", *options).replace("\nstart\n", "\n" + "\n".join(lines) + "\n"))
    quietly("halcmd", "-f", "test.hal")
    yield
    quietly("halrun", "-U")
    assert not list(Path("/dev/shm").glob("kerf-*")), "the component has left its file behind"


@contextlib.contextmanager
def recording():
    """Gives a list, which afterwards holds the ticks from the first with the drives on."""
    ticks = []
    with open("record", "w") as record, subprocess.Popen(["stdbuf", "-oL", "halsampler"], stdout=record) as sampler:
        try:
            output("halcmd", "setp", "sampler.0.enable", "1")
            yield ticks
            output("halcmd", "setp", "sampler.0.enable", "0")
            until(lambda: output("halcmd", "getp", "sampler.0.curr-depth").strip() == "0")
            time.sleep(0.05)
        finally:
            sampler.terminate()
    lines = [line for line in Path("record").read_text().split("\n")[:-1] if line != "overrun"]
    assert output("halcmd", "getp", "sampler.0.overruns").strip() == "0", "the sampler has lost ticks"
    ticks += itertools.dropwhile(lambda tick: not tick["enable"], (dict(zip(COLUMNS, map(float, line.split()))) for line in lines))


def first(ticks, test):
    return next(n for n, tick in enumerate(ticks) if test(tick))


def place(tick):
    return [tick[f"{axis}-nm"] / 1e6 for axis in AXES]


def start(program, *options, machine="machine.toml", **more):
    """Starts kerf run in a session of its own, and so with no terminal."""
    command = [KERF, "run", program, "--machine", machine, "--hal", "--json", *options]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True, **more)


def verify(ticks, program, whole=True):
    """Holds what HAL has played to the limits and the program's path. A job that is not whole may miss the rest of it."""
    rows = (f"{n / 1000:.3f}," + ",".join(f"{at:.12f}" for at in place(tick)) for n, tick in enumerate(ticks))
    Path("played.csv").write_text("t,x,y,z\n" + "\n".join(rows) + "\n")
    command = [KERF, "verify", "played.csv", "--program", program, "--machine", "machine.toml", "--json"]
    verdict = json.loads(subprocess.run(command, stdout=subprocess.PIPE, timeout=60).stdout)
    broken = [found for found in verdict["violations"] if whole or found["kind"] not in ("missed_point", "end_point")]
    assert not broken and not verdict["too_few_decimals_for"], verdict


def assert_counts(end):
    """Each step generator has made the whole number of steps that is nearest to its command."""
    counts = [int(output("halcmd", "getp", f"stepgen.{n}.counts")) for n in range(len(AXES))]
    assert all(abs(count - STEPS * at) <= 0.5 + 1e-3 for count, at in zip(counts, end)), (counts, end)


def interrupt_job(number, delays, stalls=()):
    """
    Runs lines and curves, and after each delay in seconds sends Kerf a signal: 9, or SIGSTOP for one of the stalls.
    Asserts the limits, the path, the step counts and the outputs' end. Returns the ticks, and the report if Kerf has lived.
    """
    Path("path.ngc").write_text(LINES_AND_CURVES)
    Path("job.ngc").write_text(PROLOGUE + LINES_AND_CURVES + "M2\n")
    with recording() as ticks:
        kerf = start("job.ngc")
        until(lambda: gets("kerf-dout0") == "TRUE" or kerf.poll() is not None)
        for delay, stall in itertools.zip_longest(delays, stalls, fillvalue=0):
            standing = gets("kerf-x-cmd")
            until(lambda: gets("kerf-x-cmd") != standing or kerf.poll() is not None)
            time.sleep(delay)
            assert kerf.poll() is None, kerf.communicate()
            kerf.send_signal(number)
            time.sleep(stall)
            kerf.send_signal(signal.SIGCONT)
        text, errors = kerf.communicate(timeout=200)
        until(lambda: gets("kerf-dout0") == "FALSE")
        time.sleep(0.1)
    lives = number == signal.SIGSTOP
    assert kerf.returncode == (0 if lives else -number), errors
    ticks = ticks[first(ticks, lambda tick: tick["dout0"]):]
    verify(ticks, "path.ngc", whole=lives)
    assert_counts(place(ticks[-1]))
    assert not any(ticks[-1][name] for name in OUTPUTS), ticks[-1]
    moving = [tick for before, tick in zip(ticks, ticks[1:]) if place(before) != place(tick)]
    assert all(tick["spindle"] == 500 and tick["enable"] for tick in moving), "the axes have moved with the spindle or the drives off"
    return ticks, json.loads(text) if lives else None


class Sender:
    """A kerf serve, and a connection to it."""

    def __init__(self, machine):
        command = [KERF, "serve", "--port", "0", "--machine", machine, "--hal"]
        self.kerf = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        port = next(line for line in self.kerf.stderr if "Grbl 1.1 on" in line).rsplit(":", 1)[1]
        self.connection = socket.create_connection(("127.0.0.1", int(port)), timeout=100)
        self.connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.wire = self.connection.makefile("r", encoding="latin-1")

    def send(self, text):
        self.connection.sendall(text.encode("latin-1"))

    def hear(self, text, start):
        self.send(text)
        return next(line.strip() for line in self.wire if line.startswith(start))

    def ask(self, *lines):
        return [self.hear(line + "\n", ("ok", "error")) for line in lines]

    def state(self):
        return self.hear("?", "<")[1:].split("|")[0]

    def end(self, number):
        self.kerf.send_signal(number)
        self.kerf.communicate(timeout=30)
