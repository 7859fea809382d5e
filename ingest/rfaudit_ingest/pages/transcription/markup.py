"""One line or cell of Markdown, HTML and LaTeX as plain text.

A Markdown library would take the stars of 4*3.14*20 for emphasis and [P/d](√f) for a link, so only
what cannot be arithmetic is removed. Every pattern stops at the next opener, to stay linear.
"""

from __future__ import annotations

import html
import re

from rfaudit_ingest.pages.transcription.characters import clean_characters
from rfaudit_ingest.pages.transcription.latex import convert_latex

_BLOCK_TAGS = "br|p|div|li|ul|ol|h[1-6]|hr|tr|table|caption|figcaption|blockquote|title|center"
_CELL_TAGS = "td|th"
_INLINE_TAGS = (
    "a|b|i|u|s|em|strong|span|font|small|big|mark|ins|del|code|pre|tt|img|input|label|math|figure"
    "|thead|tbody|tfoot|col|colgroup|html|head|body|meta|link|section|header|footer|o:p"
)
# Attributes must look like attributes, or "a<b and c>d" would be a tag.
ATTRIBUTES = (
    r"""(?:\s+(?:[\w:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'|[^\s<>"']++)|checked|disabled|nowrap|border))*+"""
    r"\s*/?"
)
_TAG = re.compile(
    rf"</?(?:(?P<block>{_BLOCK_TAGS})|(?P<cell>{_CELL_TAGS})|{_INLINE_TAGS}){ATTRIBUTES}>",
    re.IGNORECASE,
)
_CHECKBOX = re.compile(r"<input\b.*(?:checkbox|radio)", re.IGNORECASE)
_BOX_GAP = re.compile(r"(?<=[☑☐])(?=\w)")
_SCRIPT = re.compile(r"<(su[bp])>([^<]*)</\1>", re.IGNORECASE)
_SCRIPT_TAG = re.compile(r"<(/?)(su[bp])>", re.IGNORECASE)
_SCRIPT_DEPTH = 2  # as in 10^{G_{dBi}/10}
_ONE_TERM = re.compile(r"[-+−–]?[\w.,]+|\([^()]*\)")
_UNRAISED = frozenset({"", "°", "'", "*", "&#42;", "®", "™"})

_TARGET = r"\((?:#|https?:|mailto:|www\.|data:|\.{0,2}/|[\w/%-]++\.[a-z]{2,4}\b)[^()\[\]]*\)"
_IMAGE = re.compile(r"!\[[^\[\]]*\]\([^()\[\]]*\)")
_LINK = re.compile(rf"\[([^\[\]]*)\]{_TARGET}")
_ESCAPE = re.compile(r"\\([-\\`*_{}\[\]()#+.!|<>~$%&=^])")
_CODE = re.compile(r"`([^`]+)`")
# Not after an operand and before a number: R**2 is a power.
_BOLD = re.compile(r"(?:(?<![\w)])|(?![*]{2}[-\d(.]))\*\*(?=\S)((?:[^*]|\*(?!\*))++)(?<=\S)\*\*")
_BOLD_ITALIC = re.compile(r"\*\*\*(?=\S)([^*]++)(?<=\S)\*\*\*")
# Not between operands: 4 *3.14* 20 is a product.
_ITALIC = re.compile(
    r"(?<![\w)\]*])\*(?=\w)(?!(?<=[\d)] \*)[^\s*]++\* [\dA-Z(])([^*]++)(?<=\S)\*(?![\w(*])"
)
_UNDERSCORED = re.compile(r"(?<!\w)(__?)(?=\S)([^_]++)(?<=\S)\1(?!\w)")
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|[A-Za-z]\w{1,30});")
_ANY_MARKUP = re.compile(r"[$\\{<*_`\[&]")


def plain(source: str) -> str:
    """The text as a reader would see it. Line breaks that the markup asks for are "\\n"."""
    if _ANY_MARKUP.search(source):
        source = _remove_markdown(_remove_html(convert_latex(source)))
        source = _ENTITY.sub(lambda entity: html.unescape(entity[0]), source)
    return clean_characters(source)


def _remove_html(text: str) -> str:
    text = _BOX_GAP.sub(" ", _TAG.sub(_tag_text, text))
    for _ in range(_SCRIPT_DEPTH):
        text = _SCRIPT.sub(_script_text, text)
    text = _SCRIPT_TAG.sub(_unpaired_script_text, text)
    return text.replace(" \0", "\0").replace("\0", "")


def _tag_text(tag: re.Match[str]) -> str:
    if _CHECKBOX.match(tag[0]):
        return "☑" if "checked" in tag[0].lower() else "☐"
    if tag["block"]:
        return "\n"
    return "  " if tag["cell"] else ""


def _script_text(script: re.Match[str]) -> str:
    """The script, after a NUL that marks where it closes up to the word before it."""
    content = "".join(script[2].split())
    if script[1].lower() == "sub" or content in _UNRAISED:
        return f"\0{content}"
    if not _ONE_TERM.fullmatch(content):
        return f"\0^({content})"
    runs_into_digit = script.string[script.end() : script.end() + 1].isdigit()
    return f"\0^{content} " if runs_into_digit else f"\0^{content}"


def _unpaired_script_text(tag: re.Match[str]) -> str:
    if tag[2].lower() == "sub":
        return ""
    return ")" if tag[1] else "^("


def _remove_markdown(text: str) -> str:
    text = _ESCAPE.sub(lambda escape: f"&#{ord(escape[1])};", text)
    text = _LINK.sub(r"\1", _IMAGE.sub("", text))
    text = _CODE.sub(r"\1", text)
    text = _BOLD.sub(_bold_text, _BOLD_ITALIC.sub(r"\1", text))
    return _UNDERSCORED.sub(r"\2", _ITALIC.sub(r"\1", text))


def _bold_text(bold: re.Match[str]) -> str:
    """Converters run a bold heading on to the word before it; keep the two apart."""
    follows_word = bold.string[bold.start() - 1 : bold.start()].isalpha()
    return f" {bold[1]}" if follows_word else bold[1]
