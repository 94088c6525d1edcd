name: npm package

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # Linux is built on an older release, so that the library asks for an older glibc.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-15, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup toolchain install
      - run: cargo xtask npm
      - run: bash .ci/node --no-build
      - uses: actions/upload-artifact@v4
        with:
          name: package-${{ matrix.os }}
          path: target/npm/cfg-loader
          if-no-files-found: error

  # One archive with every platform's library. Nothing is published.
  pack:
    needs: build
    runs-on: ubuntu-latest
    steps:
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          pattern: package-*
          path: built
      - run: |
          cp -r built/package-ubuntu-22.04 cfg-loader
          cp built/*/*.node cfg-loader
          npm pack ./cfg-loader
      - uses: actions/upload-artifact@v4
        with:
          name: cfg-loader
          path: cfg-loader-*.tgz
          if-no-files-found: error
