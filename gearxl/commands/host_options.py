"""Choosing the hosts that install, uninstall and doctor work on."""

from collections.abc import Callable
from pathlib import Path
from types import ModuleType

import click

from gearxl.commands.options import PATH
from gearxl.hosts.calc import addin as calc_addin
from gearxl.hosts.excel import addin as excel_addin
from gearxl.reading.cells import GearError

LITE = click.option(
    "--lite", is_flag=True, help="xlwings Lite, for Excel on a Mac and on the web. It needs --to."
)


def host_options(command: Callable[..., int]) -> Callable[..., int]:
    place = "The add-in's folder, or a LibreOffice profile, in place of the usual one."
    command = click.option("--to", type=PATH, help=place)(command)
    command = click.option("--libreoffice", is_flag=True, help="LibreOffice Calc.")(command)
    return click.option("--excel", is_flag=True, help="Excel on Windows.")(command)


def chosen_hosts(excel: bool, libreoffice: bool, to: Path | None) -> list[tuple[ModuleType, Path]]:
    """The chosen hosts with their folders; without a choice, all that this system can have."""

    if excel and not (to or excel_addin.default_folder()):
        raise GearError("the Excel add-in runs on Windows only; use --libreoffice, or --to FOLDER")
    chosen = [excel_addin] * excel + [calc_addin] * libreoffice or [excel_addin, calc_addin]
    return [(host, folder) for host in chosen if (folder := to or host.default_folder())]


def lite_folder(to: Path | None) -> Path:
    if to is None:
        raise GearError("xlwings Lite has no folder of its own; name one with --to FOLDER")
    return to
