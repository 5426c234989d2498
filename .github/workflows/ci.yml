name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    name: Every check (Linux)
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # The test host takes Chromium and debugpy from Debian's packages.
    container:
      image: node:20-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v7
      # To build gopls.
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
          cache: false
      - run: .ci/run

  desktop:
    name: ${{ matrix.suite.name }} (${{ matrix.os }})
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
        suite:
          - { name: Unit and package tests, command: npm test -- unit package }
          - { name: Desktop VS Code, command: "npm run test:desktop", debugs: true }
    defaults:
      run:
        # PowerShell would take the `--` for itself.
        shell: bash
    steps:
      # The tests choose the line ends of their repositories themselves.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
          cache: npm
      - if: matrix.suite.debugs
        name: Install debugpy
        run: |
          python -m venv "$RUNNER_TEMP/debugpy"
          python="$RUNNER_TEMP/debugpy/${{ runner.os == 'Windows' && 'Scripts/python.exe' || 'bin/python' }}"
          "$python" -m pip install debugpy
          echo "ECHOFIX_PYTHON=$python" >> "$GITHUB_ENV"
      - run: ${{ matrix.suite.command }}

  packages:
    name: Packages
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
          cache: npm
      - run: npm run package && npm pack
      - uses: actions/upload-artifact@v7
        with:
          name: packages
          path: |
            echofix-*.vsix
            echofix-*.tgz
          if-no-files-found: error
