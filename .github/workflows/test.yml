# This workflow is untried: it has never run. Quizmint itself has been run only on Linux.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 22, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: node scripts/install.js
      - run: npm run build
      - name: Issue papers from the embedded database, in a folder whose name is not ASCII
        env:
          QUIZMINT_DATA_DIR: ${{ runner.temp }}/Björn Å/data
        run: |
          node dist/cli/main.js issue examples/science.csv --size 10 --count 30
          node dist/cli/main.js verify
      - if: runner.os != 'Windows'
        run: npm test && npm run test:cli
      # The tests that are left out stop servers with Unix signals or use Unix tools, which Windows does not have.
      - if: runner.os == 'Windows'
        run: npm test -- --testPathIgnorePatterns test.cli test.release test.server.processes test.db.embedded
      - if: runner.os == 'Linux' && matrix.node == 24
        run: npm run lint
