; Offers the app under "Open with" for WAV files, and leaves their default app alone.

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\Skybearing.Capture" "" "WAV capture"
  WriteRegStr SHELL_CONTEXT "Software\Classes\Skybearing.Capture\shell\open\command" "" '"$appExe" "%1"'
  WriteRegStr SHELL_CONTEXT "Software\Classes\.wav\OpenWithProgids" "Skybearing.Capture" ""
!macroend

!macro customUnInstall
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.wav\OpenWithProgids" "Skybearing.Capture"
  DeleteRegKey SHELL_CONTEXT "Software\Classes\Skybearing.Capture"
!macroend
