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

extensions = ["sphinx.ext.autodoc", "numpydoc", "matplotlib.sphinxext.plot_directive"]
exclude_patterns = ["_build", "generated", "measured.rst"]
toc_object_entries_show_parents = "hide"
default_role = "py:obj"

autodoc_typehints = "none"
numpydoc_show_class_members = False
plot_formats = [("png", 110)]
plot_html_show_formats = plot_html_show_source_link = False

html_theme = "pydata_sphinx_theme"
html_title = project
html_show_sourcelink = False
html_sidebars = {"**": []}
html_theme_options = {"header_links_before_dropdown": 4}
