name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The script installs Debian's packages; Ubuntu has other names for some, and Chromium only as a snap.
    container:
      image: node:20-bookworm
      # xvfb-run needs an init process, and Chromium more shared memory than a container's default.
      options: --init --shm-size=2g
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: bash .ci/run
