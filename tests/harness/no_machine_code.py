"""A Python under a system that forbids compiled code: seccomp answers each attempt to make written memory executable.

Its first argument is "kill", as the hardened runtime of macOS does, or "deny", as SELinux does.
"""

import ctypes
import errno
import os
import platform
import struct
import sys

MPROTECT = {"x86_64": 10, "aarch64": 226}
LOAD, IF_EQUAL, IF_ANY_BIT, RETURN = 0x20, 0x15, 0x45, 0x06
ANSWERS, ALLOW = {"kill": 0x80000000, "deny": 0x00050000 | errno.EACCES}, 0x7FFF0000
CALL_NUMBER, THIRD_ARGUMENT, EXECUTABLE = 0, 32, 4
NO_NEW_PRIVILEGES, SET_SECCOMP, FILTER = 38, 22, 2

if __name__ == "__main__":
    steps = [
        (LOAD, 0, 0, CALL_NUMBER),
        (IF_EQUAL, 0, 3, MPROTECT[platform.machine()]),
        (LOAD, 0, 0, THIRD_ARGUMENT),
        (IF_ANY_BIT, 0, 1, EXECUTABLE),
        (RETURN, 0, 0, ANSWERS[sys.argv[1]]),
        (RETURN, 0, 0, ALLOW),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    prctl, program = ctypes.CDLL(None).prctl, struct.pack("HP", len(steps), ctypes.addressof(code))
    assert not prctl(NO_NEW_PRIVILEGES, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    assert not prctl(SET_SECCOMP, ctypes.c_ulong(FILTER), program)
    os.execv(sys.executable, [sys.executable, *sys.argv[2:]])
