# Fuzzes a compiler on each push. docs/github.md says how to use it.
name: pmc
description: Test a compiler against a formal semantics, and fail on new bugs

inputs:
  build:
    description: The shell command that builds your compiler
    default: ''
  compiler:
    description: The path of your compiler, or a command with {src} and {exe}
    required: true
  packages:
    description: Ubuntu packages that the build needs, with spaces between
    default: ''
  language:
    description: pmc (±C), imp, while, c0 or clight
    default: pmc
  dialect:
    description: As for pmc fuzz --dialect. By default, pmc finds out.
    default: ''
  time:
    description: How long to generate programs
    default: 2m
  fail-on:
    description: Which findings fail the job, new or any
    default: new

outputs:
  report:
    description: The folder with report.html, report.json and the cases
    value: ${{ runner.temp }}/pmc-report-${{ steps.keys.outputs.compiler }}

runs:
  using: composite
  steps:
    - name: Name the caches
      id: keys
      shell: bash
      env:
        COMPILER: ${{ inputs.compiler }} ${{ inputs.language }} ${{ inputs.dialect }}
      run: |
        cd "$GITHUB_ACTION_PATH"
        digest() { sha256sum | cut -c 1-16; }
        source=$(find . \( -name .git -o -name 'build*' -type d \) -prune -o -type f -print0 |
          LC_ALL=C sort -z | xargs -0 sha256sum /etc/os-release | digest)
        echo "source=$source" >>"$GITHUB_OUTPUT"
        echo "compiler=$(digest <<<"$GITHUB_JOB $COMPILER")" >>"$GITHUB_OUTPUT"

    - name: Restore pmc
      id: pmc
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/pmc
        key: pmc-${{ steps.keys.outputs.source }}
    - name: Build pmc, which takes some minutes once
      if: ${{ steps.pmc.outputs.cache-hit != 'true' }}
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        ./dev build -DPMC_TESTS=OFF
        cmake --install build --strip --prefix "$RUNNER_TEMP/pmc" >/dev/null
    - name: Save pmc
      if: ${{ steps.pmc.outputs.cache-hit != 'true' }}
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/pmc
        key: pmc-${{ steps.keys.outputs.source }}

    - name: Install the tools
      shell: bash
      env:
        PACKAGES: ${{ inputs.packages }}
      run: |
        read -ra extra <<<"${PACKAGES//$'\n'/ }"
        "$GITHUB_ACTION_PATH/ci/install-packages" <(
          printf '%s\n' gcc cpp libc6-dev make unzip bubblewrap "${extra[@]}")
        # Ubuntu forbids the user namespaces that the sandbox needs. Only GitHub's own machines,
        # which are thrown away after the job, are changed.
        ban=/proc/sys/kernel/apparmor_restrict_unprivileged_userns
        if [[ -f $ban && $RUNNER_ENVIRONMENT == github-hosted && $EUID != 0 ]]; then
          echo 0 | sudo tee "$ban" || true
        fi
        echo "$RUNNER_TEMP/pmc/bin" >>"$GITHUB_PATH"

    - name: Build the compiler
      if: ${{ inputs.build != '' }}
      shell: bash
      env:
        BUILD: ${{ inputs.build }}
      run: bash -eo pipefail -c "$BUILD"

    - name: Restore the corpus
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/pmc-corpus-${{ steps.keys.outputs.compiler }}
        key: pmc-corpus-${{ steps.keys.outputs.compiler }}-${{ github.run_id }}-${{ github.run_attempt }}
        restore-keys: pmc-corpus-${{ steps.keys.outputs.compiler }}-

    - name: Fuzz
      id: fuzz
      shell: bash
      env:
        COMPILER: ${{ inputs.compiler }}
        LANGUAGE_NAME: ${{ inputs.language }}
        DIALECT: ${{ inputs.dialect }}
        TIME: ${{ inputs.time }}
        FAIL_ON: ${{ inputs.fail-on }}
        CORPUS: ${{ runner.temp }}/pmc-corpus-${{ steps.keys.outputs.compiler }}
        REPORT: ${{ runner.temp }}/pmc-report-${{ steps.keys.outputs.compiler }}
      run: |
        # Without a slash, pmc would look for the compiler on the PATH.
        if [[ $COMPILER != */* && -f $COMPILER ]]; then COMPILER=./$COMPILER; fi
        mkdir -p "$REPORT"
        status=0
        pmc fuzz --backend "$COMPILER" --language "$LANGUAGE_NAME" ${DIALECT:+--dialect "$DIALECT"} \
          --time "$TIME" --fail-on "$FAIL_ON" --corpus "$CORPUS" --out "$REPORT" \
          2>&1 | tee "$REPORT/log.txt" || status=$?
        if [[ -f $REPORT/summary.md ]]; then
          cat "$REPORT/summary.md" >>"$GITHUB_STEP_SUMMARY"
          cp -r "$CORPUS" "$REPORT/corpus"
          echo "reported=true" >>"$GITHUB_OUTPUT"
        fi
        if ((status > 1)); then
          { printf '\n## pmc could not finish\n\n'; tail -n 40 "$REPORT/log.txt" | sed 's/^/    /'; } \
            >>"$GITHUB_STEP_SUMMARY"
        fi
        exit "$status"

    - name: Upload the report
      if: ${{ !cancelled() && steps.fuzz.outputs.reported == 'true' }}
      uses: actions/upload-artifact@v7
      with:
        name: pmc-report-${{ steps.keys.outputs.compiler }}
        path: ${{ runner.temp }}/pmc-report-${{ steps.keys.outputs.compiler }}
        # Twins and contested cases are in hidden folders.
        include-hidden-files: true
        overwrite: true
    # A case counts as known from now on, so it is saved only once it has been reported.
    - name: Save the corpus
      if: ${{ !cancelled() && steps.fuzz.outputs.reported == 'true' }}
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/pmc-corpus-${{ steps.keys.outputs.compiler }}
        key: pmc-corpus-${{ steps.keys.outputs.compiler }}-${{ github.run_id }}-${{ github.run_attempt }}
