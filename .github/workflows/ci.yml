name: CI

on:
  pull_request:
  workflow_dispatch:
  # The release workflow calls this one on each push to main.
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container:
      # .ci/run installs Debian's packages. Ubuntu's Chromium is a snap.
      image: node:20-bookworm
      # Some tests kill processes, which an init must reap. MPI and Chromium need shared memory.
      options: --init --shm-size=1g
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Let the tests clone a checkout that another user owns
        run: git config --global --add safe.directory '*'
      - run: .ci/run
