"""One self-contained HTML page. All text is escaped, so labels from a user's files stay text."""

import base64
from html import escape
from pathlib import Path

import pandas as pd

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; font-size: 14px; display: block; overflow-x: auto }
th, td { text-align: left; padding: 0.25rem 0.7rem; border-bottom: 1px solid #ddd; vertical-align: top }
td { white-space: nowrap }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f4f4f4; padding: 0.7rem }
aside { border-left: 4px solid #E69F00; background: #fdf6e7; padding: 0.1rem 1rem; margin: 1.5rem 0 }
aside h2 { font-size: 1rem }
figure { margin: 2rem 0 } img { max-width: 100%; max-height: 60rem } figcaption { color: #444 }
"""


class Report:
    def __init__(self, title: str) -> None:
        self.parts = [
            '<!DOCTYPE html><html lang="en"><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width">',
            f"<title>{escape(title)}</title><style>{_STYLE}</style><h1>{escape(title)}</h1>",
        ]

    def section(self, heading: str, text: str = "") -> None:
        self.parts.append(f"<h2>{escape(heading)}</h2>" + (f"<p>{escape(text)}</p>" if text else ""))

    def paragraph(self, text: str, strong: bool = False) -> None:
        self.parts.append(f"<p><strong>{escape(text)}</strong></p>" if strong else f"<p>{escape(text)}</p>")

    def warnings(self, lines: list[str]) -> None:
        if lines:
            items = "".join(f"<li>{escape(line)}</li>" for line in lines)
            self.parts.append(f"<aside><h2>Warnings about the data</h2><ul>{items}</ul></aside>")

    def code(self, text: str) -> None:
        self.parts.append(f"<pre>{escape(text)}</pre>")

    def table(self, frame: pd.DataFrame) -> None:
        self.parts.append(
            frame.to_html(
                index=False, border=0, na_rep="", escape=True, float_format=lambda value: f"{value:.4g}"
            )
        )

    def figure(self, png: Path, caption: str) -> None:
        image = base64.b64encode(png.read_bytes()).decode()
        self.parts.append(
            f'<figure><img alt="{escape(caption)}" src="data:image/png;base64,{image}">'
            f"<figcaption>{escape(caption)}</figcaption></figure>"
        )

    def write(self, path: Path) -> None:
        path.write_text("\n".join([*self.parts, "</html>\n"]), encoding="utf-8")
