name: test
on: [push, pull_request]
permissions:
  contents: read
jobs:
  from-source:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, macos-15]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: scripts/test

  windows:
    uses: ./.github/workflows/build.yml
    with:
      system: windows
      runner: windows-2022
