"""Times keys in the real debugger, through a pseudo-terminal."""

import fcntl
import os
import pty
import select
import statistics
import struct
import termios
import time


class Debugger:
    def __init__(self, command: list[str]) -> None:
        self.pid, self.terminal = pty.fork()
        if self.pid == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
            os.execv(command[0], command)
        self.settle(1.0)

    def settle(self, quiet: float) -> float:
        """Reads until nothing has come for `quiet` seconds, and returns when the last byte came."""
        last = 0.0
        while select.select([self.terminal], [], [], quiet if last else 60)[0]:
            os.read(self.terminal, 1 << 16)
            last = time.perf_counter()
        return last

    def press(self, keys: str, quiet: float = 0.02) -> float:
        """Seconds from the keys to the end of the frame that they cause."""
        start = time.perf_counter()
        os.write(self.terminal, keys.encode())
        return self.settle(quiet) - start

    def close(self) -> None:
        os.kill(self.pid, 15)
        os.waitpid(self.pid, 0)


def key_times(binary: str, path: str) -> tuple[float, float]:
    """Median seconds for a step into a call or back out of it, and for stepping back over a product."""
    debugger = Debugger([binary, path])
    debugger.press(":goto t2\r", quiet=1.0)
    steps: list[float] = []
    back: list[float] = []
    for _ in range(20):
        steps += [debugger.press("s"), debugger.press("S")]
    for _ in range(10):
        back.append(debugger.press("N"))
        debugger.press("n", quiet=0.5)
    debugger.close()
    return statistics.median(steps), statistics.median(back)
