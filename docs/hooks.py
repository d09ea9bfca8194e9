"""MkDocs turns the formulas into MathML here, so that the manual needs no script or network."""

import html
import re

from latex2mathml.converter import convert

_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def on_page_content(content, *, page, **_):
    def mathml(match):
        display = "block" if match[1] == "div" else "inline"
        return convert(html.unescape(match[2]), display=display)

    content = _FORMULA.sub(mathml, content)
    if "$" in re.sub(r"<(code|pre).*?</\1>", "", content, flags=re.DOTALL):
        raise ValueError(f"{page.file.src_uri} has a formula that is not rendered")
    return content
