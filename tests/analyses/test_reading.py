import codecs

import pytest

import shaftcheck
from shaftcheck.analyses.frame.case import all_cautions
from shaftcheck.core import units
from shaftcheck.core.materials import Material
from shaftcheck.core.text_files import LARGEST_FILE
from shaftcheck.core.toml_text import parse_toml

CLEAN = """title = "Welle für Müller"
analysis = "torsion"
[geometry]
shape = "keyed_shaft"
diameter = 42.5
fillet_radius = "400 µm"
[material]
youngs_modulus = "210000 N/mm²"
poissons_ratio = 0.3
[load]
torque = "1250 N·m"
"""


@pytest.fixture
def load(tmp_path):
    def from_file(content):
        path = tmp_path / "shaft.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return shaftcheck.load_case(path)

    return from_file


SAVED = {
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows code page": CLEAN.encode("cp1252"),
    "two encodings": CLEAN.encode() + "# 20 °C\n".encode("cp1252"),
    "padded with zeros": CLEAN + "\0\0",
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "letter case": CLEAN.replace("[geometry]", "[Geometry]").replace("keyed_shaft", "Keyed Shaft"),
    "hyphens": CLEAN.replace("fillet_radius", "Fillet-Radius").replace('"torsion"', '"TORSION"'),
    "curly quotes": CLEAN.replace('"1250 N·m"', "“1250 N·m”"),
    "no-break spaces": CLEAN.replace(" = ", "\u00a0=\u00a0"),
    "code fence": f"```toml\n{CLEAN}```\n",
    "decimal comma": CLEAN.replace("42.5", '"42,5"'),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_people_save_it_reads_as_the_clean_one(load, way):
    case = load(SAVED[way])
    assert case.model_dump() == load(CLEAN).model_dump()
    assert (case.title, case.geometry.fillet_radius, case.load.torque) == ("Welle für Müller", 0.4, 1.25e6)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r'"parts\new\table.step"', r"parts\new\table.step"),
        (r'"C:\Users\me\hub.step"', r"C:\Users\me\hub.step"),
        (r'"parts\\hub.step"', r"parts\hub.step"),
        (r'"\\server\hub.step"', r"\\server\hub.step"),
        (r"'parts\hub.step'", r"parts\hub.step"),
        (r"“parts\new.step”", r"parts\new.step"),
    ],
)
def test_windows_paths_keep_their_backslashes(typed, meant):
    assert parse_toml(f"path = {typed}") == {"path": meant}


@pytest.mark.parametrize(
    ("old", "new", "key", "remedy"),
    [
        ("diameter = 42.5", "diamter = 42.5", "geometry.diamter", "did you mean 'diameter'"),
        ("diameter = 42.5\n", "", "geometry.diameter", "is missing"),
        ("42.5", "-42.5", "geometry.diameter", "greater than 0"),
        ("42.5", "0", "geometry.diameter", "greater than 0"),
        ("42.5", "nan", "geometry.diameter", "finite"),
        ("42.5", "inf", "geometry.diameter", "finite"),
        ("42.5", '"1e999 mm"', "geometry.diameter", "finite"),
        ("42.5", "true", "geometry.diameter", "expected a number"),
        ("42.5", "42,5", "diameter", 'diameter = "42,5"'),
        ("42.5", '1.5"', "diameter", 'diameter = "1.5 in"'),
        ("42.5", "", "diameter", "give it a value"),
        ("42.5", "42.5\ndiameter = 40", "diameter", "given twice"),
        ("42.5", "42.5\nDiameter = 40", "geometry.Diameter", "given twice"),
        ("42.5", "42.5\nbore = 40", "geometry.bore", "leaves no wall"),
        ("42.5", "42.5\nkeyseats = 1000", "geometry.keyseats", "24"),
        ("fillet_radius", "fillet radius", "fillet radius", "fillet_radius ="),
        ("keyed_shaft", "keyd_shaft", "geometry.shape", "did you mean 'keyed_shaft'"),
        ('"torsion"', '"torsoin"', "analysis", "did you mean 'torsion'"),
        ('"1250 N·m"', "1250 N·m", "torque", 'torque = "1250 N·m"'),
        ('"1250 N·m"', '"0 Nm"', "load.torque", "missing or zero"),
        ('torque = "1250 N·m"', 'power = "5 kW"', "load.speed", "is needed"),
        ("0.3", "0.5", "material.poissons_ratio", "0.49"),
        ("title", "format = 99\ntitle", "format", "upgrade"),
        ("[load]", '[require]\ntwist = "2"\n[load]', "require.twist", ">= 2"),
    ],
)
def test_bad_input_names_the_file_the_key_and_the_remedy(load, old, new, key, remedy):
    with pytest.raises(shaftcheck.InputError) as refusal:
        load(CLEAN.replace(old, new))
    assert f"shaft.toml: {key}: " in str(refusal.value)
    assert remedy in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "analysis: is missing"),
        (b"#" * (LARGEST_FILE + 1), "over the limit"),
        (b"\x81\x8d\x90", "save it as UTF-8"),
        ('title = "表x"'.encode("cp932"), "as UTF-8"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
        (b"a = " + b"1" * 5000, "not valid TOML"),
    ],
    ids=["empty", "huge", "binary", "japanese", "nested", "digits"],
)
def test_what_is_no_case_file_is_refused(load, content, cause):
    with pytest.raises(shaftcheck.InputError, match=cause):
        load(content)


@pytest.mark.parametrize(
    ("old", "new", "key", "slip"),
    [
        ("210000 N/mm²", "207 MPa", "material.youngs_modulus", "did you mean GPa"),
        ("0.3", '0.3\ndensity = "7.85 kg/m^3"', "material.density", "did you mean g/cm^3"),
        ('fillet_radius = "400 µm"\n', "", "geometry.fillet_radius", "is assumed"),
    ],
)
def test_implausible_values_get_a_warning_that_names_the_slip(load, old, new, key, slip):
    assert not list(all_cautions(load(CLEAN)))
    (warning,) = all_cautions(load(CLEAN.replace(old, new)))
    assert warning.startswith(key)
    assert slip in warning


def test_a_case_overrides_a_library_material_key_by_key(load):
    named = CLEAN.replace("poissons_ratio = 0.3", 'name = "aisi-4140"')
    material = load(named).material
    assert (material.name, material.youngs_modulus, material.poissons_ratio) == ("AISI 4140", 210e3, 0.29)


@pytest.mark.parametrize(("typed", "found"), [("4140", "AISI 4140"), ("7075-t6", "aluminium 7075-T6")])
def test_a_grade_alone_names_a_library_material(typed, found):
    assert Material.model_validate(typed, context={"read": units.read}).name == found


def test_a_key_typed_below_a_heading_is_sent_above_it():
    geometry = {"shape": "round_shaft", "diameter": 20, "material": "steel"}
    with pytest.raises(shaftcheck.InputError, match=r"geometry\.material: unknown key here; move it above the first"):
        shaftcheck.run({"analysis": "torsion", "geometry": geometry, "load": {"torque": "1 N*m"}})
