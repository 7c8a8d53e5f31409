import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def tex():
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    from training.formulas import tex

    return tex


_RENDER = """
const katex = require("katex");
console.log(JSON.stringify(JSON.parse(require("fs").readFileSync(0)).flatMap(([latex, displayMode]) => {
    try { katex.renderToString(latex, {displayMode, strict: "ignore"}); return []; }
    catch (error) { return [`${latex}: ${error.rawMessage}`]; }
})));
"""


@pytest.fixture(scope="session")
def katex():
    """A function from pairs of LaTeX and whether it is displayed, to KaTeX's complaints."""
    places = [str(Path(__file__).parents[2] / ".ci" / "node_modules"), os.environ.get("NODE_PATH", "")]
    options = {"env": os.environ | {"NODE_PATH": os.pathsep.join(places)}, "capture_output": True, "encoding": "utf-8"}
    if not shutil.which("node") or subprocess.run(["node", "-e", "require('katex')"], **options).returncode:
        pytest.skip("needs Node.js and KaTeX: `npm install --prefix .ci --no-save katex`")
    return lambda formulas: json.loads(
        subprocess.run(["node", "-e", _RENDER], input=json.dumps(formulas), check=True, **options).stdout
    )
