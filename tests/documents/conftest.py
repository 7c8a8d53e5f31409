import shutil

import pytest

import inftysvm

PREAMBLE = r"""\documentclass[%s]{article}
\usepackage{amsmath,amssymb,amsthm}
\newtheorem{theorem}{Theorem}
\pagestyle{empty}
\newcommand{\one}{The method starts from a rough guess and improves it in small steps, until the error falls below a
fixed tolerance and nothing more can be gained. }
\newcommand{\two}{Each step needs one product with the matrix and a few operations on vectors, so the cost of the whole
is known well in advance of the work. }
\newcommand{\three}{When the problem is badly scaled the steps become short, and the number of iterations grows without
any useful bound on its size. }
\newcommand{\filler}{\one\two\three}
"""


@pytest.fixture(scope="session")
def compiled(tmp_path_factory):
    """A function from the body of a LaTeX document to its PDF."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    from training.formulas.tex import pdflatex

    def compile_(body, options="10pt", settings=""):
        path = tmp_path_factory.mktemp("tex") / "paper.pdf"
        assert pdflatex(f"{PREAMBLE % options}{settings}\n\\begin{{document}}\n{body}\n\\end{{document}}", path) is None
        return path

    return compile_


@pytest.fixture(scope="session")
def read(compiled):
    """The same to a document, read from the pixels alone."""
    return lambda *source, **more: inftysvm.read_document(compiled(*source, **more), engine="builtin", dpi=300)


@pytest.fixture(params=["pdf", "builtin"])
def read_both_ways(request, compiled):
    return lambda *source, **more: inftysvm.read_document(compiled(*source, **more), engine=request.param, dpi=400)


ARTICLE = r"""
\pagestyle{myheadings}\markright{Notes on descent}
\section{Small steps}
\one We use it throughout.\footnote{Others prefer a fixed number of steps.}
\subsection{The cost}
\two
\begin{itemize}
\item Choose the length of a step.
\item Repeat the work.
\begin{enumerate}\item Find the slope.\item Walk down the slope.\end{enumerate}
\end{itemize}
\begin{theorem}The method ends after a finite number of steps whenever the problem is convex.\end{theorem}
\begin{proof}\three\end{proof}
\two\three
\begin{table}[b]\centering\caption{Three functions.}\medskip
\begin{tabular}{|l|l|r|}\hline Name & Formula & Cost\\\hline square & $x^2$ & 12\\\hline
sum & $a+b$ & 7.5\\\hline modulus & $|z|$ & 308\\\hline\end{tabular}\end{table}
\begin{figure}[t]\centering\setlength{\unitlength}{1pt}\begin{picture}(160,80)
\put(0,0){\vector(1,0){160}}\put(0,0){\vector(0,1){80}}\qbezier(0,0)(60,150)(150,10)\put(60,20){summit}
\end{picture}\caption{The path of the method.}\end{figure}
\par\filler\filler\filler
"""


@pytest.fixture(scope="session")
def article(read):
    return read(ARTICLE)
