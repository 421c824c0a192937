"""Programs written against release 0.1.0 keep working. Add to these lists; never change or remove an entry.

Parameters are written in order. `=` marks one that has a default, and those after `*` are keyword-only.
"""

import inspect
import subprocess
import sys
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

from tests.sites import site_environment

CONSTANTS = {
    "alignment:DOUBT_THRESHOLD": float,
    "alignment:METHODS": dict,
    "alignment.dictionaries:MAX_DICTIONARY_BYTES": int,
    "ebooks:LANGUAGES": dict,
    "ebooks:MAX_UPLOAD_BYTES": int,
}
FUNCTIONS = {
    "alignment:align": "source target * method= fixed= dictionary= vectors= progress= weights=",
    "alignment:find_passages": "links",
    "alignment:flag_link": "link",
    "alignment:preload": "",
    "alignment:study_passage": "source target * memory= fixed= together= count= weights=",
    "alignment:warm_up": "vectors=",
    "alignment.dictionaries:parse_dictionary": "files source_language target_language * decode=",
    "alignment.dictionaries:read_dictionary": "path source_language target_language * decode=",
    "alignment.words:align_words": "source target languages= * dictionary= vectors= symmetrisation= weights= progress=",
    "ebooks:decode_text": "content name",
    "ebooks:detect_language": "text declared=",
    "ebooks:direction_of": "language",
    "ebooks:language_code": "tag",
    "ebooks:language_name": "code",
    "ebooks:natural_key": "name",
    "ebooks:read_edition": "files language=",
    "ebooks:read_path": "path language= encoding=",
}
# Each class's parameters, which are attributes too, and then its other public attributes.
DATACLASSES = {
    "alignment:Alignment": ("links passages= cautions= signature= memory=", ""),
    "alignment:Dictionary": ("entries", "reversed"),
    "alignment:Link": ("source target confidence= flags=", "is_pair"),
    "alignment:Passage": ("source target reason harm", ""),
    "alignment:Text": ("sentences language= paragraph_starts=", ""),
    "ebooks:Block": ("kind sentences= text= key= label= level=", ""),
    "ebooks:BookFile": ("name content encoding=", ""),
    "ebooks:Chapter": ("title blocks level=", ""),
    "ebooks:Document": ("title author language chapters pictures= cover= volumes=", "blocks sentences"),
    "ebooks:EncodingChoice": ("encoding preview", ""),
    "ebooks:Mark": ("kind start end value=", ""),
    "ebooks:Picture": ("content media_type width height", ""),
    "ebooks:Sentence": ("text marks= space_after=", ""),
    "ebooks:Volume": ("name format encoding= encoding_choices=", ""),
}
# Each member's name is its value in capitals.
ENUMS = {
    "alignment:Caution": "unrelated same_text",
    "alignment:Flag": "doubtful source_only target_only moved undecided",
    "ebooks:BlockKind": "heading paragraph verse quotation note image apparatus",
    "ebooks:MarkKind": "emphasis strong ruby note line_break",
}
ERRORS = {
    "alignment:AlignmentError": "builtins:ValueError",
    "alignment.dictionaries:DictionaryError": "alignment:AlignmentError",
    "ebooks:BookError": "builtins:Exception",
}
PARAMETERS = {
    **FUNCTIONS,
    **{name: parameters for name, (parameters, _) in DATACLASSES.items()},
    "alignment.dictionaries:DictionaryError": "name problem",
    "ebooks:BookError": "code cause remedy name=",
}
RELEASED = [*CONSTANTS, *FUNCTIONS, *DATACLASSES, *ENUMS, *ERRORS]
DOCUMENT_MODULE = "Block BlockKind BookFile Chapter Document EncodingChoice Mark MarkKind Picture Sentence Volume"
ENGLISH = ["The ferry left Marseille at six.", "Marthe counted the 11 lamps on the quay."]
FRENCH = ["Le bac quitta Marseille à six heures.", "Marthe compta les 11 lampes du quai."]


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_name_is_exported(name):
    module, _, attribute = name.partition(":")
    assert attribute in import_module(module).__all__
    assert resolve_name(name) is not None


def test_the_manual_lists_every_released_name():
    table = (Path(__file__).parents[2] / "docs/api.md").read_text().partition("### Public names")[2]
    assert [name for name in RELEASED if f"`{name.partition(':')[2]}`" not in table] == []


@pytest.mark.parametrize(("name", "released"), PARAMETERS.items())
def test_a_released_call_is_still_accepted(name, released):
    signature = inspect.signature(resolve_name(name))
    positional = released.partition("*")[0].replace("=", "").split()
    parameters = released.replace("*", "").split()
    by_name = {each.removesuffix("="): None for each in parameters}
    required = {each: None for each in parameters if not each.endswith("=")}

    # `bind` raises TypeError for a call that would fail.
    assert list(signature.bind(*positional).arguments) == positional
    assert signature.bind(**by_name).arguments == by_name
    assert signature.bind(**required).arguments == required


@pytest.mark.parametrize("name", DATACLASSES)
def test_a_released_class_keeps_its_attributes(name):
    class_ = resolve_name(name)
    assert is_dataclass(class_)
    released = " ".join(DATACLASSES[name]).replace("=", "").split()
    assert set(released) <= {*dir(class_), *(field.name for field in fields(class_))}


@pytest.mark.parametrize(("name", "values"), ENUMS.items())
def test_a_released_enum_keeps_its_members(name, values):
    assert [resolve_name(name)[value.upper()] for value in values.split()] == values.split()


def test_constants_and_errors_keep_their_types():
    assert [name for name, kind in CONSTANTS.items() if not isinstance(resolve_name(name), kind)] == []
    assert [name for name, base in ERRORS.items() if not issubclass(resolve_name(name), resolve_name(base))] == []
    assert {"crf", "crf-lbp", "maxent", "moore", "paragraphs"} <= set(resolve_name("alignment:METHODS"))


def test_errors_and_cautions_keep_their_attributes():
    error = resolve_name("ebooks:BookError")("damaged", "it is cut short", "Export it again", "a.epub")
    assert (error.code, error.cause, error.remedy) == ("damaged", "it is cut short", "Export it again")
    assert error.name == "a.epub"
    assert all(caution.message for caution in resolve_name("alignment:Caution"))


def test_results_of_classes_that_are_not_exported_keep_their_attributes():
    from alignment import Text, study_passage
    from alignment.words import align_words

    study = study_passage(Text(ENGLISH, "en"), Text(FRENCH, "fr"))
    assert [(link.source, link.target) for link in study.best] == [(range(1), range(1)), (range(1, 2), range(1, 2))]
    assert study.alternatives[0].links and 0 < study.alternatives[0].probability <= 1
    assert study.cells().shape == (2, 2)

    link = align_words([["Marthe"]], [["Marthe"]], ("en", "fr"))[0][0]
    assert tuple(link) == (link.source, link.target, link.probability) == (0, 0, link.probability)


@pytest.mark.parametrize("name", DOCUMENT_MODULE.split())
def test_the_document_module_keeps_its_classes(name):
    assert resolve_name(f"ebooks.document:{name}") is resolve_name(f"ebooks:{name}")


HOST_PROGRAM = """
from wsgiref.util import setup_testing_defaults

from django.core.management import call_command
from enface.wsgi import application
from enface.celery import app
from enface.settings import DATABASES, INSTALLED_APPS, MIDDLEWARE, STORAGES

call_command("migrate", verbosity=0)
request = {"PATH_INFO": "/healthz"}
setup_testing_defaults(request)
application(request, lambda status, headers: print(status))
app.loader.import_default_modules()
print("enface.run_job" in app.tasks)
"""


@pytest.mark.slow
def test_a_host_can_use_the_settings_the_wsgi_application_and_the_celery_app(tmp_path):
    assert run_python(tmp_path, "-c", HOST_PROGRAM).stdout == "200 OK\nTrue\n"


def test_the_probe_reports_a_database_that_is_not_migrated(tmp_path):
    probe = run_python(tmp_path, "-m", "enface.probe", "worker")
    assert probe.returncode == 1 and "migrate" in probe.stderr and "Traceback" not in probe.stderr


def run_python(data_dir, *arguments):
    return subprocess.run([sys.executable, *arguments], env=site_environment(data_dir), capture_output=True, text=True)
