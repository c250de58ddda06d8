# Save as .github/workflows/samplers.yml. It expects Assay's sources in third_party/assay, such as
# a submodule, and the gate in assay.toml.
name: Samplers
on: [push, pull_request]

jobs:
  gate:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - name: Build Assay
        run: third_party/assay/scripts/run --version
      - name: Run the gate
        run: third_party/assay/build/assay gate --report gate.md --report gate.html --report gate.xml
      - name: Show the summary
        if: always()
        run: cat gate.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: gate
          path: gate.*
