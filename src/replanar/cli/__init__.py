"""The `replanar` command."""

from replanar.cli.graphs import export, import_, info
from replanar.cli.group import main
from replanar.cli.journals import log, recover, replay, verify
from replanar.cli.pictures import draw

main.add_command(import_)
main.add_command(info)
main.add_command(export)
main.add_command(draw)
main.add_command(log)
main.add_command(replay)
main.add_command(verify)
main.add_command(recover)

__all__ = ["main"]
