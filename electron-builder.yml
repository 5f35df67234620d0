# Use `npm run package`, which builds dist/ first and adds the update feed.
appId: app.xypcre
productName: xypcre
icon: dist/icons/package.png
directories:
  output: release
publish: null
afterPack: ./dist/after-pack.cjs

# Everything but koffi is bundled, and koffi comes prebuilt.
npmRebuild: false
files:
  - dist
  - '!dist/{types,hosts,xyplorer,after-pack.cjs,source.stamp,*.cache}'
  - '!node_modules/koffi/{doc,lib,vendor}'
  - '!node_modules/koffi/**/*.{cc,hh,inc,S,asm}'
asarUnpack:
  - '**/*.node'
extraResources:
  - { from: dist/hosts, to: hosts }
  - { from: dist/xyplorer, to: xyplorer }
  - { from: dist/THIRD-PARTY-NOTICES.txt, to: THIRD-PARTY-NOTICES.txt }
  - { from: LICENSE, to: LICENSE }

electronFuses:
  # Workers and the command's launcher are this executable, run as Node.
  runAsNode: true
  # The app has no cookies, and this would make macOS ask for the keychain.
  enableCookieEncryption: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

win:
  icon: dist/icons/package.ico
  target: [nsis, portable, zip]
  # scripts/after-pack.ts compiles bin/xypcre.exe beside this.
  extraFiles:
    - { from: packaging/xypcre.cmd, to: bin/xypcre.cmd }
nsis:
  # A one-click install goes to %LOCALAPPDATA%\Programs\xypcre, where the include and `xypcre find` look.
  oneClick: true
  perMachine: false
  artifactName: xypcre-setup-${version}.${ext}
portable:
  artifactName: xypcre-portable.${ext}
  # Each launch unpacks to a folder of its own. Otherwise a second one deletes the files of the first.
  unpackDirName: true

mac:
  # electron-updater needs the zip.
  target: [dmg, zip]
  category: public.app-category.developer-tools
  extendInfo:
    LSUIElement: true
  extraFiles:
    - { from: packaging/xypcre, to: bin/xypcre }

linux:
  target: [AppImage, deb, tar.gz]
  # `xypcre` is the command.
  executableName: xypcre-desktop
  # On Wayland, a global shortcut needs the desktop entry to have package.json's desktopName.
  syncDesktopName: true
  category: Utility
  maintainer: The xypcre authors
  extraFiles:
    - { from: packaging/xypcre, to: bin/xypcre }
toolsets:
  # This runtime is static. The default one needs libfuse2, which current Ubuntu lacks.
  appimage: 1.0.3
appImage:
  # Without a version, so that launchers keep working after an update.
  artifactName: xypcre.${ext}
  # The default would pass --no-sandbox.
  executableArgs: []
deb:
  recommends: [libpcre2-8-0]
  fpm: [packaging/xypcre=/usr/bin/xypcre]
