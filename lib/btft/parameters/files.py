"""Parameter files: YAML (so JSON as well), in whatever encoding an editor chose."""

import codecs
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from btft.parameters.vocabulary import RECORD_KEYS, plain_name, read_parameters

MAX_BYTES = 1_000_000
MAX_NESTING = 3


class ParameterFile(NamedTuple):
    values: dict[str, Any]
    chapters: list[str]
    versions: dict[str, str]


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    if b"\0" in content:  # UTF-16 without its mark
        big = content[::2].count(0) > content[1::2].count(0)
        return content.decode("utf-16-be" if big else "utf-16-le")
    # In a legacy code page only comments can be affected: a replaced character in a name or a
    # value is refused later.
    return content.decode("utf-8-sig", errors="replace")


def _as_text(node: yaml.Node, depth: int = 0) -> Any:
    """Leave every scalar as typed, since YAML's own guesses misread 010, 1:30 and 1e-3."""
    if isinstance(node, yaml.ScalarNode):
        return node.value
    if depth == MAX_NESTING or len(node.value) > 100:
        raise ValueError(f"line {node.start_mark.line + 1} is too deep or too long for a parameter")
    if isinstance(node, yaml.SequenceNode):
        return [_as_text(item, depth + 1) for item in node.value]
    return {str(key.value): _as_text(item, depth + 1) for key, item in node.value}


def _parse(text: str) -> ParameterFile:
    text = text.replace("\xa0", " ").replace("\t", "  ").replace("\ufeff", "").rstrip("\x1a\r\n")
    root = yaml.compose(text, Loader=yaml.BaseLoader)
    if not isinstance(root, yaml.MappingNode):
        raise ValueError("it must consist of lines such as 'discount: 0.9'")
    pairs, record = [], {}
    for key, node in root.value:
        name = plain_name(key.value)
        if name in record:
            raise ValueError(f"{name} must be given once, not twice")
        if name in RECORD_KEYS:
            record[name] = _as_text(node)
        else:
            pairs.append((key.value, _as_text(node)))
    chapters, versions = record.get("chapters", []), record.get("versions")
    if isinstance(chapters, str):
        chapters = chapters.replace(",", " ").split()
    versions = versions if isinstance(versions, dict) else {}
    return ParameterFile(read_parameters(pairs), [str(name) for name in chapters], versions)


def read_file(path: Path) -> ParameterFile:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise ValueError(f"it is larger than {MAX_BYTES:_} bytes")
        return _parse(_decode(content))
    except OSError as error:
        raise ValueError(f"cannot read the parameter file {path}: {error.strerror}") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise ValueError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
