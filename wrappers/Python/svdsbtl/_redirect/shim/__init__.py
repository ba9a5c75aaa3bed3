"""This folder goes on sys.path, so that spawned workers import svdsbtl as CoolProp too."""
