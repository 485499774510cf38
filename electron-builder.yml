appId: skybearing.desktop-app
copyright: Copyright © 2026 The Skybearing contributors
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  buildResources: resources
# There is no updater, so nothing needs to know where releases are kept.
publish: null

files:
  - out
  - resources/icon.png
  - LICENSE
  # Everything is bundled but audify, most of whose dependencies only serve to compile it.
  - "!node_modules/**/*"
  - node_modules/{bindings,file-uri-to-path}/{package.json,*.js,LICENSE*}
  - node_modules/audify/{package.json,index.js,LICENSE}
  - node_modules/audify/build/Release/*.{node,dll,dylib,so,so.*}
  - node_modules/audify/vendor/*/{LICENSE,COPYING}
# The system's loader cannot find audify's libraries inside an archive.
asarUnpack:
  - node_modules/audify/build/Release/*
# audify uses Node-API, so the binary that npm installed also runs in Electron.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  # Electron checks this on macOS and Windows only.
  enableEmbeddedAsarIntegrityValidation: true
  enableCookieEncryption: true
  # Flipping a fuse breaks the signature without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

# WAV files are associated for each system below, since an entry here would make this their default app on Windows.
fileAssociations:
  - ext: skybearing
    name: Skybearing.Workspace
    description: Skybearing workspace
    mimeType: application/x-skybearing
    role: Editor
    rank: Owner
  - ext: sigmf-meta
    name: Skybearing.SigMF
    description: SigMF recording
    mimeType: application/x-sigmf-meta
    role: Viewer
    rank: Alternate

linux:
  target: [AppImage, tar.gz]
  category: Science
  syncDesktopName: true
  mimeTypes: [audio/vnd.wave, audio/x-wav]
appImage:
  # The default is --no-sandbox. The launcher still adds that on systems that forbid the sandbox.
  executableArgs: []

win:
  target: nsis
nsis:
  include: resources/installer.nsh

mac:
  target: [dmg, zip]
  category: public.app-category.utilities
  hardenedRuntime: true
  entitlements: resources/entitlements.mac.plist
  entitlementsInherit: resources/entitlements.mac.plist
  extendInfo:
    NSMicrophoneUsageDescription: Skybearing records your antenna array's receivers through an audio input.
  fileAssociations:
    - ext: wav
      name: WAV capture
      role: Viewer
      rank: Alternate
