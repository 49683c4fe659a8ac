"""Who may use a journal. What is made from it holds its content, so it is no more public."""

import os
import stat
import sys
from contextlib import suppress
from typing import NamedTuple

_ACL = "system.posix_acl_access"
_OWNER = 0o600
_GROUP = 0o070


class Access(NamedTuple):
    mode: int
    user: int
    group: int
    acl: bytes | None

    @classmethod
    def of(cls, descriptor: int) -> "Access":
        status, acl = os.fstat(descriptor), None
        if sys.platform == "linux":
            with suppress(OSError):  # it has none
                acl = os.getxattr(descriptor, _ACL)
        return cls(stat.S_IMODE(status.st_mode), status.st_uid, status.st_gid, acl)

    def restrict(self, descriptor: int) -> None:
        """Takes from a file all that others may do with it, but may not do with the journal."""
        own = Access.of(descriptor)
        self._impose(descriptor, own, own.mode & (self.mode | _OWNER))

    def adopt(self, descriptor: int) -> None:
        """Fits a file to lie beside the journal, whose owner must be able to read it."""
        self.restrict(descriptor)
        if sys.platform != "win32":
            with suppress(OSError):  # only root can
                os.fchown(descriptor, self.user, -1)

    def copy_to(self, descriptor: int) -> None:
        """Fits a file to take the journal's place."""
        self.adopt(descriptor)
        self._impose(descriptor, Access.of(descriptor), self.mode)

    def _impose(self, descriptor: int, own: "Access", mode: int) -> None:
        if sys.platform == "win32":
            return
        try:
            if own.group != self.group:
                os.fchown(descriptor, -1, self.group)
            if sys.platform == "linux" and own.acl != self.acl:
                if self.acl is None:
                    os.removexattr(descriptor, _ACL)
                else:
                    os.setxattr(descriptor, _ACL, self.acl)
        except OSError:
            mode &= ~_GROUP  # these bits would be other people's
        if (mode, self.acl) != (own.mode, own.acl):
            with suppress(OSError):  # FAT has no modes
                os.fchmod(descriptor, mode)
