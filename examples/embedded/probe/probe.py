"""Builds one probe program, and reads its size and its behaviour under QEMU."""

import os
import re
import struct
import subprocess
import tomllib
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

CRATE = Path(__file__).resolve().parent.parent
TARGET = "thumbv7m-none-eabi"
CONFIG = tomllib.loads((CRATE / ".cargo/config.toml").read_text())
QEMU = CONFIG["target"][TARGET]["runner"].split()

# Grammars over bytes that become code. Each is also written by hand.
PROTOCOLS = ("slip", "ppp", "telnet", "hex", "newlines")
# Grammars over text, and the engine that each stands for.
ENGINES = {"digits": "one-pass", "units": "scanner", "thousands": "two-pass", "marker": "sparse"}
# A grammar with captures, which has an assembler as its second stage.
CAPTURES = "settings"
# The calls that run `update.solo` from its saved table, and the grammar whose input they borrow.
LOADERS, LOADED = ("load_small", "load"), "units"


@dataclass(frozen=True)
class Probe:
    grammar: str
    call: str | None
    layout: str = "size"
    lto: bool = True
    input: str | None = None

    def baseline(self) -> "Probe":
        """The same program, with the same input, but without the call."""
        return replace(self, call=None, layout="size")


@dataclass(frozen=True)
class Program:
    elf: Path
    flash: int
    ram: int
    symbols: frozenset[str]
    table_bytes: int
    input_bytes: int
    output: bytes


@dataclass(frozen=True)
class Trace:
    instructions: int
    stack: int


def stdout(*command: str | Path) -> bytes:
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=True, timeout=60).stdout


@cache
def build(probe: Probe) -> Program:
    # A profile of its own would build the macro a second time.
    lto = ["--config=profile.release.lto=true", "--config=profile.release.codegen-units=1"] if probe.lto else []
    choices = {"grammar": probe.grammar, "call": probe.call, "layout": probe.layout}
    flags = [f'--cfg={name}="{value}"' for name, value in choices.items() if value]
    environment = {name: value for name, value in os.environ.items() if name != "INPUT"}
    if probe.input is not None:
        environment["INPUT"] = probe.input
    cargo = ["./cross-cargo", TARGET, "rustc", "--quiet", "--bin=probe", "--release", *lto, "--target-dir=target"]
    built = subprocess.run([*cargo, "--", *flags], cwd=CRATE, env=environment, capture_output=True, check=False)
    if built.returncode != 0:
        raise SystemExit(built.stderr.decode())

    name = "-".join([*map(str, choices.values()), str(probe.lto), str(len(probe.input or ""))])
    elf = CRATE / "target" / TARGET / "release" / f"{name}.elf"
    elf.write_bytes(elf.with_name("probe").read_bytes())

    text, data, bss = map(int, stdout("size", elf).splitlines()[1].split()[:3])
    symbols = stdout("nm", "--demangle", "--format=just-symbols", elf).decode().splitlines()
    report = stdout(*QEMU, elf)
    table_bytes, input_bytes = struct.unpack_from("<II", report)
    return Program(elf, text + data, data + bss, frozenset(symbols), table_bytes, input_bytes, report[8:])


def flash_bytes(probe: Probe) -> int:
    """The flash that the call adds: its code, and its table if that is linked."""
    return build(probe).flash - build(probe.baseline()).flash


@cache
def trace(probe: Probe) -> Trace:
    """Follows `call::run` from its entry to its return, one instruction at a time."""
    elf = build(probe).elf
    listing = stdout("nm", "--demangle", elf).decode()
    entry = int(re.findall(r"^(\w+) . probe::call::run\b", listing, re.MULTILINE)[0], 16) & ~1
    # QEMU 8.1 renamed the option.
    renamed = b"one-insn-per-tb" in stdout(QEMU[0], "-help")
    stepping = ["-accel", "tcg,one-insn-per-tb=on"] if renamed else ["-singlestep"]
    command = [*QEMU, elf, *stepping, "-d", "cpu,nochain"]

    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=subprocess.PIPE) as qemu:
        assert qemu.stderr
        # These lines are "R12=… R13=sp R14=lr R15=pc".
        steps = ([int(field[4:], 16) for field in line.split()[1:]] for line in qemu.stderr if line[:4] == b"R12=")
        top, back = next((sp, lr & ~1) for sp, lr, pc in steps if pc == entry)
        instructions, lowest = 1, top
        for sp, _, pc in steps:
            if pc == back:
                break
            instructions, lowest = instructions + 1, min(lowest, sp)
        qemu.stderr.read()
    return Trace(instructions, top - lowest)
