"""Sphinx settings. The build needs no network."""

import sys
from pathlib import Path

import scipy_monotone

HERE = Path(__file__).resolve().parent
sys.path[:0] = map(str, [HERE, HERE.parent, HERE.parent / "tests"])

import tables  # noqa: E402

tables.write(HERE / "generated")

project = "scipy-monotone"
author = copyright = "The scipy-monotone developers"
version = release = scipy_monotone.__version__

extensions = [
    "sphinx.ext.autodoc",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
    "numpydoc",
    "matplotlib.sphinxext.plot_directive",
]
exclude_patterns = ["_build", "generated"]
toc_object_entries_show_parents = "hide"
default_role = "py:obj"
smartquotes = False  # the tables have headers such as log="auto"

autodoc_typehints = "none"
numpydoc_show_class_members = False
plot_formats = [("png", 100)]
plot_include_source = plot_apply_rcparams = True
plot_html_show_formats = plot_html_show_source_link = False
# Size and colours only: what a figure shows is in the code above it.
plot_rcparams = {
    "figure.figsize": (7.5, 3.2),
    "figure.constrained_layout.use": True,
    "axes.prop_cycle": "cycler(color=['#d55e00', '#0072b2', '#009e73', '#cc79a7'])",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}

html_theme = "pydata_sphinx_theme"
html_static_path, html_css_files = ["static"], ["manual.css"]
html_title = project
html_show_sourcelink = False
html_sidebars = {"index": [], "contributing": []}
