name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      # The tests build the earlier releases from the history.
      - uses: actions/checkout@v7
        with: { fetch-depth: 0 }
      # .ci/other-nodes adds 22 and 26.
      - uses: actions/setup-node@v7
        with: { node-version: 20 }
      - uses: mamba-org/setup-micromamba@v2
        with: { init-shell: none }
      - name: Allow the user namespaces that Electron's sandbox needs
        run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      # Windows code runs natively in the next job.
      - run: .ci/run
        env: { WINDOWS_SUITE: elsewhere }

  others:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with: { node-version: 24 }
      - if: runner.os == 'macOS'
        run: brew install pcre2
      - run: npm test
