"""The manual lists the codes that the source gives. A code that has been released must stay."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
CODE = r"[a-z]+(?:-[a-z0-9]+)*"


def strings_and_codes():
    strings, codes = set(), set()
    for path in (*ROOT.glob("service/**/*.py"), ROOT / "client/tieline_api/notices.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant):
                strings.add(node.value)
            elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in (
                "note",
                "caution",
                "serious",
                "Notice",
            ):
                place = int(node.func.id == "Notice")
                codes |= {each.value for each in node.args[place : place + 1] if isinstance(each, ast.Constant)}
    return strings, codes


def test_the_manual_lists_every_code_and_no_other():
    weak_spots, others = (ROOT / "docs/warnings.md").read_text(encoding="utf-8").split("## Weak spots")[1].split("## ")
    listed = {*re.findall(rf"^\| `({CODE})` \|", weak_spots, re.M), *re.findall(rf"`({CODE})`", others)} - {"warnings"}
    strings, codes = strings_and_codes()
    assert codes - listed == set()
    assert listed - strings == set()
