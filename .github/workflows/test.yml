# Runs the tests and builds the wheels on each platform. It publishes nothing.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.job }} on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        job: [tests, wheels]
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - if: matrix.job == 'tests'
        run: python dev.py test
      - if: matrix.job == 'wheels'
        run: |
          python -m pip install cibuildwheel
          python -m cibuildwheel
