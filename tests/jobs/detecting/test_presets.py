import numpy as np
import pytest
from files import read

from unclouded import jobs
from unclouded.jobs.detecting.presets import format_preset

SETTINGS = jobs.MultibandSettings(t6=0.123456789, exclude_snow=True)
TEXT = format_preset(SETTINGS)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_any_encoding(tmp_path, encoding, line_end):
    (tmp_path / "p.json").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert jobs.load_preset(tmp_path / "p.json") == SETTINGS


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "update the plugin"),
        ('"version": 1', '"version": "one"', '“version” is "one"'),
        ('"multiband"', '"bands"', '“method” is "bands".*multiband'),
        ('"settings"', '"values"', "“settings” are not"),
        ('"t6"', '"T6"', "unknown setting “T6”"),
        ('"t6"', '"t5"', "“t5” twice"),
        ("-0.0009", "0.5", "T7.* is above .*T8"),
        ("0.17", '"0,17"', "T9.*a number from 0 to 2"),
        ("}", "", "not valid JSON"),
    ],
)
def test_refusals(tmp_path, old, new, message):
    (tmp_path / "p.json").write_text(TEXT.replace(old, new))
    with pytest.raises(jobs.UncloudedError, match=message):
        jobs.load_preset(tmp_path / "p.json")


def test_the_toolbox_takes_a_preset_and_changes_on_top(run, sample, tmp_path):
    jobs.save_preset(SETTINGS, tmp_path / "p.json")
    preset = run("multiband", INPUT=sample.cloudy, PRESET_FILE=tmp_path / "p.json", T2=0.05)
    typed = run("multiband", INPUT=sample.cloudy, T6=SETTINGS.t6, EXCLUDE_SNOW=True, T2=0.05)
    assert np.array_equal(read(preset["OUTPUT"]), read(typed["OUTPUT"]))
