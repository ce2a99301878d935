# While main has changesets, this keeps a pull request open that raises the version and writes the changelogs.
# Once that is merged, it publishes the packages and tags them. It needs the secret NPM_TOKEN.
name: Release

on:
  push:
    branches: [main]

concurrency: release

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  release:
    needs: check
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v5
        with:
          # Changesets looks up the commit of each change, and the tags.
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          # The command ships with code that this Node has compiled. It is the one that the tests ran on.
          node-version: 20
          # Our scripts fetch pnpm themselves, after this step.
          package-manager-cache: false
      - name: Pack, before any step has the registry's token
        run: npm run tarballs -- "$RUNNER_TEMP/tarballs"
      - uses: changesets/action@v1
        with:
          version: npm run changeset -- version
          publish: npm run release -- ${{ runner.temp }}/tarballs
          title: Release a new version
          commit: Release a new version
        env:
          GITHUB_TOKEN: ${{ secrets.GITHUB_TOKEN }}
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
