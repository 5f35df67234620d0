@echo off
rem The xypcre command, run by the desktop app's own executable in place of Node.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\xypcre.exe" "%~dp0..\resources\app.asar\dist\xypcre.cjs" %*
exit /b %errorlevel%
