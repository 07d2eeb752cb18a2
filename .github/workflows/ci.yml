name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 90
    steps:
      - run: apt-get update -qq && apt-get install -y -qq git ca-certificates python3
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # tests/release runs the released commit
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  worlds:
    runs-on: ubuntu-latest
    outputs:
      names: ${{ steps.list.outputs.names }}
    steps:
      - uses: actions/checkout@v4
      - id: list
        run: echo "names=$(basename -s .wbt worlds/*.wbt | jq -Rsc 'split("\n")[:-1]')" >> "$GITHUB_OUTPUT"

  webots:
    needs: worlds
    runs-on: ubuntu-latest
    container: cyberbotics/webots:R2025a-ubuntu22.04
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        world: ${{ fromJSON(needs.worlds.outputs.names) }}
        robot: [own]
        include:
          - world: navigation
            robot: stock
          - world: home # real conditions draw a robot, so it is not among worlds/
            robot: own
    env:
      LIBGL_ALWAYS_SOFTWARE: "1"
    steps:
      - uses: actions/checkout@v4
      - run: sh scripts/system-libraries.sh make python3-venv xauth && make setup
      - run: .venv/bin/darwinop run ${{ matrix.world }} --sim webots --robot ${{ matrix.robot }} --timeout 4800 --out run
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.world }}-${{ matrix.robot }}
          path: run
