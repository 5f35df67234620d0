name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

env:
  HOME_PAGE: ${{ github.server_url }}/${{ github.repository }}
  # GitHub redirects this address to the files of the newest release.
  XYPCRE_UPDATE_FEED: ${{ github.server_url }}/${{ github.repository }}/releases/latest/download/

jobs:
  package:
    strategy:
      matrix:
        # macos-latest is arm64. There is no package for Intel Macs.
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with: { node-version: 24 }
      - name: Check that the tag is the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"

      # Linux gets no library: the system's is kept up to date, and a shipped one would be preferred to it.
      - if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        with:
          { msystem: UCRT64, update: true, install: mingw-w64-ucrt-x86_64-pcre2 mingw-w64-ucrt-x86_64-gcc }
      - name: Take MSYS2's PCRE2 and compiler
        if: runner.os == 'Windows'
        shell: msys2 {0}
        run: |
          cygpath -w /ucrt64/bin >>"$GITHUB_PATH"
          licences=(/ucrt64/share/licenses/pcre2/LICEN*)
          echo "XYPCRE_PCRE2_LIBRARY=$(cygpath -w /ucrt64/bin/libpcre2-8-0.dll)" >>"$GITHUB_ENV"
          echo "XYPCRE_PCRE2_LICENCE=$(cygpath -w "${licences[0]}")" >>"$GITHUB_ENV"

      - name: Take Homebrew's PCRE2
        if: runner.os == 'macOS'
        run: |
          brew update
          brew install pcre2
          licences=("$(brew --prefix pcre2)"/share/doc/pcre2/LICEN*)
          echo "XYPCRE_PCRE2_LIBRARY=$(brew --prefix pcre2)/lib/libpcre2-8.0.dylib" >>"$GITHUB_ENV"
          echo "XYPCRE_PCRE2_LICENCE=${licences[0]}" >>"$GITHUB_ENV"

      - run: npm run package -- "-c.extraMetadata.homepage=$HOME_PAGE"
      - name: Check that the library loads, and is 10.48 or later
        if: runner.os != 'Linux'
        run: |
          XYPCRE_HOME=$RUNNER_TEMP/home
          export XYPCRE_HOME XYPCRE_ENGINE=native
          mkdir "$XYPCRE_HOME"
          node -p 'JSON.stringify({ settings: { libraryPath: process.env.XYPCRE_PCRE2_LIBRARY } })' >"$XYPCRE_HOME/config.json"
          node dist/xypcre.cjs test '(?(VERSION>=10.48)new|old)' --string new
      - if: runner.os == 'Linux'
        run: cp dist/xyplorer/* release/
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ runner.os }}
          if-no-files-found: error
          path: |
            release/xypcre*
            release/latest*.yml

  publish:
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with: { path: release, merge-multiple: true }
      - run: gh release create "$GITHUB_REF_NAME" release/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
