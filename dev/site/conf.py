"""Sphinx's settings for the manual. dev/docs runs it on the top of the checkout, so that links may leave Web/."""

import os
import sys
from pathlib import Path

import tomllib

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
sys.path.insert(0, str(HERE))

project = "svdsbtl"
author = copyright = "The svdsbtl authors"
release = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]

extensions = [
    "myst_parser",
    "breathe",
    "sphinx.ext.autodoc",
    "autoapi.extension",
    "sphinxcontrib.bibtex",
    "plain_pages",
]
root_doc = "Web/index"
# Sphinx enters only the folders that match too.
include_patterns = ["*.md", "Web", "Web/**", "dev", "dev/fluids", "dev/fluids/README.md"]
exclude_patterns = [".*", "build*"]
myst_heading_anchors = 4
smartquotes_action = "D"  # dashes only, since a quoted name must stay fit to be copied
default_role = "literal"

breathe_projects = {project: str(Path(os.environ["DOXYGEN_OUTPUT"]) / "xml")}
breathe_default_project = project
breathe_domain_by_file_pattern = {"*CoolPropLib.h": "c", "*svdsbtl.h": "c"}
breathe_show_include = False
# Breathe declares a namespace again for each header, and a C struct again for its typedef.
suppress_warnings = ["duplicate_declaration.cpp", "duplicate_declaration.c"]
maximum_signature_line_length = 110
toc_object_entries_show_parents = "hide"

# AutoAPI reads the package's text, and so needs no compiled module.
autoapi_dirs = [str(ROOT / "wrappers/Python/svdsbtl")]
autoapi_file_patterns = ["*.pyi", "*.py"]
autoapi_ignore = ["*/_cli/*", "*/_redirect/*", "*/__main__.py"]
autoapi_generate_api_docs = False
autodoc_member_order = "bysource"
add_module_names = False

bibtex_bibfiles = [str(ROOT / "wrappers/Python/svdsbtl/references.bib")]
bibtex_default_style = "by_key"

html_theme = "furo"
html_title = f"{project} {release}"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_extra_path = ["extra"]
html_copy_source = False
html_show_search_summary = False  # a browser will not fetch the excerpts from local files
