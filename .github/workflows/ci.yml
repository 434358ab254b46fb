# This workflow passes actionlint, but has never been run. Only .ci/run has, on x86-64 Linux.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The wheel check clones this checkout.
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: .ci/run

  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install --constraint constraints.txt ".[dev]"
      - run: shaftcheck run shaft-countershaft --out results
      - run: shaftcheck verify
      # Hosted machines have no graphics driver for the viewer's tests.
      - run: python -m pytest --numprocesses auto --ignore tests/app/viewer
