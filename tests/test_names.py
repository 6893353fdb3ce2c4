import ast
from collections import defaultdict

from tests.helpers import ROOT


def test_no_class_name_is_used_twice():
    files = defaultdict(list)
    for path in (ROOT / "pymoo_wwo").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ClassDef):
                files[node.name.lstrip("_")].append(str(path.relative_to(ROOT)))
    assert "Instance" in files
    assert {name: paths for name, paths in files.items() if len(paths) > 1} == {}
