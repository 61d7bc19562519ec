import pytest
from pyopenvba.apps.excel._model import Application
from pyopenvba.interpreter import VBAArray, VBAObject
from pyopenvba.interpreter._objects import MemberSpec

from gearxl.hosts.excel import addin as excel_addin
from tests.hosts.dlls import StandInDll
from tests.hosts.vba_runner import Excel


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    return excel_addin.install(tmp_path_factory.mktemp("excel"))


@pytest.fixture(scope="session")
def stand_in():
    dll = StandInDll()
    yield dll
    dll.end()


class ProtectedView(VBAObject):
    def __init__(self, name):
        self.name = name

    def vba_get(self, member, *_, **__):
        assert member == "SourceName"
        return self.name


@pytest.fixture
def protected(monkeypatch):
    """The names of the files in Protected View, which the model of Excel lacks."""
    names = []

    def windows(_):
        return VBAArray([(0, len(names) - 1)], items=list(map(ProtectedView, names)))

    spec = MemberSpec("ProtectedViewWindows", "property", windows)
    monkeypatch.setitem(Application._vba_members, "protectedviewwindows", spec)
    return names


@pytest.fixture
def excel(addin, stand_in, protected):
    stand_in.starts = True
    return Excel(addin, stand_in)
