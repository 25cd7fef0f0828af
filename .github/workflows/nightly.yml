# A campaign every night, in shards. docs/github.md says how to use it for another compiler.
name: nightly

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:
    inputs:
      time:
        description: How long each shard runs; a job may last 6 hours
        default: 60m
      backend:
        description: As for pmc fuzz --backend
        default: native

permissions:
  contents: read

# Each night starts from the corpus that the last one left.
concurrency: nightly

defaults:
  run:
    shell: bash

jobs:
  build:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v5
      - run: ./dev package -DPMC_TESTS=OFF
      - uses: actions/upload-artifact@v7
        with:
          name: package
          path: build/package
          if-no-files-found: error
          overwrite: true

  fuzz:
    needs: build
    # Not in a container, which would allow no sandbox.
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      BACKEND: ${{ inputs.backend || 'native' }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: package
      - name: Install pmc
        run: |
          sudo apt-get update -qq
          sudo apt-get install -qq --yes --no-install-recommends ./pmc*.deb
          case $BACKEND in clang | clang-O2 | tcc) sudo apt-get install -qq --yes "${BACKEND%-O2}" ;; esac
          # Ubuntu forbids the user namespaces that the sandbox needs.
          ban=/proc/sys/kernel/apparmor_restrict_unprivileged_userns
          if [[ -f $ban ]]; then echo 0 | sudo tee "$ban"; fi
          pmc doctor --backend "$BACKEND"
      - uses: actions/cache/restore@v5
        with:
          path: corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: corpus-
      - name: Fuzz
        env:
          TIME: ${{ inputs.time || '60m' }}
          SHARD: ${{ matrix.shard }}
          SHARDS: ${{ strategy.job-total }}
        # Status 1 means findings, which are for the merge to judge.
        run: |
          pmc fuzz --backend "$BACKEND" --time "$TIME" --seed "$GITHUB_RUN_ID" \
            --shard "$SHARD/$SHARDS" --corpus corpus --out "shards/$SHARD" || test $? = 1
      # A shard's report holds its cases, their twins and the contested cases.
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: shards
          overwrite: true

  merge:
    needs: [build, fuzz]
    # Also after a shard has failed, so that the report names it.
    if: ${{ !cancelled() && needs.build.result == 'success' }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: package
      - name: Install pmc
        run: |
          sudo apt-get update -qq
          sudo apt-get install -qq --yes --no-install-recommends ./pmc*.deb jq
      - uses: actions/download-artifact@v8
        with:
          pattern: shard-*
          path: shards
          merge-multiple: true
      - uses: actions/cache/restore@v5
        with:
          path: corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: corpus-
      - name: Merge, and fail on new findings
        run: pmc merge shards/* --corpus corpus --out night --fail-on new
      - name: Write the summary, and gather the new cases
        id: gather
        if: ${{ !cancelled() }}
        run: |
          cat night/summary.md >>"$GITHUB_STEP_SUMMARY"
          mkdir new-cases
          jq -r '.findings[] | select(.new) | .file' night/report.json | sort -u |
            xargs --no-run-if-empty --delimiter='\n' cp --target-directory new-cases
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: new-cases
          path: new-cases
          if-no-files-found: ignore
          overwrite: true
      # These are the only evidence of a wrong oracle.
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: contested
          path: corpus/.contested
          include-hidden-files: true
          if-no-files-found: ignore
          overwrite: true
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: report
          path: night
          overwrite: true
      # A case counts as known from now on, so it is saved only once it has been reported.
      - uses: actions/cache/save@v5
        if: ${{ !cancelled() && steps.gather.outcome == 'success' }}
        with:
          path: corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
