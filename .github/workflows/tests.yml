name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest # which comes with Chromium
    timeout-minutes: 60
    env:
      PYODIDE_VERSION: 314.0.8 # the one that JupyterLite loads
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Get Pyodide, for the notebooks in the browser
        run: |
          release="https://github.com/pyodide/pyodide/releases/download/$PYODIDE_VERSION"
          curl --fail --location "$release/pyodide-$PYODIDE_VERSION.tar.bz2" | tar -xj -C "$RUNNER_TEMP"
          echo "HRA_LAB_PYODIDE=$RUNNER_TEMP/pyodide" >>"$GITHUB_ENV"
      - run: bash .ci/run
