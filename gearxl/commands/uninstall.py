"""gearxl uninstall"""

from pathlib import Path

import click

from gearxl.commands.host_options import LITE, chosen_hosts, host_options, lite_folder
from gearxl.commands.terminal import DONE
from gearxl.hosts.lite import addin as lite_addin


@click.command()
@host_options
@LITE
def uninstall(excel: bool, libreoffice: bool, lite: bool, to: Path | None) -> int:
    """Remove what install put there."""
    others = excel or libreoffice
    hosts = chosen_hosts(excel, libreoffice, to) if others or not lite else []
    if lite or (to and not others):
        hosts.append((lite_addin, lite_folder(to)))
    removed = []
    for host, folder in hosts:
        removed += (paths := host.uninstall(folder))
        for path in paths:  # at once, as the next host may be locked
            print(f"removed {path}")
    if not removed:
        print("nothing was installed")
    return DONE
