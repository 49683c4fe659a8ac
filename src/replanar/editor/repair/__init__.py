"""`replanar.verify` and `replanar.recover`.

Read `verification` first, then `recovery`, which reads a `wreck`, asks `restoring` what the
checkpoints add, and makes do with the edits in `salvage`. Both report their `progress`.
"""
