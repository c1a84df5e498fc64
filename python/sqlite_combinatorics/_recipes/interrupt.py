"""Lets Ctrl-C stop a running statement.

Python handles a signal only once SQLite has returned. A progress handler would give it the chance,
but would replace the user's own. So a thread waits for the signal, and interrupts the connection.
"""

import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress


@contextmanager
def on_ctrl_c(interrupt: Callable[[], object]) -> Iterator[None]:
    """Call `interrupt` from Ctrl-C until the block ends, and then raise KeyboardInterrupt."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    pressed, finished = threading.Event(), threading.Event()
    receiver, sender = socket.socketpair()

    def watch() -> None:
        while number := receiver.recv(1):
            if number[0] == signal.SIGINT:
                # Again and again, because an interrupt between two statements does nothing.
                while not finished.is_set():
                    interrupt()
                    finished.wait(0.01)
            elif earlier_listener != -1:
                with suppress(OSError):
                    os.write(earlier_listener, number)

    with receiver, sender:
        sender.setblocking(False)
        signal.signal(signal.SIGINT, lambda _number, _frame: pressed.set())
        earlier_listener = signal.set_wakeup_fd(sender.fileno())
        watcher = threading.Thread(target=watch, daemon=True)
        try:
            watcher.start()
            yield
        finally:
            finished.set()
            signal.set_wakeup_fd(earlier_listener)
            sender.shutdown(socket.SHUT_WR)
            watcher.join()
            signal.signal(signal.SIGINT, signal.default_int_handler)
            if pressed.is_set():
                raise KeyboardInterrupt from None
