# SPDX-License-Identifier: GPL-3.0-or-later
"""The dictionaries that only rhdFoam reads may be saved as Windows saves them."""

import codecs

import numpy as np
import pytest

from rhdfoam import Case, meshes, state

PROFILE = "system/setRhdFieldsDict"
OWN = [PROFILE, "constant/rhdProperties"]
WAVE = {"type": "wave", "state": state(1, 0.5, 1 / 3), "amplitude": 0.5,
        "waveVector": (5, 0, 0)}
REMARK = "// \u0393 \u2212 1, gr\u00f6\u00dfer \U0001d6e4"
SAVED = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big end": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.encode("cp1252", "replace"),
    "carriage returns": lambda text: text.replace("\n", "\r").encode()}


def saved(path, how=str.encode, typed="$strength"):
    """A case with a macro, and with a last line that has no end."""
    case = Case.create(path, meshes.line(12), WAVE, end_time=0.1,
                       boundaries={"left": "profile"})
    for file in OWN:
        text = (case.path / file).read_text()
        text = text.replace("}\n", f"}}\nstrength 0.5; index {5 / 3};\n", 1)
        text = text.replace("amplitude 0.5", f"amplitude {typed}")
        text = text.replace(f"gamma {5 / 3}", "gamma $index; c #eval{ 2*$strength }")
        (case.path / file).write_bytes(how(f"{REMARK}\n{text}{REMARK}"))
    return case


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    case = Case.create(tmp_path_factory.mktemp("plain"), meshes.line(12), WAVE,
                       end_time=0.1, boundaries={"left": "profile"}).set_fields()
    case.solve()
    return case


@pytest.mark.parametrize("form, ranks", [*((form, 1) for form in SAVED), ("UTF-16", 2)])
def test_the_result_is_the_plain_file_s(tmp_path, plain, form, ranks):
    case = saved(tmp_path, SAVED[form]).set_fields()
    case.solve(ranks)
    assert np.array_equal(case.field("E"), plain.field("E"))
    assert case.read(PROFILE, expand=True)["profile"] == plain.read(PROFILE)["profile"]


@pytest.mark.parametrize("form, typed, words", [
    ("UTF-16", "\u22120.5", "line {} has a typographic minus"),
    ("code page", "\u00a00.5", "line {} has a no-break"),
    ("UTF-16", "0.5.1", "line {}")])
def test_a_mistake_keeps_its_line(tmp_path, form, typed, words):
    text = (saved(tmp_path / "plain").path / PROFILE).read_text()
    line = 1 + text[:text.index("amplitude")].count("\n")
    run = saved(tmp_path / "case", SAVED[form], typed).run("setRhdFields", check=False)
    assert run.status == 1
    assert PROFILE in run.log and words.format(line) in run.log
