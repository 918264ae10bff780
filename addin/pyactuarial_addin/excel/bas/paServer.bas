' Reaches the one Python process of this Excel, through the DLL of xlwings.
' Only the user's settings file says which Python that is. No workbook, nor its folder, has a say.
Option Explicit
Option Private Module

#If Win64 Then
    Private Const LIBRARY_FILE As String = "xlwings64-{xlwings}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{xlwings}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const LIBRARY_FILE As String = "xlwings32-{xlwings}.dll"
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{xlwings}.dll" (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Private Const SETTINGS_FILE As String = "%USERPROFILE%\.pyactuarial\pyactuarial.conf"
' -E and -P keep PYTHONPATH and the working directory, which is often a workbook's folder, out of the import path.
Private Const SERVER_OPTIONS As String = " -E -P -m pyactuarial_addin.excel.server $(CLSID)"
Private Const START_IF_NEEDED As Long = 1
Private Const FOR_READING As Long = 1
Private Const AS_UTF16 As Long = -1
Private Const NOT_STARTED As Long = 1000

Private kept As Object
Private starts As Long

' The server is started once and kept, because the DLL would spend a round trip on asking whether it still lives.
Public Function PythonServer() As Object
    If kept Is Nothing Then Set kept = NewServer()
    Set PythonServer = kept
End Function

' True if a server was kept and no longer answers. The next PythonServer then starts another.
Public Function DropDeadServer() As Boolean
    If kept Is Nothing Then Exit Function
    On Error GoTo dead
    kept.Variables
    Exit Function
dead:
    Set kept = Nothing
    DropDeadServer = True
End Function

' The DLL has a class id for each command, and that of a dead server may stay registered. So each start has a number.
Private Function NewServer() As Object
    Dim library As String, commandLine As String, started As Variant
    library = Setting("libraries") & "\" & LIBRARY_FILE ' by its full path, so that Windows never searches for it
    If LoadLibraryW(StrPtr(library)) = 0 Then Err.Raise NOT_STARTED, "pyactuarial", library & " cannot be loaded."
    starts = starts + 1
    commandLine = """" & Setting("python") & """" & SERVER_OPTIONS & " " & starts
    If XLPyDLLActivateAuto(started, commandLine, START_IF_NEEDED) <> 0 Then
        Err.Raise NOT_STARTED, "pyactuarial", "Python did not start. " & started
    End If
    started.RestoreVariables Expanded(started.Variables()) ' the DLL passed them in a code page
    Set NewServer = started
End Function

' VBA's own Environ and Open lose letters outside the system's code page.
Private Function Expanded(ByVal text As String) As String
    Expanded = CreateObject("WScript.Shell").ExpandEnvironmentStrings(text)
End Function

Private Function Setting(ByVal key As String) As String
    Dim files As Object, stream As Object, path As String, entry As Variant
    path = Expanded(SETTINGS_FILE)
    Set files = CreateObject("Scripting.FileSystemObject")
    If Not files.FileExists(path) Then Err.Raise NOT_STARTED, "pyactuarial", path & " is missing."
    Set stream = files.OpenTextFile(path, FOR_READING, False, AS_UTF16)
    For Each entry In Split(stream.ReadAll, vbCrLf)
        If Left$(entry, Len(key) + 1) = key & "=" Then Setting = Mid$(entry, Len(key) + 2)
    Next entry
    stream.Close
    If Setting = "" Then Err.Raise NOT_STARTED, "pyactuarial", path & " has no entry '" & key & "'."
End Function
