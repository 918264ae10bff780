@echo off
rem Removes pyactuarial for this user. Workbooks and saved tables stay. With /quiet it waits for no key.
setlocal
set "installed=%LOCALAPPDATA%\Programs\pyactuarial"
if not exist "%installed%\python\python.exe" goto absent
"%installed%\python\python.exe" -m pyactuarial_addin uninstall
if errorlevel 1 goto failed
echo Your workbooks and saved tables stay. The folder with Python is removed last.
if /i not "%~1"=="/quiet" pause
cd /d "%LOCALAPPDATA%"
rem One line, because this file may itself lie in that folder.
rmdir /s /q "%installed%" & exit /b 0

:absent
echo pyactuarial is not installed from a bundle.
if /i not "%~1"=="/quiet" pause
exit /b 0

:failed
if /i not "%~1"=="/quiet" pause
exit /b 1
