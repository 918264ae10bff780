@echo off
rem Installs or upgrades pyactuarial for this user. With /quiet it waits for no key.
setlocal
set status=1
if not exist "%~dp0python\python.exe" goto packed
"%~dp0python\python.exe" -B -X utf8 -m pyactuarial_addin.installation.bundle
set status=%errorlevel%
goto done

:packed
echo Unzip the whole folder first: right-click the zip file and choose Extract All.

:done
if /i not "%~1"=="/quiet" pause
exit /b %status%
