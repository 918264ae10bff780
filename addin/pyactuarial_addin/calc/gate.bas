Option Explicit
' Where LibreOffice embeds the system's Python, that takes its library from beside the first python3 on the PATH.
' With a virtual environment, pyenv or conda there, loading any Python component fails, and no file would open.
' So before anything has loaded ours, it is exchanged for the same component in a process of its own (outside.py).

Const SERVICE = "org.pyactuarial.Calc"
Const SYSTEM_PYTHON = "/usr/bin/python3"

Sub Start
    On Error GoTo Finished
    If FileExists(Expanded("$BRAND_BASE_DIR/program/python")) Or Not IsMisled() Then Exit Sub
    GetProcessServiceManager().remove(SERVICE)
    GetProcessServiceManager().insert(FactoryOutside())
Finished:
End Sub

Function IsMisled() As Boolean
    Dim folder As Variant
    IsMisled = True
    If Environ("PYTHONHOME") <> "" Then Exit Function
    For Each folder In Split(Environ("PATH"), ":")
        If Left(folder, 1) <> "/" Then folder = CurDir() & "/" & folder
        If FileExists(ConvertToURL(folder & "/python3")) Then
            IsMisled = folder <> "/usr/bin" And folder <> "/bin"
            Exit Function
        End If
    Next
    IsMisled = False
End Function

Function FactoryOutside() As Object
    Dim folder As String, pipe As String, attempt As Integer, resolver As Object
    folder = Singleton("deployment.PackageInformationProvider").getPackageLocation("org.pyactuarial")
    pipe = "pyactuarial" & Format(Now(), "hhmmss") & Format(Int(Rnd() * 1E9), "0")
    ' As a URL, the folder has no character that would need quoting.
    Shell(SYSTEM_PYTHON, 0, "-I -B -c ""import sys, uno; sys.path.insert(0, uno.fileUrlToSystemPath(sys.argv[1]));" _
        & " from pyactuarial_calc.outside import serve; serve(sys.argv[2])"" """ & folder & "/pythonpath"" " & pipe)
    resolver = CreateUnoService("com.sun.star.bridge.UnoUrlResolver")
    On Error Resume Next
    For attempt = 1 To 300
        FactoryOutside = resolver.resolve("uno:pipe,name=" & pipe & ";urp;factory")
        If Not IsNull(FactoryOutside) Then Exit Function
        Shell("/bin/sleep", 0, "0.05", True)  ' Basic's Wait would let a workbook load in the meantime
    Next
End Function

Function Singleton(path As String) As Object
    Singleton = GetDefaultContext().getByName("/singletons/com.sun.star." & path)
End Function

Function Expanded(text As String) As String
    Expanded = Singleton("util.theMacroExpander").expandMacros(text)
End Function
