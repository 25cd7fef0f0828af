# Save this as .github/workflows/fuzz.yml in your compiler's repository. For OWNER, write the account
# that has pmc's repository.
name: fuzz
on: push
jobs:
  fuzz:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: OWNER/pmc@main
        with:
          build: make
          compiler: ./mcc
