# A tag such as v0.4.0 gives a draft of a release, once each system has run its files.
name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  version:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - name: The tag is the version
        run: 'grep --line-regexp --fixed-strings "Version: ${GITHUB_REF_NAME#v}" r/DESCRIPTION'

  systems:
    needs: version
    strategy:
      matrix:
        include:
          - {system: linux, runner: ubuntu-22.04}
          - {system: windows, runner: windows-2022}
          - {system: macos, runner: macos-15}
    uses: ./.github/workflows/build.yml
    with:
      system: ${{ matrix.system }}
      runner: ${{ matrix.runner }}

  draft:
    needs: systems
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum assortsim-* >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --notes "" assortsim-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
