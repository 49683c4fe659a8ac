"""Data as the page stores it: inert inside a script element, and unpacked only when shown."""

import base64
import json
import zlib


def pack(value: object) -> str:
    text = json.dumps(value, separators=(",", ":"))
    return base64.b64encode(zlib.compress(text.encode())).decode()
