# Builds the files of one system on Debian, and tries them on that system itself.
name: build
on:
  workflow_call:
    inputs:
      system: {type: string, required: true}
      runner: {type: string, required: true}
jobs:
  build:
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 90
    steps:
      - run: apt-get update && apt-get install -y bzip2 ca-certificates git
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
          micromamba-binary-path: /usr/local/bin/micromamba
      # The version names the commit, for which git has to trust a checkout of another user.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: scripts/release ${{ inputs.system }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ inputs.system }}
          path: dist/assortsim-*

  try:
    needs: build
    runs-on: ${{ inputs.runner }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: ${{ inputs.system }}
          path: dist
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - name: The command
        run: |
          mkdir unpacked
          python -c "import shutil, sys; shutil.unpack_archive(sys.argv[1], 'unpacked')" dist/*-${{ inputs.system }}-*
          python tests/support/any_system.py -- unpacked/*/bin/assortsim*
          python tests/support/digests.py -- unpacked/*/bin/assortsim*
      - name: The wheel
        if: inputs.system != 'macos'
        run: |
          python -m pip install dist/*-cp313-*.whl
          cd "$RUNNER_TEMP"
          python "$GITHUB_WORKSPACE/tests/support/installed_package.py"
      - uses: r-lib/actions/setup-r@v2
        with:
          use-public-rspm: true
      - name: R
        run: |
          Rscript -e 'install.packages(c("ggplot2", "jsonlite", "processx"))'
          R CMD INSTALL r
          Rscript -e 'assortsim::assort_install(commandArgs(TRUE))' dist/*-${{ inputs.system }}-*
          Rscript -e 'assortsim::assort_fit(data.frame(a = 1:40, b = sin(1:40)), simulations = 3000)'
