"""gearxl install"""

from pathlib import Path

import click

from gearxl.commands.host_options import LITE, chosen_hosts, host_options, lite_folder
from gearxl.commands.terminal import DONE
from gearxl.hosts.installation import refuse_store_python
from gearxl.hosts.lite import addin as lite_addin
from gearxl.reading.cells import GearError


@click.command()
@host_options
@LITE
def install(excel: bool, libreoffice: bool, lite: bool, to: Path | None) -> int:
    """Put the GEAR_ functions into Excel or LibreOffice Calc."""
    if not (excel or libreoffice or lite):
        raise GearError("say where to install: --excel, --libreoffice or --lite")
    hosts = chosen_hosts(excel, libreoffice, to) if excel or libreoffice else []
    if lite:
        refuse_store_python(lite_folder(to))
        for path in lite_addin.install(lite_folder(to)):
            print(f"wrote {path}")
        print(lite_addin.STEPS)
    for host, folder in hosts:
        refuse_store_python(folder)
        print(f"installed for {host.NAME}: {host.install(folder)}")
        print(f"Restart {host.NAME}, and type =GEAR_VERSION() in a cell.")
    return DONE
