"""This folder goes on sys.path and PYTHONPATH, so that child processes import svdsbtl as CoolProp too."""
