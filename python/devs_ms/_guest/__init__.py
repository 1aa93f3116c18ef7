"""Serves a Python model to a Rust one. The crate `devs-python` starts this; users need not."""
