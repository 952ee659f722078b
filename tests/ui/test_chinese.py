import re
from string import Formatter

import pytest
import translations
from conftest import ROOT
from qgis.core import QgsProcessingException
from qgis.PyQt.QtWidgets import QAbstractButton, QLabel

from unclouded import jobs
from unclouded.algorithms.support.language import use_language
from unclouded.core.base.text import tr
from unclouded.ui.dialog import Dialog

CHINESE = translations.read_translations(ROOT / "i18n/unclouded_zh_CN.ts")


def is_english(text):
    return re.search(r"[a-z]{4}", text) and not re.search("[\u4e00-\u9fff]", text)


@pytest.fixture
def chinese(provider):
    use_language("zh-Hans")
    provider.refreshAlgorithms()
    yield
    use_language("en")
    provider.refreshAlgorithms()


def test_every_text_is_translated():
    assert set(translations.find_texts()) ^ set(CHINESE) == set(), "run `make translations`"


def test_translations_keep_their_fields():
    def fields(text):
        return {part[1:] for part in Formatter().parse(text) if part[1] is not None}

    assert [text for text, chinese in CHINESE.items() if fields(text) != fields(chinese)] == []


def test_the_compiled_file_is_current(chinese):
    assert {text: tr(text) for text in CHINESE} == CHINESE


def test_no_english_is_left_in_the_toolbox(chinese, provider, run, sample):
    texts = []
    for algorithm in provider.algorithms():
        texts += [algorithm.displayName(), algorithm.group(), algorithm.shortHelpString()]
        for parameter in algorithm.parameterDefinitions():
            if parameter.name() != "VERBOSE_LOG":
                texts += [parameter.description(), parameter.help()]
                texts += parameter.options() if parameter.type() == "enum" else []
    with pytest.raises(QgsProcessingException) as caught:
        run("multiband", INPUT=sample.cloudy, T7=0.5)
    assert list(filter(is_english, [*texts, str(caught.value)])) == []


def test_no_english_is_left_in_the_dialog(chinese, canvas):
    dialog = Dialog()
    kinds = QLabel, QAbstractButton
    # QGIS's own widgets follow QGIS's translation.
    borrowed = (dialog.messages, dialog.output.folder_box, *dialog.output.files.values())
    ours = set(dialog.widget().findChildren(kinds)).difference(
        *(w.findChildren(kinds) for w in borrowed)
    )
    texts = [text for widget in ours for text in (widget.text(), widget.toolTip())]
    dialog.dispose()
    assert len(texts) > 200
    assert list(filter(is_english, texts)) == []


def test_a_test_has_one_name_and_warnings_name_roles_in_chinese(chinese, data, tmp_path):
    assert not any("检验" in text for text in CHINESE.values())
    with pytest.raises(jobs.UncloudedError) as caught:
        jobs.detect_hsv(data / "six-band/landsat7.tif", tmp_path / "m.tif")
    assert "cirrus" not in str(caught.value)
